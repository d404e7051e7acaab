package io.russet.storage.zset;

import io.russet.storage.memory.Memory;

/**
 * The nodes of a {@link ScoreTree}. Level 0 holds the members; an entry above repeats the least member below it.
 *
 * <pre>
 * node          | entries: 4 | unused: 4 | up to 63 entries, in order |
 * leaf entry    | score: 8 | record: 8 |
 * inner entry   | score: 8 | record: 8 | child: 8 | members below: 8 |
 * </pre>
 */
final class TreeNodes {
    static final int MAX_ENTRIES = 63;

    private static final int HEADER_BYTES = 8;
    private static final int RECORD = 8;
    private static final int CHILD = 16;
    private static final int MEMBERS = 24;

    private final Memory memory;

    TreeNodes(Memory memory) {
        this.memory = memory;
    }

    static long entry(long node, int level, int index) {
        return node + HEADER_BYTES + (long) index * entryBytes(level);
    }

    static int nodeBytes(int level) {
        return HEADER_BYTES + MAX_ENTRIES * entryBytes(level);
    }

    private static int entryBytes(int level) {
        return level == 0 ? 16 : 32;
    }

    long create(int level) {
        long node = memory.allocate(nodeBytes(level));
        memory.putInt(node, 0);
        return node;
    }

    int entries(long node) {
        return memory.getInt(node);
    }

    double score(long entry) {
        return memory.getDouble(entry);
    }

    long record(long entry) {
        return memory.getLong(entry + RECORD);
    }

    long child(long entry) {
        return memory.getLong(entry + CHILD);
    }

    long members(long entry) {
        return memory.getLong(entry + MEMBERS);
    }

    void setMember(long entry, double score, long record) {
        memory.putDouble(entry, score);
        memory.putLong(entry + RECORD, record);
    }

    void setChild(long entry, long child) {
        memory.putLong(entry + CHILD, child);
    }

    /** Brings an inner entry up to date with its child, which gained so many members. */
    void refresh(long entry, long added) {
        long least = child(entry) + HEADER_BYTES;
        setMember(entry, score(least), record(least));
        memory.putLong(entry + MEMBERS, members(entry) + added);
    }

    /** Adds an entry for a child that is not empty. */
    void link(long node, int level, int index, long child) {
        long entry = open(node, level, index);
        setChild(entry, child);
        memory.putLong(entry + MEMBERS, 0);
        refresh(entry, membersBefore(child, level - 1, entries(child)));
    }

    long membersBefore(long node, int level, int index) {
        if (level == 0) {
            return index;
        }
        long members = 0;
        for (int i = 0; i < index; i++) {
            members += members(entry(node, level, i));
        }
        return members;
    }

    /** Makes a gap and returns its address. */
    long open(long node, int level, int index) {
        long entry = entry(node, level, index);
        int entries = entries(node);
        memory.copy(entry, entry + entryBytes(level), (entries - index) * entryBytes(level));
        memory.putInt(node, entries + 1);
        return entry;
    }

    void close(long node, int level, int index) {
        long entry = entry(node, level, index);
        int entries = entries(node) - 1;
        memory.copy(entry + entryBytes(level), entry, (entries - index) * entryBytes(level));
        memory.putInt(node, entries);
    }

    /** Moves all entries from the index on to the end of another node. */
    void moveTail(long from, int level, int index, long to) {
        int moved = entries(from) - index;
        memory.copy(entry(from, level, index), entry(to, level, entries(to)), moved * entryBytes(level));
        memory.putInt(from, index);
        memory.putInt(to, entries(to) + moved);
    }
}
