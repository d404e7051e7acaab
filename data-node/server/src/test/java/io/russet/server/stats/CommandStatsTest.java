package io.russet.server.stats;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CommandStatsTest {
    private final CommandStats stats = new CommandStats();

    @Test
    void aCallFallsInTheFirstBucketWhoseBoundIsAboveIt() {
        for (long bound : LatencyFigures.BOUNDS_NANOS) {
            stats.recordLatency(bound - 1);
            stats.recordLatency(bound);
        }

        List<Long> buckets = figures(50).buckets();
        assertThat(buckets).hasSize(21).startsWith(1L).endsWith(1L);
        assertThat(buckets.subList(1, 20)).containsOnly(2L);
    }

    @Test
    void aCallBeyondTheHistogramsCapAddsItsWholeTimeToTheSum() {
        stats.recordLatency(30_000_000_000L);

        assertThat(figures(50).nanos()).isEqualTo(30_000_000_000L);
        assertThat(figures(50).buckets()).endsWith(1L);
    }

    @Test
    void theFiguresAreRenewedOnlyByACallOtherRanksOrAReset() {
        stats.recordLatency(100);
        LatencyFigures first = figures(50);
        assertThat(figures(50)).isSameAs(first);
        assertThat(figures(99).percentiles()).containsExactly(new LatencyFigures.Percentile(99, 100));

        stats.reset();
        assertThat(stats.latencyFigures(List.of(99.0))).isNull();
        stats.recordLatency(200);
        assertThat(figures(99).nanos()).isEqualTo(200);

        stats.recordLatency(50);
        assertThat(figures(99).calls()).isEqualTo(2);
    }

    private LatencyFigures figures(double rank) {
        return requireNonNull(stats.latencyFigures(List.of(rank)));
    }
}
