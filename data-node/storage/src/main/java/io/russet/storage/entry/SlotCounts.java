package io.russet.storage.entry;

import java.util.function.IntToLongFunction;

/** How many keys each cluster slot has, summed in a shallow tree, so that the n-th key's slot is found in a few dozen steps. */
final class SlotCounts {
    private static final int FAN_BITS = 5;

    private final long[] groups;
    private final long[] regions;
    private long total;

    SlotCounts(int slots) {
        groups = new long[1 + ((slots - 1) >> FAN_BITS)];
        regions = new long[1 + ((slots - 1) >> (2 * FAN_BITS))];
    }

    long total() {
        return total;
    }

    void add(int slot, long keys) {
        total += keys;
        groups[slot >> FAN_BITS] += keys;
        regions[slot >> (2 * FAN_BITS)] += keys;
    }

    /** The slot of the key with this rank, which is below the total. */
    int slotAt(long rank, IntToLongFunction keysInSlot) {
        long left = rank;
        int region = 0;
        while (left >= regions[region]) {
            left -= regions[region++];
        }
        int group = region << FAN_BITS;
        while (left >= groups[group]) {
            left -= groups[group++];
        }
        int slot = group << FAN_BITS;
        while ((left -= keysInSlot.applyAsLong(slot)) >= 0) {
            slot++;
        }
        return slot;
    }

    /** The first slot from this one on that has keys, or {@code end}. */
    int nextWithKeys(int from, int end, IntToLongFunction keysInSlot) {
        int slot = from;
        while (slot < end && keysInSlot.applyAsLong(slot) == 0) {
            slot = groups[slot >> FAN_BITS] == 0 ? ((slot >> FAN_BITS) + 1) << FAN_BITS : slot + 1;
        }
        return Math.min(slot, end);
    }
}
