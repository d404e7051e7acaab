package io.russet.systemtests.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MeasurementTest {
    @Test
    void roundTakesItsFiguresFromTheReportOfRedisBenchmark() {
        String report = """
                  30008 requests completed in 0.10 seconds

                Latency by percentile distribution:
                50.000% <= 1.055 milliseconds (cumulative count 15120)
                99.805% <= 6.287 milliseconds (cumulative count 29950)
                99.902% <= 7.007 milliseconds (cumulative count 29980)
                100.000% <= 9.287 milliseconds (cumulative count 30008)

                Summary:
                  throughput summary: 300080.00 requests per second
                  latency summary (msec):
                          avg       min       p50       p95       p99       max
                        2.110     0.248     1.055     6.111     6.255     9.287
                """;

        assertThat(Round.parse(report, 0.5)).isEqualTo(new Round(30_008, 0.5, 300_080, 1.055, 6.255, 7.007));
        assertThatThrownBy(() -> Round.parse("Error from server", 1)).hasMessageContaining("Error from server");
    }

    @Test
    void cpuTimeCountsThreadsThatStartedOrEndedMeanwhile() {
        Path first = Path.of("1");
        Path second = Path.of("2");
        CpuTime start = new CpuTime(Map.of(first, 1_000_000_000L), 1_000_000_000L);

        assertThat(new CpuTime(Map.of(first, 1_003_000_000L, second, 2_000_000L), 1_010_000_000L).secondsSince(start))
                .isEqualTo(0.005);
        assertThat(new CpuTime(Map.of(second, 2_000_000L), 1_520_000_000L).secondsSince(start))
                .isEqualTo(0.5);
    }

    @Test
    void medianIgnoresAnOutlier() {
        assertThat(Figures.median(List.of(90.0, 1.0, 2.0), x -> x)).isEqualTo(2);
        assertThat(Figures.median(List.of(90.0, 1.0, 2.0, 3.0), x -> x)).isEqualTo(2.5);
    }

    @Test
    void serverAndClientGetDifferentCores() {
        assertThat(Cores.parse("2,5-7")).isEqualTo(new Cores("2,5-7", 2, 5));
        assertThatThrownBy(() -> Cores.parse("3")).hasMessageContaining("two cores");
    }
}
