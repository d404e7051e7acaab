package io.russet.systemtests.process;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits for what other processes do. */
public final class Polling {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    private static final Duration INTERVAL = Duration.ofMillis(25);

    private Polling() {}

    public static void until(String goal, BooleanSupplier condition) {
        untilClear(goal, () -> unless(condition.getAsBoolean(), "it is not so yet"));
    }

    /** Waits until nothing is in the way, or fails with what still is. A failed connection is in the way too. */
    static void untilClear(String goal, Supplier<Optional<String>> obstacle) {
        long startNanos = System.nanoTime();
        while (true) {
            Optional<String> found;
            try {
                found = obstacle.get();
            } catch (UncheckedIOException e) {
                found = Optional.of(e.toString());
            }
            if (found.isEmpty()) {
                return;
            } else if (System.nanoTime() - startNanos > LIMIT.toNanos()
                    || Thread.currentThread().isInterrupted()) {
                throw new IllegalStateException("gave up waiting for " + goal + ": " + found.get());
            }
            LockSupport.parkNanos(INTERVAL.toNanos());
        }
    }

    static Optional<String> unless(boolean condition, String obstacle) {
        return condition ? Optional.empty() : Optional.of(obstacle);
    }
}
