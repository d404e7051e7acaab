package io.russet.systemtests.monitoring;

import static io.russet.systemtests.monitoring.Http.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.GroupMember;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Real Prometheus and the real redis_exporter against a running platform. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class MonitoringTest {
    /** About the exporter itself, about forks, which a node never makes, or too dear to measure each second. */
    private static final Pattern LEFT_OUT = Pattern.compile(
            "redis_(exporter_.*|target_scrape_.*|last_key_groups_.*|latest_fork_seconds|memory_used_lua_bytes)");

    /** These move with time, with the exporter's own connection and commands, or with the nodes' heartbeats. */
    private static final Pattern MOVING = Pattern.compile("redis_(uptime_in_seconds|start_time_seconds|cpu_.*|net_.*"
            + "|total_(reads|writes)_processed|commands_processed_total|connections_received_total|connected_clients"
            + "|client_recent_.*|mem_clients_.*|mem_fragmentation_.*|memory_used_rss_bytes|db_avg_ttl_seconds"
            + "|.*_offset(_bytes)?|repl_backlog_history_bytes|connected_slave_lag_seconds|master_last_io_seconds_ago"
            + "|cluster_(stats_)?messages_.*)(\\{.*)?|.*cmd=\"(?!set\"|get\"|lpush\").*");

    /** INFO rounds these. */
    private static final Map<String, Double> ROUNDING = Map.of(
            "redis_commands_duration_seconds_total", 1e-6,
            "redis_latency_percentiles_usec_sum", 1.0,
            "redis_allocator_frag_ratio", 0.01);

    /** Prometheus's Java client cannot give these the exporter's type under the exporter's name. */
    private static final Pattern OTHER_TYPE = Pattern.compile("redis_(total_(error_replies|(reads|writes)_processed)"
            + "|unexpected_error_replies|latency_percentiles_usec.*|cluster_messages_.*)");

    private final Platform platform = new Platform();

    @BeforeAll
    void start(@TempDir Path directory) throws IOException {
        platform.start(directory);
        platform.makeTraffic();
        platform.primary().call("DEBUG", "SLEEP", "0.02");
        // From here on the slow log and the latency events stand still, however slow the machine.
        for (GroupMember node : List.of(platform.primary(), platform.replica())) {
            assertThat(node.call("CONFIG", "SET", "slowlog-log-slower-than", -1, "latency-monitor-threshold", 0)
                            .text())
                    .isEqualTo("OK");
        }
        platform.redisPrimary().call("SET", "lasting", "1");
    }

    @AfterAll
    void stop() throws IOException {
        platform.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"node", "sentinel", "cluster"})
    void everyQueryOfADashboardReturnsData(String name) {
        Dashboard dashboard = new Dashboard(Prometheus.CHART.resolve("dashboards/" + name + ".json"));

        eventually(() -> {
            platform.makeTraffic();
            Map<String, String> queries = dashboard.queries(platform.prometheus());
            assertThat(queries).isNotEmpty();
            for (Map.Entry<String, String> query : queries.entrySet()) {
                assertThat(platform.prometheus().query(query.getValue()).findValues("value"))
                        .as(query.toString())
                        .anyMatch(sample -> !sample.path(1).asString().matches("NaN|.Inf"));
            }
        });
    }

    @Test
    void everyAlertEvaluatesAndUsesOnlyMetricsThatExist() {
        Pattern metric = Pattern.compile("\\b(?!by|on|and|or|unless)[a-z]\\w*\\b(?!\\()");
        Pattern labelsAndRanges = Pattern.compile("\\{.*?}|\\[.*?]|\\b(by|on) ?\\(.*?\\)|\\bmax(?= by)");

        eventually(() -> {
            platform.makeTraffic();
            List<JsonNode> rules = platform.prometheus().rules();
            assertThat(rules).isNotEmpty();
            for (JsonNode rule : rules) {
                assertThat(rule.path("health").asString()).as(rule.toString()).isEqualTo("ok");
                String bare =
                        labelsAndRanges.matcher(rule.path("query").asString()).replaceAll(" ");
                List<String> names =
                        metric.matcher(bare).results().map(MatchResult::group).toList();
                assertThat(names).as(bare).isNotEmpty();
                for (String name : names) {
                    assertThat(platform.prometheus().query(name))
                            .as("%s in %s", name, rule.path("name"))
                            .isNotEmpty();
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNodeShowsWhatTheExporterMakesOfIt(boolean primary) {
        GroupMember node = primary ? platform.primary() : platform.replica();

        eventually(() -> {
            Exposition exported = platform.exported(node);
            Exposition own = Exposition.parse(platform.ownPage(node));
            Map<String, Double> expected = redisSeries(exported);
            Map<String, Double> actual = redisSeries(own);

            assertThat(exported.values())
                    .containsEntry("redis_up", 1.0)
                    .containsEntry("redis_exporter_last_scrape_error", 0.0);
            assertThat(actual.keySet()).hasSameElementsAs(expected.keySet());
            expected.forEach((series, value) -> {
                String name = Exposition.nameOf(series);
                if (!MOVING.matcher(series).matches()) {
                    assertThat(actual.get(series))
                            .as(series)
                            .isCloseTo(value, offset(ROUNDING.getOrDefault(name, 1e-9)));
                }
                if (!OTHER_TYPE.matcher(name).matches()) {
                    assertThat(own.types().get(name))
                            .as(name)
                            .isEqualTo(exported.types().get(name));
                }
            });
        });
    }

    @Test
    void theExporterGetsNoErrorReplyFromANode() throws Exception {
        GroupMember node = platform.replica();
        eventually(() -> platform.exported(node));
        long errors = node.info("stats").number("total_error_replies");

        assertThat(platform.exported(node).values()).containsEntry("redis_exporter_last_scrape_error", 0.0);
        assertThat(node.info("stats").number("total_error_replies")).isEqualTo(errors);
    }

    @Test
    void theLatencyBucketsHoldWhatLatencyHistogramReports() {
        GroupMember node = platform.primary();
        for (int i = 0; i < 20; i++) {
            node.call("SETRANGE", "padded", i * i * 1000, "x");
        }
        List<Resp> buckets = node.call("LATENCY", "HISTOGRAM", "setrange")
                .items()
                .get(1)
                .items()
                .get(3)
                .items();

        eventually(() -> {
            Map<Long, Double> byMicros = new TreeMap<>();
            Map<String, Double> own = Exposition.parse(platform.ownPage(node)).values();
            own.forEach((series, count) -> {
                if (series.matches("russet_commands_latency_seconds_bucket\\{cmd=\"setrange\",le=\"\\d.*")) {
                    byMicros.put((long) (1e6 * Double.parseDouble(series.split("\"", -1)[3])), count);
                }
            });
            assertThat(own).containsEntry("russet_commands_latency_seconds_count{cmd=\"setrange\"}", 20.0);
            for (int i = 0; i < buckets.size(); i += 2) {
                // A call of over half a second is in the last bucket, which has no bound.
                assertThat(byMicros.getOrDefault(buckets.get(i).number(), 20.0))
                        .isEqualTo((double) buckets.get(i + 1).number());
            }
            assertThat(byMicros).hasSize(20);
        });
    }

    @Test
    void replicasThatAnnounceOneAddressDoNotBreakTheScrape() {
        GroupMember node = platform.primary();
        try (RespClient first = node.connect();
                RespClient second = node.connect()) {
            for (RespClient client : List.of(first, second)) {
                client.call("REPLCONF", "ip-address", "twin\"\\");
                client.call(
                        "PSYNC",
                        node.info("replication").text("master_replid"),
                        node.info("replication").number("master_repl_offset") + 1);
            }

            eventually(() -> assertThat(platform.ownPage(node))
                    .contains("redis_connected_slaves 3.0\n", "slave_ip=\"twin\\\"\\\\\""));
        }
    }

    private static Map<String, Double> redisSeries(Exposition page) {
        Map<String, Double> series = new TreeMap<>(page.values());
        series.keySet()
                .removeIf(each -> !each.startsWith("redis_")
                        || LEFT_OUT.matcher(Exposition.nameOf(each)).matches());
        return series;
    }
}
