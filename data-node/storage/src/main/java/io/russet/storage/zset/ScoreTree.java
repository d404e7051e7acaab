package io.russet.storage.zset;

import static io.russet.storage.zset.TreeNodes.MAX_ENTRIES;
import static io.russet.storage.zset.TreeNodes.entry;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import java.util.function.LongPredicate;

/**
 * Orders a table's records by score and then member: a B+ tree whose inner entries count the members below them, so
 * that rank and search both take O(log n). It stands in for Redis's skiplist, with a few cache misses to a search
 * where that has dozens.
 *
 * <pre>
 * root   | top node, or 0: 8 | its level: 4 |
 * </pre>
 */
final class ScoreTree {
    static final int ROOT_BYTES = 12;

    private static final int LEVEL = 8;

    private final Memory memory;
    private final MemberTable table;
    private final TreeNodes nodes;

    ScoreTree(Memory memory, MemberTable table) {
        this.memory = memory;
        this.table = table;
        nodes = new TreeNodes(memory);
    }

    long top(long root) {
        return memory.getLong(root);
    }

    int topLevel(long root) {
        return memory.getInt(root + LEVEL);
    }

    void setTop(long root, long node, int level) {
        memory.putLong(root, node);
        memory.putInt(root + LEVEL, level);
    }

    /** Full nodes split on the way down, each by itself, so running out of memory leaves a valid tree. */
    void insert(long root, double score, Bytes member, long record) {
        if (top(root) == Memory.NULL) {
            setTop(root, nodes.create(0), 0);
        } else if (nodes.entries(top(root)) == MAX_ENTRIES) {
            int level = topLevel(root) + 1;
            long above = nodes.create(level);
            nodes.link(above, level, 0, top(root));
            setTop(root, above, level);
        }
        insert(top(root), topLevel(root), score, member, record);
    }

    void remove(long root, double score, Bytes member) {
        remove(top(root), topLevel(root), score, member);
        while (topLevel(root) > 0 && nodes.entries(top(root)) == 1) {
            long old = top(root);
            setTop(root, nodes.child(entry(old, topLevel(root), 0)), topLevel(root) - 1);
            memory.free(old);
        }
        if (nodes.entries(top(root)) == 0) {
            memory.free(top(root));
            setTop(root, Memory.NULL, 0);
        }
    }

    /** Points to a copy of the member's record instead of the original, which must still be readable. */
    void repoint(long root, double score, Bytes member, long original, long copy) {
        long node = top(root);
        for (int level = topLevel(root); level >= 0; level--) {
            long entry = entry(node, level, floor(node, level, score, member));
            if (nodes.record(entry) == original) {
                nodes.setMember(entry, nodes.score(entry), copy);
            }
            node = level > 0 ? nodes.child(entry) : Memory.NULL;
        }
    }

    /** The number of members in the leading stretch for whose entries {@code isBefore} holds. */
    long countBefore(long root, LongPredicate isBefore) {
        long node = top(root);
        long rank = 0;
        for (int level = topLevel(root); node != Memory.NULL; level--) {
            int low = 0;
            int high = nodes.entries(node);
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (isBefore.test(entry(node, level, middle))) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            if (level == 0 || low == 0) {
                return rank + low;
            }
            rank += nodes.membersBefore(node, level, low - 1);
            node = nodes.child(entry(node, level, low - 1));
        }
        return rank;
    }

    /** Shows the records from a rank on, up or down, until the visitor declines or they end. */
    void walk(long root, long rank, boolean downwards, LongPredicate visitor) {
        walk(top(root), topLevel(root), rank, downwards, visitor);
    }

    /** Orders the member of an entry against the given one. */
    int compare(long entry, double score, Bytes member) {
        double own = nodes.score(entry);
        return own < score ? -1 : own > score ? 1 : table.compareKey(nodes.record(entry), member);
    }

    private boolean walk(long node, int level, long rank, boolean downwards, LongPredicate visitor) {
        int index = level == 0 ? (int) rank : 0;
        long within = rank;
        while (level > 0 && within >= nodes.members(entry(node, level, index))) {
            within -= nodes.members(entry(node, level, index++));
        }
        int first = index;
        for (; index >= 0 && index < nodes.entries(node); index += downwards ? -1 : 1) {
            long entry = entry(node, level, index);
            if (level > 0 && index != first) {
                within = downwards ? nodes.members(entry) - 1 : 0;
            }
            if (level == 0
                    ? !visitor.test(nodes.record(entry))
                    : !walk(nodes.child(entry), level - 1, within, downwards, visitor)) {
                return false;
            }
        }
        return true;
    }

    private void insert(long node, int level, double score, Bytes member, long record) {
        int index = floor(node, level, score, member);
        if (level == 0) {
            nodes.setMember(nodes.open(node, 0, index + 1), score, record);
            return;
        }
        index = Math.max(0, index);
        if (nodes.entries(nodes.child(entry(node, level, index))) == MAX_ENTRIES) {
            split(node, level, index, score, member);
            index = Math.max(0, floor(node, level, score, member));
        }
        long entry = entry(node, level, index);
        insert(nodes.child(entry), level - 1, score, member, record);
        nodes.refresh(entry, 1);
    }

    /** Splits in the middle, but late when appending, so that rising scores such as timestamps fill their nodes. */
    private void split(long node, int level, int index, double score, Bytes member) {
        long left = entry(node, level, index);
        long full = nodes.child(left);
        boolean appending =
                index == nodes.entries(node) - 1 && compare(entry(full, level - 1, MAX_ENTRIES - 1), score, member) < 0;
        long sibling = nodes.create(level - 1);
        nodes.moveTail(full, level - 1, appending ? MAX_ENTRIES - 4 : MAX_ENTRIES / 2, sibling);
        nodes.link(node, level, index + 1, sibling);
        nodes.refresh(left, -nodes.members(entry(node, level, index + 1)));
    }

    private void remove(long node, int level, double score, Bytes member) {
        int index = floor(node, level, score, member);
        if (level == 0) {
            nodes.close(node, 0, index);
            return;
        }
        long entry = entry(node, level, index);
        long child = nodes.child(entry);
        remove(child, level - 1, score, member);
        if (nodes.entries(child) == 0) {
            memory.free(child);
            nodes.close(node, level, index);
            return;
        }
        nodes.refresh(entry, -1);
        if (nodes.entries(child) < MAX_ENTRIES / 2 && !mergeWithNext(node, level, index - 1)) {
            mergeWithNext(node, level, index);
        }
    }

    private boolean mergeWithNext(long node, int level, int index) {
        if (index < 0 || index + 1 >= nodes.entries(node)) {
            return false;
        }
        long left = entry(node, level, index);
        long right = entry(node, level, index + 1);
        if (nodes.entries(nodes.child(left)) + nodes.entries(nodes.child(right)) > MAX_ENTRIES * 3 / 4) {
            return false;
        }
        nodes.moveTail(nodes.child(right), level - 1, 0, nodes.child(left));
        nodes.refresh(left, nodes.members(right));
        memory.free(nodes.child(right));
        nodes.close(node, level, index + 1);
        return true;
    }

    /** The last entry that is not after the member, or -1. */
    private int floor(long node, int level, double score, Bytes member) {
        int low = 0;
        int high = nodes.entries(node);
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (compare(entry(node, level, middle), score, member) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low - 1;
    }
}
