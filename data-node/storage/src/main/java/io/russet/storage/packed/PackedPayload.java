package io.russet.storage.packed;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import org.jspecify.annotations.Nullable;

/**
 * A small collection that lies whole in its key's entry. An item is one {@link Listpack} element, or two in a hash or
 * sorted set, or three in a hash with deadlines. The key comes with the first item and goes with the last.
 *
 * <pre>
 * | items: 2 | elements ... |
 * </pre>
 */
public final class PackedPayload {
    /** With {@link #MAX_BYTES}, holds whatever the configured thresholds say. */
    public static final int MAX_ITEMS = 65_000;

    private static final int MAX_BYTES = 1 << 30;
    private static final int HEADER_BYTES = Short.BYTES;

    private final Memory memory;
    private final Listpack listpack;
    private final ValueSlot slot;
    private final Layout layout;

    public PackedPayload(Memory memory, ValueSlot slot, Layout layout) {
        this.memory = memory;
        this.slot = slot;
        this.layout = layout;
        listpack = new Listpack(memory);
    }

    public int items() {
        return isPacked() ? memory.getShort(slot.payload()) & 0xffff : 0;
    }

    public int bytes() {
        return isPacked() ? slot.payloadLength() - HEADER_BYTES : 0;
    }

    public long start() {
        return slot.payload() + HEADER_BYTES;
    }

    public long end() {
        return start() + bytes();
    }

    public boolean canGrowBy(int items, long bytes) {
        return items() + items <= MAX_ITEMS && bytes() + bytes <= MAX_BYTES;
    }

    public void insert(long at, Bytes first, @Nullable Bytes second) {
        insert(at, first, second, null);
    }

    public void insert(long at, Bytes first, @Nullable Bytes second, @Nullable Bytes third) {
        int size = Listpack.sizeOf(first)
                + (second == null ? 0 : Listpack.sizeOf(second))
                + (third == null ? 0 : Listpack.sizeOf(third));
        long after = listpack.write(splice(at, at, size, 1), first);
        if (second != null) {
            after = listpack.write(after, second);
        }
        if (third != null) {
            listpack.write(after, third);
        }
    }

    /** Fills an empty slot with a copy of elements that lie elsewhere. */
    public void fill(long from, long to, int items) {
        memory.copy(from, splice(start(), start(), (int) (to - from), items), (int) (to - from));
    }

    public void fill(Bytes elements, int items) {
        memory.write(splice(start(), start(), elements.length(), items), elements);
    }

    public void overwrite(long at, Bytes element) {
        listpack.write(splice(at, listpack.next(at), Listpack.sizeOf(element), 0), element);
    }

    public void remove(long from, long to, int items) {
        if (items == items()) {
            slot.delete();
        } else {
            splice(from, to, 0, -items);
        }
    }

    private boolean isPacked() {
        return slot.layout() == layout || slot.layout() == Layout.PACKED_EXPIRING_HASH;
    }

    /** Turns a range into a gap of the given size, and returns where that now is. */
    private long splice(long from, long to, int gapBytes, int addedItems) {
        int items = items() + addedItems;
        int head = (int) (from - slot.payload());
        int removed = (int) (to - from);
        int tail = (int) (end() - to);
        int length = head + gapBytes + tail;
        long payload = slot.payload();
        slot.willChange();
        if (!isPacked()) {
            payload = slot.replace(layout, length, slot.deadlineMs());
        } else if (gapBytes > removed) {
            payload = slot.resize(slot.layout(), length);
        }
        if (gapBytes != removed && tail > 0) {
            memory.copy(payload + head + removed, payload + head + gapBytes, tail);
        }
        if (gapBytes < removed) {
            payload = slot.resize(slot.layout(), length);
        }
        memory.putShort(payload, items);
        return payload + head;
    }
}
