package io.russet.storage.hash;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Structure;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.zset.LargeSortedSets;

/**
 * A large hash some of whose fields have deadlines. Those are the scores of a sorted set beside the hash's own table, so
 * other fields pay nothing, and the first deadline costs no conversion. The table comes first under its own cursors, whose
 * two low bits are 0; then the sorted set, under its cursors with one of those bits set.
 *
 * <pre>
 * root   | {@link MemberTable} root | {@link LargeSortedSets} root |
 * </pre>
 */
public final class LargeExpiringHashes implements Structure {
    static final int DEADLINES = MemberTable.ROOT_BYTES;
    static final int ROOT_BYTES = DEADLINES + LargeSortedSets.ROOT_BYTES;

    private static final long EVEN_MARK = 2;

    private final Memory memory;
    private final MemberTable table;
    private final LargeSortedSets deadlines;

    public LargeExpiringHashes(Memory memory, MemberTable table) {
        this.memory = memory;
        this.table = table;
        deadlines = new LargeSortedSets(memory, table);
    }

    /** Or {@link ValueSlot#NO_DEADLINE}. */
    public static long deadlineMs(Memory memory, MemberTable table, long root, Bytes field) {
        long record = table.find(root + DEADLINES, field);
        return record == Memory.NULL ? ValueSlot.NO_DEADLINE : (long) memory.getDouble(table.valueAddress(record));
    }

    @Override
    public long releaseStep(long root, long cursor) {
        long next = (cursor & 3) == 0
                ? outer(table.releaseStep(root, cursor))
                : marked(deadlines.releaseStep(root + DEADLINES, unmarked(cursor)));
        // A small one goes in one step, like any other value.
        return cursor == 0 && next == EVEN_MARK ? releaseStep(root, next) : next;
    }

    @Override
    public long relocateStep(long root, long cursor) {
        return (cursor & 3) == 0
                ? outer(table.relocateStep(root, cursor))
                : marked(deadlines.relocateStep(root + DEADLINES, unmarked(cursor)));
    }

    @Override
    public long bytes(long root, long samples) {
        return table.bytes(root, samples) + deadlines.bytes(root + DEADLINES, samples);
    }

    /** Frees the sorted set, which has become empty. */
    void releaseDeadlines(long root) {
        long cursor = 0;
        do {
            cursor = deadlines.releaseStep(root + DEADLINES, cursor);
        } while (cursor != 0);
        memory.zero(root + DEADLINES, LargeSortedSets.ROOT_BYTES);
    }

    private static long outer(long next) {
        return next == 0 ? EVEN_MARK : next;
    }

    private static long marked(long cursor) {
        return cursor == 0 ? 0 : (cursor & 1) == 0 ? cursor | EVEN_MARK : (cursor << 1) - 1;
    }

    private static long unmarked(long cursor) {
        return (cursor & 1) == 0 ? cursor & ~EVEN_MARK : (cursor + 1) >>> 1;
    }
}
