package io.russet.installtests.support;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import org.awaitility.core.ThrowingRunnable;

/** Waits for containers, which on two busy cores take their time. */
public final class Waiting {
    public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("russet.patience", 180));

    private Waiting() {}

    /** Until the check neither fails nor throws. */
    public static void eventually(ThrowingRunnable check) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(300))
                .pollInSameThread()
                .untilAsserted(() -> {
                    try {
                        check.run();
                    } catch (IOException | RuntimeException e) {
                        throw new AssertionError(e.toString(), e);
                    }
                });
    }
}
