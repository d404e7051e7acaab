package io.russet.coordinator.run;

import io.russet.coordinator.model.Refusal;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** What a step needs of the operation that it is part of. */
interface Pace {
    /** Throws {@link Halt} if the operation is not to go on. */
    void check();

    /** Like {@link #check}, after so long. */
    void rest(Duration duration);

    /** These have changed their owner. It rests for as long as the rate limit asks. */
    void moved(int slots, long bytes);

    /** Waits until it holds, and throws a {@link Refusal} after the limit. */
    default void await(String what, Duration limit, BooleanSupplier condition) {
        long startNanos = System.nanoTime();
        while (!condition.getAsBoolean()) {
            long waitedNanos = System.nanoTime() - startNanos;
            if (waitedNanos > limit.toNanos()) {
                throw new Refusal(Refusal.Code.UNSETTLED, "it has waited " + limit.toSeconds() + " s for " + what);
            }
            // Soon at first, and seldom in a long wait.
            rest(Duration.ofNanos(Math.min(200_000_000, 2_000_000 + waitedNanos / 20)));
        }
    }

    /** The operation has been cancelled, or this member no longer leads. */
    final class Halt extends RuntimeException {
        final boolean cancelled;

        Halt(boolean cancelled) {
            super(null, null, false, false);
            this.cancelled = cancelled;
        }
    }
}
