package io.russet.nodeapi.work;

import io.russet.nodeapi.link.NodeFailure;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Hears how far a job is, from 0 to 1. */
@FunctionalInterface
public interface Progress {
    long POLL_MS = 100;

    void report(double done, String step);

    /** For a job's thread. */
    static void await(Duration limit, String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > limit.toNanos()
                    || Thread.currentThread().isInterrupted()) {
                throw NodeFailure.because("it has not " + what + " within " + limit.toSeconds() + " s");
            }
            LockSupport.parkNanos(POLL_MS * 1_000_000);
        }
    }
}
