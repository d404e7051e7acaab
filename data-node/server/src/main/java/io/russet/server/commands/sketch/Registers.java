package io.russet.server.commands.sketch;

import io.russet.protocol.bytes.Bytes;

/** The 16,384 registers of a HyperLogLog, one to a byte, and the estimate that they give. */
final class Registers {
    static final int INDEX_BITS = 14;
    static final int COUNT = 1 << INDEX_BITS;
    static final int BITS = 6;
    static final int MAX_VALUE = (1 << BITS) - 1;
    static final int DENSE_BYTES = COUNT * BITS / Byte.SIZE;

    private static final int HASH_BITS = Long.SIZE - INDEX_BITS;
    private static final long SEED = 0xadc83b19L;
    private static final double ALPHA = 0.5 / Math.log(2);

    private final byte[] values = new byte[COUNT];

    static long hash(Bytes element) {
        return Murmur.hash(element, SEED);
    }

    static int indexOf(long hash) {
        return (int) hash & (COUNT - 1);
    }

    static int valueOf(long hash) {
        return 1 + Long.numberOfTrailingZeros(hash >>> INDEX_BITS | 1L << HASH_BITS);
    }

    int get(int index) {
        return values[index];
    }

    void raise(int index, int value) {
        values[index] = (byte) Math.max(values[index], value);
    }

    /** Takes in packed registers: four in every three bytes, from the lowest bit up. */
    void raiseToDense(byte[] dense, int offset) {
        for (int i = 0, at = offset; i < COUNT; at += 3) {
            int word = (dense[at] & 0xff) | (dense[at + 1] & 0xff) << 8 | (dense[at + 2] & 0xff) << 16;
            for (int shift = 0; shift < 4 * BITS; shift += BITS) {
                raise(i++, word >>> shift & MAX_VALUE);
            }
        }
    }

    Bytes toDense() {
        byte[] dense = new byte[DENSE_BYTES];
        for (int i = 0, at = 0; i < COUNT; i += 4) {
            int word = values[i] | values[i + 1] << BITS | values[i + 2] << (2 * BITS) | values[i + 3] << (3 * BITS);
            for (int shift = 0; shift < 4 * BITS; shift += Byte.SIZE) {
                dense[at++] = (byte) (word >>> shift);
            }
        }
        return Bytes.wrap(dense);
    }

    /** The improved estimator of Otmar Ertl, "New cardinality estimation algorithms for HyperLogLog sketches", 2017. */
    long estimate() {
        int[] histogram = new int[MAX_VALUE + 1];
        for (byte value : values) {
            histogram[value]++;
        }
        double sum = COUNT * tau(1 - (double) histogram[HASH_BITS + 1] / COUNT);
        for (int value = HASH_BITS; value >= 1; value--) {
            sum = (sum + histogram[value]) / 2;
        }
        return Math.round(ALPHA * COUNT * COUNT / (sum + COUNT * sigma((double) histogram[0] / COUNT)));
    }

    private static double sigma(double share) {
        if (share == 1) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = share;
        double power = share;
        for (double weight = 1, before = Double.NaN; sum != before; weight *= 2) {
            power *= power;
            before = sum;
            sum += power * weight;
        }
        return sum;
    }

    private static double tau(double share) {
        if (share == 0 || share == 1) {
            return 0;
        }
        double sum = 1 - share;
        double root = share;
        for (double weight = 0.5, before = Double.NaN; sum != before; weight /= 2) {
            root = Math.sqrt(root);
            before = sum;
            sum -= (1 - root) * (1 - root) * weight;
        }
        return sum / 3;
    }
}
