package io.russet.storage.snapshot;

import io.russet.storage.index.HashIndex;
import io.russet.storage.index.LongList;
import java.util.BitSet;

/**
 * Hands out an index's records as they were when it was made, each once, however the index changes meanwhile. The
 * hashes are cut into equal ranges with one bit each. A range is handed out whole when the walk reaches it, or earlier
 * when a record in it is about to change; after that nothing in it matters, new records included.
 */
final class RangeWalk {
    /** 32 MB of bits. Beyond that, ranges hold more records. */
    private static final int MAX_BITS = 28;

    private final HashIndex index;
    private final int bits;
    private final BitSet taken;
    private int cursor;

    /** Makes at least so many ranges, and fewer than twice that. */
    RangeWalk(HashIndex index, long ranges) {
        this.index = index;
        bits = Math.min(MAX_BITS, Long.SIZE - Long.numberOfLeadingZeros(Math.max(2, ranges) - 1));
        taken = new BitSet(1 << bits);
    }

    boolean isTaken(long hash) {
        return taken.get(rangeOf(hash));
    }

    /** Replaces the list's content with the records of the hash's range, which must not have been taken. */
    void take(long root, long hash, LongList found) {
        take(root, rangeOf(hash), rangeOf(hash) + 1, found);
    }

    /** Like {@link #take}, for up to {@code width} of the next ranges. Returns false if none was left. */
    boolean takeNext(long root, int width, LongList found) {
        int from = taken.nextClearBit(cursor);
        cursor = from;
        while (cursor < 1 << bits && cursor - from < width && !taken.get(cursor)) {
            cursor++;
        }
        if (cursor > from) {
            take(root, from, cursor, found);
        }
        return cursor > from;
    }

    private void take(long root, int from, int to, LongList found) {
        taken.set(from, to);
        found.clear();
        index.range(root, (long) from << -bits, ((long) to << -bits) - 1, found);
    }

    private int rangeOf(long hash) {
        return (int) (hash >>> -bits);
    }
}
