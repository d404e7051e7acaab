package io.russet.storage.index;

import io.russet.storage.memory.Memory;

/**
 * Maps the first bits of a hash to a {@link Segment} descriptor. A segment shallower than the directory appears in
 * several neighbouring places; only the first of them keeps its count up to date.
 *
 * <pre>
 * root   | address of the descriptors, or at depth 0 the only descriptor: 8 | records: 8 | depth: 4 | deepest: 4 |
 * </pre>
 *
 * {@code deepest} counts the segments as deep as the directory, which halves when there is none.
 */
final class Directory {
    static final int ROOT_BYTES = 24;

    private static final int RECORDS = 8;
    private static final int DEPTH = 16;
    private static final int DEEPEST = 20;

    private final Memory memory;

    Directory(Memory memory) {
        this.memory = memory;
    }

    long records(long root) {
        return memory.getLong(root + RECORDS);
    }

    int depth(long root) {
        return memory.getInt(root + DEPTH);
    }

    /** The descriptor without a reliable count, or 0 if the index is empty. */
    long segment(long root, long hash) {
        int depth = depth(root);
        long first = memory.getLong(root);
        return depth == 0 ? first : memory.getLong(first + (hash >>> -depth) * Long.BYTES);
    }

    long countedSegment(long root, long hash) {
        return memory.getLong(firstPlace(root, hash, Segment.depth(segment(root, hash))));
    }

    /** Counts a record in or out, and returns the segment's new descriptor. */
    long count(long root, long hash, long segment, int delta) {
        memory.putLong(root + RECORDS, records(root) + delta);
        long place = firstPlace(root, hash, Segment.depth(segment));
        long counted = memory.getLong(place) + delta * Segment.ONE_RECORD;
        memory.putLong(place, counted);
        return counted;
    }

    /** Makes the segment the owner of all hashes that share its depth in bits with {@code hash}. */
    void assign(long root, long hash, long segment) {
        long place = firstPlace(root, hash, Segment.depth(segment));
        for (long i = 0; i < 1L << (depth(root) - Segment.depth(segment)); i++) {
            memory.putLong(place + i * Long.BYTES, segment);
        }
    }

    /** Doubles the directory if it cannot yet hold a segment of this depth. */
    void reach(long root, int segmentDepth) {
        int depth = depth(root);
        if (segmentDepth <= depth) {
            return;
        }
        long from = descriptors(root);
        long to = memory.allocateLarge((long) Long.BYTES << (depth + 1));
        for (long i = 0; i < 2L << depth; i++) {
            memory.putLong(to + i * Long.BYTES, memory.getLong(from + (i >> 1) * Long.BYTES));
        }
        if (depth > 0) {
            memory.free(from);
        }
        memory.putLong(root, to);
        memory.putInt(root + DEPTH, depth + 1);
        memory.putInt(root + DEEPEST, 0);
    }

    /** Notes that {@code delta} segments of this depth came or went. */
    void segmentsChanged(long root, int segmentDepth, int delta) {
        if (segmentDepth == depth(root)) {
            memory.putInt(root + DEEPEST, memory.getInt(root + DEEPEST) + delta);
        }
        while (depth(root) > 0 && memory.getInt(root + DEEPEST) == 0) {
            halve(root);
        }
    }

    private void halve(long root) {
        int depth = depth(root) - 1;
        long from = descriptors(root);
        long smaller = depth == 0 ? root : memory.tryAllocate(Long.BYTES << depth);
        long to = smaller == Memory.NULL ? from : smaller;
        int deepest = 0;
        for (long i = 0; i < 1L << depth; i++) {
            long segment = memory.getLong(from + 2 * i * Long.BYTES);
            memory.putLong(to + i * Long.BYTES, segment);
            deepest += Segment.depth(segment) == depth ? 1 : 0;
        }
        if (to != from) {
            memory.free(from);
        }
        if (depth > 0) {
            memory.putLong(root, to);
        }
        memory.putInt(root + DEPTH, depth);
        memory.putInt(root + DEEPEST, deepest);
    }

    void relocate(long root) {
        if (depth(root) > 0) {
            memory.putLong(root, memory.relocate(descriptors(root)));
        }
    }

    void free(long root) {
        if (depth(root) > 0) {
            memory.free(descriptors(root));
        }
        memory.zero(root, ROOT_BYTES);
    }

    long bytes(long root) {
        return depth(root) == 0 ? 0 : memory.sizeOf(descriptors(root));
    }

    private long descriptors(long root) {
        return depth(root) == 0 ? root : memory.getLong(root);
    }

    private long firstPlace(long root, long hash, int segmentDepth) {
        int depth = depth(root);
        if (depth == 0) {
            return root;
        }
        return memory.getLong(root) + ((hash >>> -depth) & -1L << (depth - segmentDepth)) * Long.BYTES;
    }
}
