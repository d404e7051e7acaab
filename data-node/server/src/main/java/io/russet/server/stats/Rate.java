package io.russet.server.stats;

/** How fast a counter rose over its last 16 samples. */
public final class Rate {
    private static final int SAMPLES = 16;

    private final long[] totals = new long[SAMPLES];
    private final long[] times = new long[SAMPLES];
    private long taken;

    Rate() {}

    public double perSecond() {
        if (taken < 2) {
            return 0;
        }
        int newest = (int) ((taken - 1) % SAMPLES);
        int oldest = (int) (Math.max(0, taken - SAMPLES) % SAMPLES);
        return (totals[newest] - totals[oldest]) * 1e9 / Math.max(1, times[newest] - times[oldest]);
    }

    void sample(long total, long nowNanos) {
        int index = (int) (taken++ % SAMPLES);
        totals[index] = total;
        times[index] = nowNanos;
    }

    void reset() {
        taken = 0;
    }
}
