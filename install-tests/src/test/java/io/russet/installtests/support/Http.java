package io.russet.installtests.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Plain GETs. */
public final class Http {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();

    private Http() {}

    /** Fails unless the status is 200. */
    public static String get(String host, int port, String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://" + host + ":" + port + path))
                .timeout(TIMEOUT);
        try {
            HttpResponse<String> response = CLIENT.send(
                    (headers.length == 0 ? request : request.headers(headers)).build(),
                    HttpResponse.BodyHandlers.ofString());
            assertThat(response.statusCode())
                    .as("%s:%d%s: %s", host, port, path, response.body())
                    .isEqualTo(200);
            return response.body();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(host + ":" + port + path + ": " + e, e);
        }
    }

    /** Fails unless the admin API sees so many nodes, and finds nothing wrong. */
    public static void assertAdminIsContent(String host, String password, int nodes) {
        String signIn = "Basic " + Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
        JsonMapper json = JsonMapper.shared();
        assertThat(json.readTree(get(host, 8080, "/api/v1/nodes", "Authorization", signIn)))
                .hasSize(nodes);
        JsonNode diagnosis = json.readTree(get(host, 8080, "/api/v1/diagnosis", "Authorization", signIn));
        assertThat(diagnosis.get("items")).isEmpty();
        assertThat(diagnosis.get("missing")).isEmpty();
    }
}
