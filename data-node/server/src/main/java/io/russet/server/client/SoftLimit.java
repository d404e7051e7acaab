package io.russet.server.client;

import io.russet.server.config.OutputBufferLimits;

/** Times how long one client's unsent output has stayed at its soft limit. */
public final class SoftLimit {
    private static final long BELOW = -1;

    private long reachedAtMs = BELOW;

    /** Takes a new reading, and returns whether the client's time is up. */
    public boolean isExceeded(OutputBufferLimits.Limit limit, long unsentBytes, long nowMs) {
        if (limit.softBytes() == 0 || unsentBytes < limit.softBytes()) {
            reset();
        } else if (!isTiming()) {
            reachedAtMs = nowMs;
        }
        return isTiming() && nowMs - reachedAtMs > limit.softSeconds() * 1000;
    }

    public void reset() {
        reachedAtMs = BELOW;
    }

    boolean isTiming() {
        return reachedAtMs != BELOW;
    }
}
