package io.russet.storage.set;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;

/**
 * A set of integers in its key's entry, in order and all as wide as the widest ever was.
 *
 * <pre>
 * | width: 1 | members of 2, 4 or 8 bytes ... |
 * </pre>
 */
final class IntegerSet {
    /** Holds whatever the configured threshold says. */
    static final int MAX_MEMBERS = 1 << 26;

    private final Memory memory;
    private final ValueSlot slot;

    IntegerSet(Memory memory, ValueSlot slot) {
        this.memory = memory;
        this.slot = slot;
    }

    int size() {
        return slot.layout() == Layout.INTEGER_SET ? (slot.payloadLength() - 1) / width() : 0;
    }

    long get(int index) {
        int width = width();
        return memory.getSigned(place(slot.payload(), index, width), width);
    }

    /** The member's index, or the complement of the index that it would get. */
    int search(long member) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            long found = get(middle);
            if (found == member) {
                return middle;
            }
            if (found < member) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return ~low;
    }

    void fill(Bytes members, int width) {
        long payload = slot.replace(Layout.INTEGER_SET, 1 + members.length(), slot.deadlineMs());
        memory.putByte(payload, width);
        memory.write(payload + 1, members);
    }

    Bytes read(Bytes target) {
        return memory.read(slot.payload() + 1, slot.payloadLength() - 1, target);
    }

    void insert(int index, long member) {
        int size = size();
        int oldWidth = size == 0 ? 0 : width();
        int width = Math.max(oldWidth, Memory.signedWidth(member));
        int length = 1 + (size + 1) * width;
        long payload = size == 0
                ? slot.replace(Layout.INTEGER_SET, length, slot.deadlineMs())
                : slot.resize(Layout.INTEGER_SET, length);
        for (int i = size - 1; width != oldWidth && i >= 0; i--) {
            memory.putSigned(place(payload, i, width), width, memory.getSigned(place(payload, i, oldWidth), oldWidth));
        }
        memory.putByte(payload, width);
        long at = place(payload, index, width);
        memory.copy(at, at + width, (size - index) * width);
        memory.putSigned(at, width, member);
    }

    void remove(int index) {
        int size = size();
        if (size == 1) {
            slot.delete();
            return;
        }
        slot.willChange();
        int width = width();
        long at = place(slot.payload(), index, width);
        memory.copy(at + width, at, (size - index - 1) * width);
        slot.resize(Layout.INTEGER_SET, slot.payloadLength() - width);
    }

    private int width() {
        return memory.getUnsignedByte(slot.payload());
    }

    private static long place(long payload, int index, int width) {
        return payload + 1 + (long) index * width;
    }
}
