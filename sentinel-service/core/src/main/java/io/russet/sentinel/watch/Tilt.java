package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.sentinel.model.Period;

/**
 * After a stall, this Sentinel cannot tell others' silence from its own deafness. For a while it then watches and votes,
 * and calls nobody down.
 */
final class Tilt {
    private final Context context;
    private long lastMs;
    private long sinceMs = Time.NEVER;

    Tilt(Context context) {
        this.context = context;
    }

    void startAt(long nowMs) {
        lastMs = nowMs;
    }

    boolean isOn() {
        return sinceMs != Time.NEVER;
    }

    /** Whether the stall ended so lately that the news of what happened meanwhile may still be on its way. */
    boolean isCatchingUp() {
        return isOn() && !context.time.reached(sinceMs + context.period(Period.PUBLISH_PERIOD));
    }

    /** Or -1. */
    long seconds() {
        return isOn() ? context.time.since(sinceMs) / 1000 : -1;
    }

    /** Due before each event is handled. */
    void review() {
        long gapMs = context.time.since(lastMs);
        lastMs = context.time.now();
        if (gapMs > context.period(Period.TILT_TRIGGER)) {
            sinceMs = lastMs;
            context.journal.publish(WARNING, "+tilt", "", "#tilt mode entered", "it did not run for " + gapMs + " ms");
        } else if (isOn() && lastMs - sinceMs >= context.period(Period.TILT_PERIOD)) {
            sinceMs = Time.NEVER;
            context.journal.publish(WARNING, "-tilt", "", "#tilt mode exited", "");
        }
    }
}
