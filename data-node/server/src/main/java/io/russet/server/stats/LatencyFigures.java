package io.russet.server.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * How long the calls of one command took, of those made while {@code latency-tracking} was on.
 *
 * @param buckets the calls below each of {@link #BOUNDS_NANOS} and not below the one before, and lastly all the rest
 */
public record LatencyFigures(long calls, long nanos, List<Long> buckets, List<Percentile> percentiles) {
    /** Those of {@code LATENCY HISTOGRAM}, which the histogram resolves exactly, as far as they are below its cap. */
    public static final List<Long> BOUNDS_NANOS =
            IntStream.range(10, 30).mapToObj(power -> 1L << power).toList();

    /** {@code rank} is from 0 to 100. */
    public record Percentile(double rank, long nanos) {}

    static LatencyFigures of(Histogram histogram, long nanos, List<Double> ranks) {
        List<Long> buckets = new ArrayList<>();
        long left = histogram.getTotalCount();
        long from = 0;
        for (long bound : BOUNDS_NANOS) {
            long count = left == 0 ? 0 : histogram.getCountBetweenValues(from, bound - 1);
            buckets.add(count);
            left -= count;
            from = bound;
        }
        buckets.add(left);
        return new LatencyFigures(
                histogram.getTotalCount(),
                nanos,
                List.copyOf(buckets),
                ranks.stream()
                        .map(rank -> new Percentile(rank, histogram.getValueAtPercentile(rank)))
                        .toList());
    }

    List<Double> ranks() {
        return percentiles.stream().map(Percentile::rank).toList();
    }
}
