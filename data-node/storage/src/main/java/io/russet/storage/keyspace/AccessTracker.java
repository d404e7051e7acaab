package io.russet.storage.keyspace;

import java.util.random.RandomGenerator;

/**
 * Keeps, in 24 bits for each key, what eviction needs to know of its use.
 *
 * <pre>
 * recency     | second of the last use: 24 |                              wraps after 194 days
 * frequency   | minute of the last use: 16 | logarithmic count of uses: 8 |
 * </pre>
 */
public final class AccessTracker {
    public static final int MAX_FREQUENCY = 255;

    private static final int SECONDS_MASK = (1 << 24) - 1;
    private static final int MINUTES_MASK = (1 << 16) - 1;

    /** A new key's count: above zero, so that it gets a chance to be used before it is evicted. */
    private static final int NEW_FREQUENCY = 5;

    public boolean tracksFrequency;

    /** {@code lfu-log-factor}. */
    public long logFactor = 10;

    /** {@code lfu-decay-time}. */
    public long decayMinutes = 1;

    private final RandomGenerator random;
    private int second;
    private int minute;

    AccessTracker(RandomGenerator random) {
        this.random = random;
    }

    void setTime(long nowMs) {
        second = (int) (nowMs / 1000) & SECONDS_MASK;
        minute = (int) (nowMs / 60_000) & MINUTES_MASK;
    }

    int ofNewKey() {
        return tracksFrequency ? minute << 8 | NEW_FREQUENCY : second;
    }

    int afterUse(int access) {
        if (!tracksFrequency) {
            return second;
        }
        int count = frequency(access);
        boolean counts =
                count < MAX_FREQUENCY && random.nextLong(Math.max(0, count - NEW_FREQUENCY) * logFactor + 1) == 0;
        return minute << 8 | (counts ? count + 1 : count);
    }

    /** The record of a key that was last used so long ago. */
    public int ofIdleSeconds(long seconds) {
        return (second - (int) Math.min(seconds, SECONDS_MASK)) & SECONDS_MASK;
    }

    public int ofFrequency(int count) {
        return minute << 8 | count;
    }

    public int idleSeconds(int access) {
        return (second - access) & SECONDS_MASK;
    }

    /** The count, less one for each decay period since the last use. */
    public int frequency(int access) {
        int idleMinutes = (minute - (access >>> 8)) & MINUTES_MASK;
        return (int) Math.max(0, (access & MAX_FREQUENCY) - (decayMinutes == 0 ? 0 : idleMinutes / decayMinutes));
    }
}
