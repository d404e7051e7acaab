package io.russet.storage.zset;

import static io.russet.storage.zset.TreeNodes.entry;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Structure;

/**
 * The upkeep of a sorted set that has a table and a tree. The table comes first, under its own cursors, which are
 * even; then the tree, under odd ones.
 *
 * <pre>
 * root   | {@link MemberTable} root, the values being scores | {@link ScoreTree} root |
 * </pre>
 */
public final class LargeSortedSets implements Structure {
    static final int TREE = MemberTable.ROOT_BYTES;
    public static final int ROOT_BYTES = TREE + ScoreTree.ROOT_BYTES;

    private static final long TREE_CURSOR = 1;

    private final Memory memory;
    private final MemberTable table;
    private final ScoreTree tree;
    private final TreeNodes nodes;
    private final Bytes member = new Bytes();

    public LargeSortedSets(Memory memory, MemberTable table) {
        this.memory = memory;
        this.table = table;
        tree = new ScoreTree(memory, table);
        nodes = new TreeNodes(memory);
    }

    @Override
    public long releaseStep(long root, long cursor) {
        long next = cursor == TREE_CURSOR ? 0 : table.releaseStep(root, cursor);
        long top = tree.top(root + TREE);
        if (next != 0) {
            return next;
        }
        return top == Memory.NULL || releaseLast(top, tree.topLevel(root + TREE)) ? 0 : TREE_CURSOR;
    }

    @Override
    public long relocateStep(long root, long cursor) {
        if ((cursor & TREE_CURSOR) == 0) {
            long next = table.index().relocateStep(root, cursor, record -> relocateRecord(root, record));
            return next == 0 ? TREE_CURSOR : next;
        }
        long size = table.index().size(root);
        long rank = cursor >>> 1;
        if (rank < size) {
            int level = tree.topLevel(root + TREE);
            tree.setTop(root + TREE, memory.relocate(tree.top(root + TREE)), level);
            rank = relocateAround(tree.top(root + TREE), level, rank);
        }
        return rank < size ? rank << 1 | TREE_CURSOR : 0;
    }

    @Override
    public long bytes(long root, long samples) {
        return table.bytes(root, samples) + treeBytes(tree.top(root + TREE), tree.topLevel(root + TREE));
    }

    /** Frees the last leaves that share a parent, and each node left empty. Returns whether this one went. */
    private boolean releaseLast(long node, int level) {
        while (level > 0 && nodes.entries(node) > 0) {
            int last = nodes.entries(node) - 1;
            if (releaseLast(nodes.child(entry(node, level, last)), level - 1)) {
                nodes.close(node, level, last);
            }
            if (level > 1 && nodes.entries(node) > 0) {
                return false;
            }
        }
        memory.free(node);
        return true;
    }

    private long relocateRecord(long root, long record) {
        long copy = memory.copyIfDraining(record);
        if (copy == Memory.NULL) {
            return record;
        }
        tree.repoint(
                root + TREE, memory.getDouble(table.valueAddress(record)), table.key(record, member), record, copy);
        memory.free(record);
        return copy;
    }

    /** Moves the path to the rank, and the leaves beside its own. Returns the first rank after those leaves. */
    private long relocateAround(long node, int level, long rank) {
        if (level == 0) {
            return nodes.entries(node);
        }
        long before = 0;
        for (int i = 0; i < nodes.entries(node); i++) {
            long entry = entry(node, level, i);
            boolean onPath = level > 1 && rank < before + nodes.members(entry);
            if (level == 1 || onPath) {
                nodes.setChild(entry, memory.relocate(nodes.child(entry)));
            }
            if (onPath) {
                return before + relocateAround(nodes.child(entry), level - 1, rank - before);
            }
            before += nodes.members(entry);
        }
        return before;
    }

    private long treeBytes(long node, int level) {
        long bytes = Memory.slotBytes(TreeNodes.nodeBytes(level));
        if (level == 1) {
            return bytes + (long) nodes.entries(node) * Memory.slotBytes(TreeNodes.nodeBytes(0));
        }
        for (int i = 0; level > 0 && i < nodes.entries(node); i++) {
            bytes += treeBytes(nodes.child(entry(node, level, i)), level - 1);
        }
        return bytes;
    }
}
