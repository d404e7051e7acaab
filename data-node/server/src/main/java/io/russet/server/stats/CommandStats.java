package io.russet.server.stats;

import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What one command has cost. Belongs to the command thread. */
public final class CommandStats {
    /** As in Redis, a longer call counts as this. */
    private static final long MAX_TRACKED_NANOS = 1_000_000_000;

    public long calls;
    public long nanos;

    /** Refused before it ran. */
    public long rejected;

    /** Ran and answered with an error. */
    public long failed;

    private @Nullable Histogram latency;
    private long trackedNanos;
    private @Nullable LatencyFigures figures;

    /** In nanoseconds, to two digits. Null until there is a call to count. */
    public @Nullable Histogram latency() {
        return latency;
    }

    /** Null until there is a call to count. The histogram is read only if it or the ranks have changed. */
    public @Nullable LatencyFigures latencyFigures(List<Double> ranks) {
        if (latency != null
                && (figures == null
                        || figures.calls() != latency.getTotalCount()
                        || !figures.ranks().equals(ranks))) {
            figures = LatencyFigures.of(latency, trackedNanos, ranks);
        }
        return figures;
    }

    public void recordLatency(long callNanos) {
        if (latency == null) {
            latency = new Histogram(MAX_TRACKED_NANOS, 2);
        }
        trackedNanos += callNanos;
        latency.recordValue(Math.max(1, Math.min(callNanos, MAX_TRACKED_NANOS)));
    }

    public boolean isUsed() {
        return calls + rejected + failed > 0;
    }

    public void reset() {
        calls = 0;
        nanos = 0;
        rejected = 0;
        failed = 0;
        latency = null;
        trackedNanos = 0;
        figures = null;
    }
}
