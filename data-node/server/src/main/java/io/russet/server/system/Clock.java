package io.russet.server.system;

import java.time.Instant;

/** The time. Tests pass one that they move by hand. */
public interface Clock {
    /** The wall clock, for deadlines of keys. It may jump. */
    long unixMs();

    default long unixMicros() {
        return unixMs() * 1000;
    }

    /** For durations and timeouts. It never goes back. */
    long nanos();

    static Clock system() {
        return new Clock() {
            @Override
            public long unixMs() {
                return System.currentTimeMillis();
            }

            @Override
            public long unixMicros() {
                Instant now = Instant.now();
                return now.getEpochSecond() * 1_000_000 + now.getNano() / 1000;
            }

            @Override
            public long nanos() {
                return System.nanoTime();
            }
        };
    }
}
