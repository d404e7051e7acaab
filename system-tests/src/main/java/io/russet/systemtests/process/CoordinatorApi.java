package io.russet.systemtests.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls to the routes of a coordinator on loopback. */
public class CoordinatorApi {
    public static final String PASSWORD = "of-the-tests";

    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final int port;

    /** A reply's status and body. */
    public record Reply(int status, String text) {
        public JsonNode json() {
            return JsonMapper.shared().readTree(text);
        }
    }

    public CoordinatorApi(int port) {
        this.port = port;
    }

    public final int port() {
        return port;
    }

    public final Reply call(String method, String path, String body) {
        return callAs("admin:" + PASSWORD, method, path, body.getBytes(UTF_8));
    }

    public final Reply callAs(String credentials, String method, String path, byte[] body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .timeout(TIMEOUT)
                .build();
        try {
            HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
            return new Reply(response.statusCode(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    public final JsonNode cluster() {
        return call("GET", "/api/v1/cluster", "").json();
    }

    /** States the shape, and returns the operation's id. */
    public final String reshape(String shape) {
        Reply reply = call("PUT", "/api/v1/cluster", shape);
        if (reply.status != 202) {
            throw new IllegalStateException("the shape was refused: " + reply.text);
        }
        return reply.json().path("id").asString();
    }

    public final JsonNode operation(String id) {
        return call("GET", "/api/v1/operations/" + id, "").json();
    }

    /** Waits for its end, and throws unless that is a success. */
    public final JsonNode awaitSuccess(String id) {
        Polling.untilClear("the operation to end", () -> {
            JsonNode operation = operation(id);
            return Polling.unless(
                    operation.hasNonNull("endedAt"), operation.path("step").asString(""));
        });
        JsonNode operation = operation(id);
        if (!operation.path("state").asString().equals("SUCCEEDED")) {
            throw new IllegalStateException("the operation has not succeeded: " + operation);
        }
        return operation;
    }
}
