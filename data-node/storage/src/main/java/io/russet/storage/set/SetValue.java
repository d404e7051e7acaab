package io.russet.storage.set;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.member.MemberCollection;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.ElementVisitor;
import io.russet.storage.value.EncodingLimits;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import java.util.random.RandomGenerator;

/** The set in a slot. It only ever moves up: from integers to packed strings to a table. */
public final class SetValue extends MemberCollection {
    private final EncodingLimits limits;
    private final IntegerSet integers;
    private final Bytes digits = new Bytes();

    public SetValue(Memory memory, MemberTable table, EncodingLimits limits, ValueSlot slot) {
        super(memory, table, slot, Layout.PACKED_SET);
        this.limits = limits;
        integers = new IntegerSet(memory, slot);
    }

    @Override
    public long size() {
        return isIntegers() ? integers.size() : super.size();
    }

    @Override
    public boolean contains(Bytes member) {
        return isIntegers() ? indexOf(member) >= 0 : super.contains(member);
    }

    /** Converts at once if so many members, beginning with {@code first}, will not stay in a small layout. */
    public void expect(int members, Bytes first) {
        long limit = switch (slot.layout()) {
            case ABSENT -> Math.max(limits.setEntries, isInteger(first) ? limits.integerSetEntries : 0);
            case INTEGER_SET -> limits.integerSetEntries;
            case PACKED_SET -> limits.setEntries;
            default -> Long.MAX_VALUE;
        };
        if (members > limit) {
            expand();
        }
    }

    /** Like {@code HashValue.fillPacked}, for distinct members. */
    public boolean fillPacked(Bytes elements, int members, int longestBytes) {
        boolean fits = members <= limits.setEntries
                && longestBytes <= limits.setValueBytes
                && packed.canGrowBy(members, elements.length());
        if (fits) {
            packed.fill(elements, members);
        }
        return fits;
    }

    /** Fills an absent set with ascending little-endian integers of one width, if it may be an intset. Returns whether it did. */
    public boolean fillIntegers(Bytes members, int width) {
        boolean fits = members.length() / width <= Math.min(limits.integerSetEntries, IntegerSet.MAX_MEMBERS);
        if (fits) {
            integers.fill(members, width);
        }
        return fits;
    }

    /** For an intset: copies the members, in the form that {@link #fillIntegers} takes, into {@code target}. */
    public Bytes integerBytes(Bytes target) {
        return integers.read(target);
    }

    /** Returns whether the member is new. */
    public boolean add(Bytes member) {
        if (isTable()) {
            return addToTable(member);
        }
        if (contains(member)) {
            return false;
        }
        boolean absent = slot.layout() == Layout.ABSENT;
        if (isInteger(member) && (isIntegers() || (absent && limits.integerSetEntries > 0))) {
            if (integers.size() < Math.min(limits.integerSetEntries, IntegerSet.MAX_MEMBERS)) {
                long number = Integers.parse(member);
                integers.insert(~integers.search(number), number);
                return true;
            }
        } else if (fitsPacked(member)) {
            if (isIntegers()) {
                packIntegers();
            }
            packed.insert(packed.end(), member, null);
            return true;
        }
        expand();
        return addToTable(member);
    }

    @Override
    public boolean remove(Bytes member) {
        if (!isIntegers()) {
            return isTable() ? removeFromTable(member) : removePacked(member);
        }
        int index = indexOf(member);
        if (index >= 0) {
            integers.remove(index);
        }
        return index >= 0;
    }

    @Override
    public void forEach(ElementVisitor visitor) {
        if (!isIntegers()) {
            super.forEach(visitor);
            return;
        }
        int size = integers.size();
        int index = 0;
        while (index < size && visitInteger(index, visitor)) {
            index++;
        }
    }

    @Override
    public boolean visitRandom(RandomGenerator random, ElementVisitor visitor) {
        return isIntegers()
                ? visitInteger(random.nextInt(integers.size()), visitor)
                : super.visitRandom(random, visitor);
    }

    @Override
    public void expandInto(ValueSlot target) {
        SetValue large = new SetValue(memory, table, limits, target);
        large.startTable(Layout.TABLE_SET, MemberTable.ROOT_BYTES);
        forEach(large::addToTable);
    }

    private boolean addToTable(Bytes member) {
        long hash = table.hash(member);
        if (table.index().find(slot.payload(), hash, member) != Memory.NULL) {
            return false;
        }
        willChange(hash);
        table.add(slot.payload(), hash, member, 0);
        return true;
    }

    private boolean fitsPacked(Bytes member) {
        int size = (int) size();
        int longest = member.length();
        if (isIntegers()) {
            longest = Math.max(
                    longest, Math.max(Integers.length(integers.get(0)), Integers.length(integers.get(size - 1))));
        }
        return size < limits.setEntries
                && longest <= limits.setValueBytes
                && packed.canGrowBy(size - packed.items() + 1, member.length());
    }

    private void packIntegers() {
        ValueSlot target = slot.scratch();
        SetValue strings = new SetValue(memory, table, limits, target);
        forEach(member -> {
            strings.packed.insert(strings.packed.end(), member, null);
            return true;
        });
        slot.adopt(target, slot.deadlineMs());
    }

    private boolean visitInteger(int index, ElementVisitor visitor) {
        return visitor.visit(Integers.format(integers.get(index), digits));
    }

    private int indexOf(Bytes member) {
        long number = Integers.parse(member);
        return Integers.isInteger(member, number) ? integers.search(number) : -1;
    }

    private boolean isIntegers() {
        return slot.layout() == Layout.INTEGER_SET;
    }

    private static boolean isInteger(Bytes member) {
        return Integers.isInteger(member, Integers.parse(member));
    }

    @Override
    protected int stride() {
        return 1;
    }
}
