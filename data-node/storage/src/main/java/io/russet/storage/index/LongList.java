package io.russet.storage.index;

import io.russet.storage.memory.Memory;
import java.util.Arrays;

/** A reusable list of addresses. */
public final class LongList {
    private long[] values = new long[16];
    private int size;

    @SuppressWarnings("UnusedVariable") // Keeps the loads alive.
    private int prefetched;

    public void add(long value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size * 2);
        }
        values[size++] = value;
    }

    public long get(int index) {
        return values[index];
    }

    public void set(int index, long value) {
        values[index] = value;
    }

    public int size() {
        return size;
    }

    public void clear() {
        size = 0;
    }

    /** Starts to fetch the first bytes at each address, so that their cache misses overlap. */
    public void prefetch(Memory memory, int bytes) {
        int sum = 0;
        for (int i = 0; i < size; i++) {
            sum += memory.touch(values[i], bytes);
        }
        prefetched += sum;
    }
}
