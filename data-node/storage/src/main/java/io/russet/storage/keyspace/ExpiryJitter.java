package io.russet.storage.keyspace;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import java.util.random.RandomGenerator;

/** Lengthens the lives of keys by a random share, so that those set together do not expire together. */
public final class ExpiryJitter {
    /** The most that is added, as a share of the time to live. */
    public int percent;

    public Bytes pattern = Bytes.latin1("*");

    private final RandomGenerator random;

    ExpiryJitter(RandomGenerator random) {
        this.random = random;
    }

    public long spread(Bytes key, long nowMs, long deadlineMs) {
        if (percent == 0 || deadlineMs <= nowMs || !Glob.matches(pattern, key)) {
            return deadlineMs;
        }
        long extraMs = (long) ((double) (deadlineMs - nowMs) * percent / 100 * random.nextDouble());
        return deadlineMs + Math.min(extraMs, Long.MAX_VALUE - deadlineMs);
    }
}
