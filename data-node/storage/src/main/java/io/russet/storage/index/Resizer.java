package io.russet.storage.index;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;

/** Grows and shrinks an index, by at most two segments of 16 KB at a time. */
final class Resizer {
    private static final int SEGMENT_BYTES = Segment.MAX_SLOTS * Long.BYTES;
    private static final int KEY_PREFETCH_BYTES = 24;

    private final Memory memory;
    private final Directory directory;
    private final RecordKeys keys;
    private final KeyHasher hasher;
    private final LongList moving = new LongList();
    private final Bytes key = new Bytes();

    Resizer(Memory memory, Directory directory, RecordKeys keys, KeyHasher hasher) {
        this.memory = memory;
        this.directory = directory;
        this.keys = keys;
        this.hasher = hasher;
    }

    /** Puts the slot's value in the first free place from its home. */
    void place(long segment, long slot) {
        long slots = Segment.address(segment);
        int mask = Segment.slots(segment) - 1;
        int i = Segment.home(segment, slot);
        while (memory.getLong(slots + (long) i * Long.BYTES) != 0) {
            i = (i + 1) & mask;
        }
        memory.putLong(slots + (long) i * Long.BYTES, slot);
    }

    void grow(long root, long hash, long segment) {
        int slotsLog = Math.max(Segment.MIN_SLOTS_LOG, Segment.slotsLog(segment) + 1);
        if (slotsLog <= Segment.MAX_SLOTS_LOG) {
            moveOnlySegment(root, segment, memory.allocate(Long.BYTES << slotsLog), slotsLog);
        } else {
            split(root, hash, segment);
        }
    }

    /** Needs no memory to be free: it shrinks less, or not at all, when there is none. */
    void shrink(long root, long hash, long sparse) {
        long segment = sparse;
        while (Segment.depth(segment) > 0) {
            int depth = Segment.depth(segment);
            long buddy = directory.countedSegment(root, hash ^ (1L << -depth));
            if (Segment.depth(buddy) != depth
                    || Segment.count(segment) + Segment.count(buddy) > Segment.MAX_SLOTS / 2) {
                return;
            }
            segment = merge(root, hash, segment, buddy);
        }
        if (Segment.count(segment) == 0) {
            memory.free(Segment.address(segment));
            directory.free(root);
        } else if (isSparse(segment) && Segment.slotsLog(segment) > Segment.MIN_SLOTS_LOG) {
            int slotsLog = Segment.slotsLog(segment) - 1;
            long smaller = memory.tryAllocate(Long.BYTES << slotsLog);
            if (smaller != Memory.NULL) {
                moveOnlySegment(root, segment, smaller, slotsLog);
            }
        }
    }

    static boolean isSparse(long segment) {
        return Segment.count(segment) <= Segment.slots(segment) / 4;
    }

    private void moveOnlySegment(long root, long old, long address, int slotsLog) {
        moving.clear();
        if (old != 0) {
            collect(old);
            memory.free(Segment.address(old));
        }
        directory.assign(root, 0, fill(address, slotsLog, 0, 0, moving.size()));
    }

    private void split(long root, long hash, long segment) {
        int depth = Segment.depth(segment);
        long upperSlots = memory.allocate(SEGMENT_BYTES);
        try {
            directory.reach(root, depth + 1);
        } catch (RuntimeException e) {
            memory.free(upperSlots);
            throw e;
        }
        moving.clear();
        collect(segment);
        int lowerCount = partition(depth);
        retag(depth, depth + 1);
        long lower = fill(Segment.address(segment), Segment.MAX_SLOTS_LOG, depth + 1, 0, lowerCount);
        long upper = fill(upperSlots, Segment.MAX_SLOTS_LOG, depth + 1, lowerCount, moving.size());
        long bit = Long.MIN_VALUE >>> depth;
        directory.assign(root, hash & ~bit, lower);
        directory.assign(root, hash | bit, upper);
        directory.segmentsChanged(root, depth + 1, 2);
    }

    private long merge(long root, long hash, long segment, long buddy) {
        int depth = Segment.depth(segment);
        moving.clear();
        collect(segment);
        collect(buddy);
        memory.free(Segment.address(buddy));
        retag(depth, depth - 1);
        long merged = fill(Segment.address(segment), Segment.MAX_SLOTS_LOG, depth - 1, 0, moving.size());
        directory.assign(root, hash, merged);
        directory.segmentsChanged(root, depth, -2);
        return merged;
    }

    private void collect(long segment) {
        long slots = Segment.address(segment);
        for (int i = 0; i < Segment.slots(segment); i++) {
            long slot = memory.getLong(slots + (long) i * Long.BYTES);
            if (slot != 0) {
                moving.add(slot);
            }
        }
    }

    /** Puts the slots of the lower half first, and returns their number. */
    private int partition(int depth) {
        int lower = 0;
        for (int i = 0; i < moving.size(); i++) {
            long slot = moving.get(i);
            moving.set(i, moving.get(lower));
            moving.set(lower, slot);
            lower += Segment.isUpper(depth, slot) ? 0 : 1;
        }
        return lower;
    }

    /** A pass of its own, so that this rare case never sends the compiled loops of a split back to the interpreter. */
    private void retag(int oldDepth, int depth) {
        if (Segment.window(depth) == Segment.window(oldDepth)) {
            return;
        }
        for (int i = 0; i < moving.size(); i++) {
            moving.set(i, Memory.unpack(moving.get(i)));
        }
        moving.prefetch(memory, KEY_PREFETCH_BYTES);
        for (int i = 0; i < moving.size(); i++) {
            moving.set(i, slotFor(moving.get(i), depth));
        }
    }

    private long slotFor(long record, int depth) {
        return Segment.tag(depth, hasher.hash(keys.key(record, key))) | Memory.pack(record);
    }

    private long fill(long address, int slotsLog, int depth, int from, int to) {
        memory.zero(address, Long.BYTES << slotsLog);
        long segment = Segment.describe(address, slotsLog, depth, to - from);
        for (int i = from; i < to; i++) {
            place(segment, moving.get(i));
        }
        return segment;
    }
}
