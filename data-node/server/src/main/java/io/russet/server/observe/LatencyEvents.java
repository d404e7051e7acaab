package io.russet.server.observe;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** The times that something held the command thread for {@code latency-monitor-threshold} or longer, by its kind. */
public final class LatencyEvents {
    private static final int MAX_SAMPLES = 160;

    private final Map<String, Series> byEvent = new TreeMap<>();
    private long thresholdNanos = Long.MAX_VALUE;

    /** The longest within one second. */
    public record Sample(long unixSeconds, long ms) {}

    /** Its samples are oldest first, and there is at least one. */
    public static final class Series {
        private final ArrayDeque<Sample> samples = new ArrayDeque<>();
        private long longestMs;

        public List<Sample> samples() {
            return List.copyOf(samples);
        }

        public Sample latest() {
            return samples.getLast();
        }

        /** Also of samples that have been dropped. */
        public long longestMs() {
            return longestMs;
        }
    }

    public boolean isOn() {
        return thresholdNanos != Long.MAX_VALUE;
    }

    /** Removing an entry forgets the event. */
    public Map<String, Series> byEvent() {
        return byEvent;
    }

    public void add(String event, long nanos, long unixMs) {
        if (nanos < thresholdNanos) {
            return;
        }
        Series series = byEvent.computeIfAbsent(event, unused -> new Series());
        long ms = nanos / 1_000_000;
        boolean sameSecond = !series.samples.isEmpty() && series.latest().unixSeconds == unixMs / 1000;
        series.samples.add(new Sample(unixMs / 1000, sameSecond ? Math.max(ms, series.samples.removeLast().ms) : ms));
        series.longestMs = Math.max(series.longestMs, ms);
        if (series.samples.size() > MAX_SAMPLES) {
            series.samples.removeFirst();
        }
    }

    long thresholdNanos() {
        return thresholdNanos;
    }

    void setThresholdMs(long ms) {
        thresholdNanos = ms == 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(ms);
    }
}
