package io.russet.systemtests.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls to an admin API on loopback, with the headers that it has been given. */
public record AdminClient(HttpClient http, String base, Map<String, String> headers) {
    public static final Duration PATIENCE = Duration.ofSeconds(40);

    /** An answer. */
    public record Answer(HttpResponse<byte[]> response) {
        public int status() {
            return response.statusCode();
        }

        public String text() {
            return new String(response.body(), UTF_8);
        }

        public JsonNode json() {
            return JsonMapper.shared().readTree(response.body());
        }

        public String header(String name) {
            return response.headers().firstValue(name).orElse("");
        }

        /** Such as "400 limit". */
        public String complaint() {
            return status() + " "
                    + json().path(json().has("field") ? "field" : "code").asString("");
        }
    }

    public AdminClient(int port) {
        this(
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build(),
                "http://127.0.0.1:" + port,
                Map.of());
    }

    public AdminClient with(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new AdminClient(http, base, more);
    }

    public AdminClient as(String user, String password) {
        return with(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
    }

    /** A path without a slash before it lies under /api/v1. */
    public HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(base + (path.startsWith("/") ? "" : "/api/v1/") + path))
                .timeout(PATIENCE);
        headers.forEach(request::header);
        return request;
    }

    public Answer send(String method, String path, byte[] body) {
        return new Answer(http.sendAsync(
                        request(path)
                                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArray())
                .join());
    }

    /** Apostrophes stand for quotation marks. */
    public Answer call(String method, String path, String body) {
        return send(method, path, body.replace('\'', '"').getBytes(UTF_8));
    }

    public Answer call(String method, String path) {
        return call(method, path, "");
    }

    public JsonNode get(String path) {
        Answer answer = call("GET", path);
        assertThat(answer.status()).as(answer.text()).isEqualTo(200);
        return answer.json();
    }

    /** Follows an operation to its end. */
    public JsonNode outcome(Answer accepted) {
        assertThat(accepted.status()).as(accepted.text()).isEqualTo(202);
        return await().atMost(PATIENCE)
                .until(() -> get(accepted.header("Location")), operation -> operation.hasNonNull("endedAt"));
    }

    public void succeed(Answer accepted) {
        JsonNode operation = outcome(accepted);
        assertThat(operation.path("state").asString()).as(operation.toString()).isEqualTo("SUCCEEDED");
    }

    /** Reads the stream until an event has the text, and returns all up to there. */
    public List<JsonNode> eventsUpTo(String text) {
        try (Stream<String> lines = http.sendAsync(request("events").build(), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body()) {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            List<JsonNode> events = new ArrayList<>();
            boolean found = lines.takeWhile(line -> System.nanoTime() < deadline)
                    .filter(line -> line.startsWith("data:"))
                    .peek(line -> events.add(JsonMapper.shared().readTree(line.substring("data:".length()))))
                    .anyMatch(line -> line.contains(text));
            assertThat(found).as("'%s' among %s", text, events).isTrue();
            return events;
        }
    }
}
