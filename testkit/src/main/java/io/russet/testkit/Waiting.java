package io.russet.testkit;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits that end, by an {@link IllegalStateException} if they must. */
final class Waiting {
    static final Duration LIMIT = Duration.ofSeconds(60);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(5);
    private static final Duration PATIENCE = Duration.ofMillis(50);

    private Waiting() {}

    /** Waits until nothing is in the way, or fails with what still is. */
    static void untilClear(String goal, Supplier<Optional<String>> obstacle) {
        long startNanos = System.nanoTime();
        for (Optional<String> found = obstacle.get(); found.isPresent(); found = obstacle.get()) {
            if (System.nanoTime() - startNanos > LIMIT.toNanos()) {
                throw new IllegalStateException(gaveUp(goal) + ": " + found.get());
            }
            sleep(POLL_INTERVAL);
        }
    }

    /** Waits until the future is done, in whatever way, or can no longer be expected. */
    static void forDone(String goal, Future<?> future, BooleanSupplier expected) {
        untilClear(
                goal,
                () -> isDoneSoon(future) || !expected.getAsBoolean() ? Optional.empty() : Optional.of("no answer"));
    }

    /** Throws what the future failed with. */
    static <T> T result(String goal, Future<T> future) {
        try {
            return future.get(LIMIT.toNanos(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error cause) {
                throw cause;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        } catch (TimeoutException e) {
            throw new IllegalStateException(gaveUp(goal), e);
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    /** An interrupt is kept for later, so that a test that has timed out still cleans up. */
    static void forEnd(Thread thread) {
        boolean interrupted = false;
        long startNanos = System.nanoTime();
        while (thread.isAlive() && System.nanoTime() - startNanos < LIMIT.toNanos()) {
            try {
                thread.join(LIMIT.toMillis());
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (thread.isAlive()) {
            throw new IllegalStateException(gaveUp("the thread " + thread.getName() + " to end"));
        }
    }

    static void sleep(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    private static boolean isDoneSoon(Future<?> future) {
        try {
            future.get(PATIENCE.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (ExecutionException | TimeoutException e) {
            return future.isDone();
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    private static String gaveUp(String goal) {
        return "Waited " + LIMIT.toSeconds() + " s for " + goal;
    }

    private static IllegalStateException interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new IllegalStateException("Interrupted while waiting for Russet", cause);
    }
}
