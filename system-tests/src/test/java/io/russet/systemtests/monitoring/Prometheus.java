package io.russet.systemtests.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.support.Installed;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A real Prometheus that has the shipped rules, and scrapes ports on loopback every second. */
final class Prometheus implements AutoCloseable {
    static final Path CHART = Path.of(System.getProperty("russet.launcher")).resolveSibling("helm/russet");
    static final Path RULES = CHART.resolve("alerts/rules.yaml");

    private final int port = FreePorts.next();
    private final ChildProcess process;

    /** Does not wait. */
    Prometheus(Path directory, Map<String, List<Integer>> portsByJob) throws IOException {
        List<Map<String, Object>> jobs = portsByJob.entrySet().stream()
                .map(job -> Map.<String, Object>of(
                        "job_name", job.getKey(),
                        "metrics_path", "/actuator/prometheus",
                        "static_configs",
                                List.of(Map.of(
                                        "targets",
                                        job.getValue().stream()
                                                .map(each -> "127.0.0.1:" + each)
                                                .toList()))))
                .toList();
        // JSON is YAML.
        String config = JsonMapper.shared()
                .writeValueAsString(Map.of(
                        "global", Map.of("scrape_interval", "1s", "evaluation_interval", "1s"),
                        "rule_files", List.of(RULES.toAbsolutePath().toString()),
                        "scrape_configs", jobs));
        process = ChildProcess.start(
                List.of(
                        program().toString(),
                        "--config.file=" + Files.writeString(directory.resolve("prometheus.yaml"), config),
                        "--storage.tsdb.path=data",
                        "--web.listen-address=127.0.0.1:" + port),
                Map.of(),
                "");
    }

    static Path program() {
        return Installed.program("prometheus", "prometheus");
    }

    /** The series that it gives now. */
    JsonNode query(String expression) throws IOException, InterruptedException {
        return api("query?query=" + URLEncoder.encode(expression, UTF_8)).path("result");
    }

    List<JsonNode> rules() throws IOException, InterruptedException {
        return api("rules").findParents("query");
    }

    @Override
    public void close() {
        process.close();
    }

    private JsonNode api(String path) throws IOException, InterruptedException {
        return JsonMapper.shared().readTree(Http.get(port, "/api/v1/" + path)).path("data");
    }
}
