package io.russet.server.engine;

import io.russet.server.system.Clock;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.upkeep.Slice;

/** The time at one reading of the clock for each command: the end of one command is the start of the next. */
final class EngineTime {
    private static final long MAX_WALL_LAG_NANOS = 100_000;

    private final Clock clock;
    private final Keyspace keyspace;
    private final long startNanos;
    private long nanos;
    private long wallReadNanos;

    EngineTime(Clock clock, Keyspace keyspace) {
        this.clock = clock;
        this.keyspace = keyspace;
        startNanos = clock.nanos();
        nanos = startNanos;
        wallReadNanos = startNanos;
        keyspace.setTime(clock.unixMs());
    }

    /** Reads the clock. */
    long lap() {
        nanos = clock.nanos();
        return nanos;
    }

    /** The last reading. */
    long nanos() {
        return nanos;
    }

    /** The last reading, in milliseconds since the start. */
    long uptimeMs() {
        return (nanos - startNanos) / 1_000_000;
    }

    /** Moves the keyspace's time on. Never due within a command or transaction. */
    void updateKeyspace() {
        if (nanos - wallReadNanos > MAX_WALL_LAG_NANOS) {
            wallReadNanos = nanos;
            keyspace.setTime(clock.unixMs());
        }
    }

    Slice slice(long lengthNanos) {
        long start = nanos;
        return () -> lap() - start < lengthNanos;
    }
}
