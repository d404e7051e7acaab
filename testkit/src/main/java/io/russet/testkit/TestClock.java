package io.russet.testkit;

import io.russet.server.system.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The wall clock of a deployment's data nodes: the system's, plus all that it has been advanced by. It keeps running.
 *
 * <p>It decides expiry, stream ids, the idle time of pending entries, and {@code TIME}. Timeouts do not follow it, so a
 * jump ends no {@code BLPOP}, breaks no link and starts no failover.
 */
public final class TestClock implements InstantSource {
    private static final Duration MAX_AHEAD = Duration.ofDays(365_000);
    /** A node reuses a reading of the wall clock for less than this. */
    private static final Duration READING_LIFE = Duration.ofMillis(1);

    private final AtomicLong aheadMs = new AtomicLong();

    TestClock() {}

    /**
     * Every command that is sent after this returns sees the new time, on every node.
     *
     * @param duration counted in whole milliseconds
     * @throws IllegalArgumentException if it is negative, or takes the clock over 365,000 days ahead
     */
    public void advance(Duration duration) {
        aheadMs.updateAndGet(ms -> {
            if (duration.isNegative() || duration.compareTo(MAX_AHEAD.minusMillis(ms)) > 0) {
                throw new IllegalArgumentException("Cannot advance the clock by " + duration
                        + ": it only goes forward, and by " + MAX_AHEAD.toDays() + " days at most");
            }
            return ms + duration.toMillis();
        });
        Waiting.sleep(READING_LIFE);
    }

    @Override
    public Instant instant() {
        return Instant.now().plusMillis(aheadMs.get());
    }

    Clock forNodes() {
        Clock system = Clock.system();
        return new Clock() {
            @Override
            public long unixMs() {
                return system.unixMs() + aheadMs.get();
            }

            @Override
            public long unixMicros() {
                return system.unixMicros() + aheadMs.get() * 1000;
            }

            @Override
            public long nanos() {
                return system.nanos();
            }
        };
    }
}
