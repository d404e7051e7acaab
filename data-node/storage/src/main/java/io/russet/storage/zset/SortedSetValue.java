package io.russet.storage.zset;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.member.MemberCollection;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.packed.PackedPayload;
import io.russet.storage.value.ElementVisitor;
import io.russet.storage.value.EncodingLimits;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.LongPredicate;

/**
 * The sorted set in a slot. Every kind of range is first turned into ranks, which count from 0 upwards.
 *
 * <p>While packed, each member is followed by its score: as an integer if it is one, or else as the 8 bytes of the
 * double, after a mark that keeps them from spelling an integer.
 */
public final class SortedSetValue extends MemberCollection {
    private static final byte DOUBLE_MARK = 'd';
    private static final double MAX_EXACT_INTEGER = 0x1p53;

    private final EncodingLimits limits;
    private final ScoreTree tree;
    private final TreeNodes nodes;
    private final ByteBuffer doubleBytes = ByteBuffer.allocate(1 + Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final Bytes scratch = new Bytes();
    private final Bytes doomed = new Bytes();

    public SortedSetValue(Memory memory, MemberTable table, EncodingLimits limits, ValueSlot slot) {
        super(memory, table, slot, Layout.PACKED_SORTED_SET);
        this.limits = limits;
        tree = new ScoreTree(memory, table);
        nodes = new TreeNodes(memory);
    }

    /** NaN, which is never a score, if the member is absent. */
    public double score(Bytes member) {
        long place = find(member);
        return place == Memory.NULL ? Double.NaN : scoreAt(place);
    }

    /** During a visit, the score of the member being visited. */
    public double visitedScore() {
        return scoreAt(visited);
    }

    /** Converts at once if so many members will not stay packed. */
    public void expect(long members) {
        if (!isTable() && members > limits.sortedSetEntries) {
            expand();
        }
    }

    /** Packs a result that was built as a tree, if it turned out small enough. */
    public void packIfSmall() {
        if (!isTable() || size() > Math.min(limits.sortedSetEntries, PackedPayload.MAX_ITEMS)) {
            return;
        }
        ValueSlot target = slot.scratch();
        SortedSetValue small = new SortedSetValue(memory, table, limits, target);
        walk(0, size(), false, member -> {
            boolean fits = small.fitsPacked(member);
            if (fits) {
                small.packed.insert(small.packed.end(), member, encode(visitedScore()));
            }
            return fits;
        });
        if (size() > 0 && small.size() == size()) {
            slot.adopt(target, slot.deadlineMs());
        }
    }

    /** Returns the score that the member had, or NaN. */
    public double put(Bytes member, double score) {
        if (!isTable()) {
            long at = find(member);
            double old = at == Memory.NULL ? Double.NaN : scoreAt(at);
            if (old == score) {
                return old;
            }
            if (at != Memory.NULL || fitsPacked(member)) {
                putPacked(member, score, at);
                return old;
            }
            expand();
        }
        return putInTree(member, score);
    }

    @Override
    public boolean remove(Bytes member) {
        return isTable() ? removeFromTable(member) : removePacked(member);
    }

    /** The rank that the member has, given its score. */
    public long rank(Bytes member, double score) {
        return countBefore(place -> compare(place, score, member) < 0);
    }

    /** How many members score less, or if {@code inclusive} no more. */
    public long countBelow(double score, boolean inclusive) {
        return countBefore(place -> {
            double own = isTable() ? nodes.score(place) : scoreAt(place);
            return own < score || (inclusive && own == score);
        });
    }

    /** How many members sort before this one, or if {@code inclusive} not after. Meaningful when all scores are equal. */
    public long countBelow(Bytes member, boolean inclusive) {
        return countBefore(place -> {
            int order = isTable()
                    ? table.compareKey(nodes.record(place), member)
                    : listpack.read(place, scratch).compareTo(member);
            return order < 0 || (inclusive && order == 0);
        });
    }

    /** Visits {@code count} members, starting at the rank. All of them must exist. */
    public void walk(long rank, long count, boolean downwards, ElementVisitor visitor) {
        if (count <= 0) {
            return;
        }
        if (isTable()) {
            long[] left = {count};
            tree.walk(treeRoot(), rank, downwards, record -> visit(record, visitor) && --left[0] > 0);
            return;
        }
        long at = listpack.skip(packed.start(), 2 * rank);
        for (long left = count; visit(at, visitor) && --left > 0; ) {
            at = downwards ? listpack.previous(listpack.previous(at)) : listpack.skip(at, 2);
        }
    }

    public void removeRanks(long from, long count) {
        if (count <= 0) {
            return;
        }
        if (count == size()) {
            slot.delete();
        } else if (isTable()) {
            for (long i = 0; i < count; i++) {
                tree.walk(treeRoot(), from, false, record -> {
                    table.key(record, doomed);
                    return false;
                });
                removeFromTable(doomed);
            }
        } else {
            long start = listpack.skip(packed.start(), 2 * from);
            packed.remove(start, listpack.skip(start, 2 * count), (int) count);
        }
    }

    @Override
    public void expandInto(ValueSlot target) {
        SortedSetValue large = new SortedSetValue(memory, table, limits, target);
        large.startTable(Layout.TREE_SORTED_SET, LargeSortedSets.ROOT_BYTES);
        walk(0, size(), false, member -> Double.isNaN(large.putInTree(member, visitedScore())));
    }

    @Override
    protected int stride() {
        return 2;
    }

    @Override
    protected void willRemove(long record, Bytes member) {
        tree.remove(treeRoot(), scoreAt(record), member);
    }

    private double putInTree(Bytes member, double score) {
        long root = slot.payload();
        long hash = table.hash(member);
        long record = table.index().find(root, hash, member);
        double old = record == Memory.NULL ? Double.NaN : scoreAt(record);
        if (old == score) {
            return old;
        }
        willChange(hash);
        if (record == Memory.NULL) {
            record = table.add(root, hash, member, Double.BYTES);
            try {
                tree.insert(treeRoot(), score, member, record);
            } catch (StorageFullException e) {
                table.remove(root, hash, record);
                throw e;
            }
        } else {
            tree.insert(treeRoot(), score, member, record);
            tree.remove(treeRoot(), old, member);
        }
        memory.putDouble(table.valueAddress(record), score);
        return old;
    }

    /** Adds the new pair before it drops the old, which is the order that survives running out of memory. */
    private void putPacked(Bytes member, double score, long old) {
        long end = packed.end();
        long at = packed.start();
        while (at < end && compare(at, score, member) < 0) {
            at = listpack.skip(at, 2);
        }
        if (old != Memory.NULL && (at == old || at == listpack.skip(old, 2))) {
            packed.overwrite(listpack.next(old), encode(score));
            return;
        }
        long oldOffset = old - packed.start();
        int bytes = packed.bytes();
        packed.insert(at, member, encode(score));
        if (old != Memory.NULL) {
            long stale = packed.start() + oldOffset + (at < old ? packed.bytes() - bytes : 0);
            packed.remove(stale, listpack.skip(stale, 2), 1);
        }
    }

    private boolean fitsPacked(Bytes member) {
        return packed.items() < limits.sortedSetEntries
                && member.length() <= limits.sortedSetValueBytes
                && packed.canGrowBy(1, member.length());
    }

    /** The predicate gets a tree entry or a packed element. */
    private long countBefore(LongPredicate isBefore) {
        if (isTable()) {
            return tree.countBefore(treeRoot(), isBefore);
        }
        long count = 0;
        long end = packed.end();
        for (long at = packed.start(); at < end && isBefore.test(at); at = listpack.skip(at, 2)) {
            count++;
        }
        return count;
    }

    private int compare(long place, double score, Bytes member) {
        if (isTable()) {
            return tree.compare(place, score, member);
        }
        double own = scoreAt(place);
        return own < score
                ? -1
                : own > score ? 1 : listpack.read(place, scratch).compareTo(member);
    }

    private double scoreAt(long place) {
        if (isTable()) {
            return memory.getDouble(table.valueAddress(place));
        }
        long at = listpack.next(place);
        return listpack.isInteger(at) ? (double) listpack.integer(at) : memory.getDouble(at + 2);
    }

    /** As in Redis, a packed set does not keep the sign of a zero. */
    private Bytes encode(double score) {
        if (score == Math.rint(score) && Math.abs(score) <= MAX_EXACT_INTEGER) {
            return Integers.format((long) score, scratch);
        }
        doubleBytes.put(0, DOUBLE_MARK).putDouble(1, score);
        return scratch.point(doubleBytes.array(), 0, doubleBytes.capacity());
    }

    private long treeRoot() {
        return slot.payload() + LargeSortedSets.TREE;
    }
}
