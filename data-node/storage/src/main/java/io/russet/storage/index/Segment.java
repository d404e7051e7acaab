package io.russet.storage.index;

import io.russet.storage.memory.AddressSpace;

/**
 * The bit layouts of a segment's descriptor and slots. A segment holds the keys whose hashes share their first {@code
 * depth} bits, by linear probing.
 *
 * <pre>
 * descriptor   | count: 16 | depth: 6 | log2 slots: 5 | packed address of the slots: 37 |
 * slot         | tag: 27                              | packed address of a record: 37  |     0 if empty
 * </pre>
 *
 * The tag is a window on the hash that starts at the depth rounded down to a multiple of 8. It therefore holds the
 * key's home slot and at least 9 bits more, and a key is hashed again only at every eighth split.
 */
final class Segment {
    static final int MIN_SLOTS_LOG = 2;
    static final int MAX_SLOTS_LOG = 11;
    static final int MAX_SLOTS = 1 << MAX_SLOTS_LOG;
    static final long ONE_RECORD = 1L << 48;

    private static final long TAG_MASK = -1L << AddressSpace.PACKED_BITS;
    private static final int DEPTH_SHIFT = 42;

    private Segment() {}

    static long describe(long address, int slotsLog, int depth, int count) {
        return count * ONE_RECORD
                | (long) depth << DEPTH_SHIFT
                | (long) slotsLog << AddressSpace.PACKED_BITS
                | AddressSpace.pack(address);
    }

    static long address(long segment) {
        return AddressSpace.unpack(segment);
    }

    static int slotsLog(long segment) {
        return (int) (segment >>> AddressSpace.PACKED_BITS) & 31;
    }

    static int slots(long segment) {
        return 1 << slotsLog(segment);
    }

    static int depth(long segment) {
        return (int) (segment >>> DEPTH_SHIFT) & 63;
    }

    static int count(long segment) {
        return (int) (segment >>> 48);
    }

    /** Past a load of 81% probes grow long. */
    static boolean isFull(long segment) {
        return count(segment) >= (slots(segment) * 13) >> 4;
    }

    /** The first hash after the segment that holds {@code hash}, or 0 after the last segment. */
    static long end(long segment, long hash) {
        return (hash | -1L >>> depth(segment)) + 1;
    }

    static int window(int depth) {
        return depth & ~7;
    }

    /** The tag in its place in a slot. */
    static long tag(int depth, long hash) {
        return (hash << window(depth)) & TAG_MASK;
    }

    /** Whether the hash is the lowest of those with its tag. */
    static boolean startsTag(int depth, long hash) {
        return hash << window(depth) == tag(depth, hash);
    }

    static long tagOf(long slot) {
        return slot & TAG_MASK;
    }

    static int home(long segment, long tag) {
        return (int) ((tag << (depth(segment) & 7)) >>> (Long.SIZE - slotsLog(segment)));
    }

    /** Whether the key goes to the upper half when a segment of this depth splits. */
    static boolean isUpper(int depth, long slot) {
        return slot << (depth & 7) < 0;
    }
}
