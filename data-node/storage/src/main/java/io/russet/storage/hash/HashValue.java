package io.russet.storage.hash;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.member.MemberCollection;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.EncodingLimits;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import org.jspecify.annotations.Nullable;

/** The hash in a slot. A value that it returns is valid until it is asked for the next. */
public final class HashValue extends MemberCollection {
    private final EncodingLimits limits;
    private final Bytes value = new Bytes();

    public HashValue(Memory memory, MemberTable table, EncodingLimits limits, ValueSlot slot) {
        super(memory, table, slot, Layout.PACKED_HASH, 2);
        this.limits = limits;
    }

    public @Nullable Bytes get(Bytes field) {
        long place = find(field);
        return place == Memory.NULL ? null : valueAt(place);
    }

    /** During a visit, the value of the field being visited. */
    public Bytes visitedValue() {
        return valueAt(visited);
    }

    /** Converts at once if so many fields will not stay packed. */
    public void expect(int fields) {
        if (!isTable() && fields > limits.hashEntries) {
            expand();
        }
    }

    /**
     * Fills an absent hash with valid listpack elements, distinct fields and their values in turn, if they may stay
     * packed. Returns whether it did.
     */
    public boolean fillPacked(Bytes elements, int fields, int longestBytes) {
        boolean fits = fields <= limits.hashEntries
                && longestBytes <= limits.hashValueBytes
                && packed.canGrowBy(fields, elements.length());
        if (fits) {
            packed.fill(elements, fields);
        }
        return fits;
    }

    /** Returns whether the field is new. */
    public boolean put(Bytes field, Bytes newValue) {
        if (!isTable()) {
            long at = find(field);
            if (staysPacked(field, newValue, at == Memory.NULL ? 1 : 0)) {
                if (at == Memory.NULL) {
                    packed.insert(packed.end(), field, newValue);
                } else {
                    packed.overwrite(listpack.next(at), newValue);
                }
                return at == Memory.NULL;
            }
            expand();
        }
        long hash = table.hash(field);
        willChange(hash);
        long root = slot.payload();
        long old = table.index().find(root, hash, field);
        long record = old == Memory.NULL
                ? table.add(root, hash, field, newValue.length())
                : table.resizeValue(root, hash, old, field, newValue.length());
        memory.write(table.valueAddress(record), newValue);
        return old == Memory.NULL;
    }

    @Override
    public boolean remove(Bytes field) {
        return isTable() ? removeFromTable(field) : removePacked(field);
    }

    @Override
    public void expandInto(ValueSlot target) {
        HashValue large = new HashValue(memory, table, limits, target);
        large.startTable(Layout.TABLE_HASH, MemberTable.ROOT_BYTES);
        forEach(field -> large.put(field, visitedValue()));
    }

    private boolean staysPacked(Bytes field, Bytes newValue, int added) {
        return Math.max(field.length(), newValue.length()) <= limits.hashValueBytes
                && packed.items() + added <= limits.hashEntries
                && packed.canGrowBy(added, (long) field.length() + newValue.length());
    }

    private Bytes valueAt(long place) {
        return isTable()
                ? memory.read(table.valueAddress(place), table.valueLength(place), value)
                : listpack.read(listpack.next(place), value);
    }
}
