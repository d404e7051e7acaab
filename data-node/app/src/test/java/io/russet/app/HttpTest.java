package io.russet.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.russet.protocol.client.RespClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shared node starts among settings meant for some other Spring application, which must not affect it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HttpTest {
    private RunningNode node;

    @BeforeAll
    void start(@TempDir Path directory) throws IOException {
        Files.writeString(directory.resolve("application.properties"), "management.endpoints.web.base-path=/a\n");
        Map<String, String> environment = Map.of(
                "SERVER_PORT", Integer.toString(RunningNode.freePort()),
                "MANAGEMENT_ENDPOINTS_WEB_BASEPATH", "/b",
                "SPRING_APPLICATION_JSON", "{\"spring.webflux.base-path\":\"/c\"}",
                "DEBUG", "true");
        node = new RunningNode(directory, RunningNode.freePort(), environment);
        node.awaitHttp();
    }

    @AfterAll
    void stop() {
        node.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/actuator/health", "/actuator/health/liveness", "/actuator/health/readiness"})
    void aServingNodeIsUp(String path) throws Exception {
        HttpResponse<String> response = node.get(path);

        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.body()).contains("\"status\":\"UP\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/actuator", "/actuator/env", "/actuator/heapdump", "/actuator/metrics"})
    void nothingElseIsExposedOrLogged(String path) throws Exception {
        List<String> before = node.output();

        assertThat(node.get(path).statusCode()).isEqualTo(404);
        assertThat(node.output()).isEqualTo(before);
    }

    @Test
    void listensOnEveryBindAddress() throws Exception {
        assumeTrue(NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null, "needs IPv6 loopback");

        assertThat(node.get("[::1]", node.port + 2000, "/actuator/health").statusCode())
                .isEqualTo(200);
    }

    @Test
    void metricsCountWhatClientsDidAndShowNoData() throws Exception {
        try (RespClient client = RespClient.connect(node.port)) {
            client.call("SELECT", "3");
            client.call("SET", "private-key", "private-value");
            client.call("SET", "other", "1", "EX", "1000");
            client.call("INCR", "private-key");
            client.call("GET", "absent");
        }

        await().untilAsserted(() -> assertThat(node.get("/actuator/prometheus").body())
                .contains(
                        "russet_db_keys{db=\"db3\"} 2.0\n",
                        "russet_db_keys_expiring{db=\"db3\"} 1.0\n",
                        "russet_commands_total{cmd=\"set\"} 2.0\n",
                        "russet_commands_failed_calls_total{cmd=\"incr\"} 1.0\n",
                        "russet_keyspace_misses_total 1.0\n",
                        "jvm_memory_used_bytes")
                .doesNotContain("private"));
    }

    @Test
    void anErrorCodeThatAScriptMakesUpIsNotShown() {
        try (RespClient client = RespClient.connect(node.port)) {
            client.call("EVAL", "return redis.error_reply(ARGV[1] .. ' is taken')", 0, "private-value");
        }

        await().untilAsserted(() -> assertThat(node.get("/actuator/prometheus").body())
                .contains("redis_errors_total{err=\"other\"} 1.0\n")
                .doesNotContain("private"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "text/plain;version=0.0.4",
                "application/openmetrics-text;version=1.0.0",
                "application/vnd.google.protobuf;proto=io.prometheus.client.MetricFamily;encoding=delimited"
            })
    void metricsComeInEveryFormatThatPrometheusAsksFor(String format) throws Exception {
        HttpResponse<String> response = node.get("127.0.0.1", node.port + 2000, "/actuator/prometheus", format);

        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.body()).contains("russet_connected_clients", "redis_instance_info");
    }

    @Test
    void onlyANodeInClusterModeHasTheClustersMetrics(@TempDir Path directory) throws Exception {
        assertThat(node.get("/actuator/prometheus").body()).doesNotContain("russet_cluster_");
        try (RunningNode member = new RunningNode(
                directory, "--cluster-enabled", "yes", "--cluster-port", Integer.toString(RunningNode.freePort()))) {
            member.awaitHttp();
            try (RespClient client = RespClient.connect(member.port)) {
                client.call("CLUSTER", "ADDSLOTSRANGE", 0, 99);
            }

            await().untilAsserted(
                            () -> assertThat(member.get("/actuator/prometheus").body())
                                    .contains(
                                            "russet_cluster_state_ok 0.0\n",
                                            "russet_cluster_known_nodes 1.0\n",
                                            "russet_cluster_slots_owned 100.0\n"));
        }
    }

    @Test
    void answersWhileASlowCommandRuns(@TempDir Path directory) throws Exception {
        try (RunningNode busy = new RunningNode(directory, "--enable-debug-command", "yes")) {
            busy.awaitHttp();
            try (RespClient client = RespClient.connect(busy.port)) {
                client.send("DEBUG", "SLEEP", "600").flush();

                await().atMost(RunningNode.PATIENCE).until(() -> stalledSeconds(busy) > 1);

                assertThat(busy.get("/actuator/health/liveness").statusCode()).isEqualTo(200);
                assertThat(busy.get("/actuator/health/readiness").statusCode()).isEqualTo(200);
            }
        }
    }

    @Test
    void httpPortMovesItAndAnEarlyProbeWaitsForSpring(@TempDir Path directory) throws Exception {
        int httpPort = RunningNode.freePort();
        try (RunningNode moved = new RunningNode(directory, "--http-port", Integer.toString(httpPort))) {
            moved.awaitPing();

            HttpResponse<String> first = await().atMost(RunningNode.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> moved.get("127.0.0.1", httpPort, "/actuator/health/liveness"), answer -> true);

            assertThat(first.statusCode()).isEqualTo(200);
            assertThatIOException().isThrownBy(() -> moved.get("/actuator/health"));
        }
    }

    private static double stalledSeconds(RunningNode node) throws Exception {
        return node.get("/actuator/prometheus")
                .body()
                .lines()
                .filter(line -> line.startsWith("russet_loop_stalled_seconds "))
                .mapToDouble(line -> Double.parseDouble(line.split(" ")[1]))
                .findFirst()
                .orElseThrow();
    }
}
