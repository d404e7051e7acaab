package io.russet.app;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.RespClient;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What is the node's own. The admin API's tests cover the routes that both serve. */
class NodeRoutesTest {
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private int port;

    @Test
    void everyRouteObeysTheAclUsers(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(directory.resolve("redis.conf"), """
                requirepass word
                enable-protected-configs local
                repl-diskless-sync-delay 0
                user nobody on >word -@all
                user reader on >word ~open:* +@read +@connection
                """);
        try (RunningNode node = new RunningNode(directory, file.toString())) {
            node.awaitHttp();
            port = node.port + 2000;
            try (RespClient client = RespClient.connect(node.port)) {
                client.call("AUTH", "word");
                client.call("MSET", "open:1", "seen", "closed:1", "unseen");
            }

            JsonNode paths = JsonMapper.shared()
                    .readTree(send("default", "GET", "/v3/api-docs", "").body())
                    .path("paths");
            assertThat(paths.propertyNames()).contains("/api/v1/node/backup", "/api/v1/operations/{id}");
            paths.forEachEntry((template, item) -> item.propertyNames().forEach(method -> {
                String path = template.replaceAll("\\{\\w+}", "1");
                assertThat(send("", method.toUpperCase(), path, "").statusCode())
                        .as(path)
                        .isEqualTo(401);
                assertThat(send("nobody", method.toUpperCase(), path, "").statusCode())
                        .as(path)
                        .isEqualTo(403);
            }));

            assertThat(send("reader", "GET", "/api/v1/node/value?key=open:1", "")
                            .body())
                    .contains("seen");
            assertThat(send("reader", "GET", "/api/v1/node/value?key=closed:1", "")
                            .statusCode())
                    .isEqualTo(403);
            assertThat(send("default", "PUT", "/api/v1/node/config", "{\"dbfilename\":\"other\"}")
                            .statusCode())
                    .isEqualTo(400);
            assertThat(send("default", "PUT", "/api/v1/node/config?persist=true", "{\"hz\":20}")
                            .statusCode())
                    .isEqualTo(204);
            assertThat(file).content().contains("hz 20");
            node.awaitOutput("HTTP PUT /api/v1/node/config hz=20, by default from 127.0.0.1: done");

            String backup = send("default", "GET", "/api/v1/node/backup", "").body();
            String operation = send("default", "PUT", "/api/v1/node/backup?mode=replace", backup)
                    .headers()
                    .firstValue("Location")
                    .orElseThrow();
            await().untilAsserted(() ->
                    assertThat(send("default", "GET", operation, "").body()).contains("SUCCEEDED", "restored 2 keys"));
            assertThat(directory).isDirectoryNotContaining("glob:**/temp-restore*");
        }
    }

    private HttpResponse<String> send(String user, String method, String path, String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body, ISO_8859_1));
        if (!user.isEmpty()) {
            request.header(
                    "Authorization", "Basic " + Base64.getEncoder().encodeToString((user + ":word").getBytes(UTF_8)));
        }
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString(ISO_8859_1))
                .join();
    }
}
