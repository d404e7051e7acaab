package io.russet.sentinel.watch;

/**
 * The moment of the event that is being handled. Whoever asks whether a time has come is woken when it does, so no
 * decision waits for a tick.
 */
final class Time {
    /** Before anything that has happened, and safe to add to. */
    static final long NEVER = Long.MIN_VALUE / 2;

    private long nowMs;
    private long wakeMs = Long.MAX_VALUE;

    long now() {
        return nowMs;
    }

    void moveTo(long momentMs) {
        nowMs = momentMs;
    }

    long since(long momentMs) {
        return nowMs - momentMs;
    }

    boolean reached(long momentMs) {
        if (nowMs < momentMs) {
            wakeAt(momentMs);
        }
        return nowMs >= momentMs;
    }

    void wakeAt(long momentMs) {
        wakeMs = Math.min(wakeMs, momentMs);
    }

    /** The earliest time that has been waited for since the last call. */
    long takeWake() {
        long earliest = wakeMs;
        wakeMs = Long.MAX_VALUE;
        return earliest;
    }
}
