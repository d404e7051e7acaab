package io.russet.sentinel.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.sentinel.Sentinel;
import io.russet.server.Node;
import io.russet.server.config.Config;
import io.russet.service.http.HttpSockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A Sentinel with its HTTP port, in this JVM and on free loopback ports. */
public final class Served implements AutoCloseable {
    final Sentinel sentinel;
    final int httpPort;
    private final Runnable stopHttp;

    Served(Path directory, String configuration) throws IOException {
        Path file = Files.writeString(
                directory.resolve("sentinel.conf"),
                "bind 127.0.0.1\nloglevel nothing\nport " + freePort() + "\n" + configuration);
        sentinel = Sentinel.start(List.of(file.toString()));
        httpPort = freePort();
        stopHttp = new SentinelService(sentinel, Optional.empty())
                .serveHttp(HttpSockets.bind(sentinel.node().addresses(), httpPort));
    }

    static Node node(Path directory, String... options) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "--port",
                "" + freePort(),
                "--dir",
                Files.createTempDirectory(directory, "node").toString()));
        arguments.addAll(List.of("--loglevel", "nothing", "--save", "", "--repl-diskless-sync-delay", "0"));
        arguments.addAll(List.of(options));
        Node node = Node.start(Config.load(arguments));
        node.loaded().join();
        return node;
    }

    /** The lines for a group that has this Sentinel alone, and never had another. */
    static String group(String name, int port, int quorum) {
        return """
                sentinel monitor %1$s 127.0.0.1 %2$d %3$d
                sentinel down-after-milliseconds %1$s 2000
                sentinel leader-epoch %1$s 0
                """.formatted(name, port, quorum);
    }

    static String basic(String userAndPassword) {
        return "Authorization: Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    Resp call(Object... command) {
        try (RespClient client = RespClient.connect(sentinel.node().port())) {
            return client.call(command);
        }
    }

    /** Sends a request such as {@code GET /path}. Java's own client would not send every {@code Host}. */
    Reply send(String request, String... headers) throws IOException {
        return sendWithBody(request, "", headers);
    }

    Reply sendWithBody(String request, String body, String... headers) throws IOException {
        List<String> lines = new ArrayList<>(List.of(request + " HTTP/1.0", "Content-Length: " + body.length()));
        lines.addAll(List.of(headers));
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), httpPort)) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n" + body).getBytes(UTF_8));
            String[] parts = new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            return new Reply(parts[0].lines().toList(), parts[1]);
        }
    }

    JsonNode get(String path) throws IOException {
        Reply reply = send("GET " + path);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return reply.json();
    }

    @Override
    public void close() {
        stopHttp.run();
        sentinel.close();
    }

    record Reply(List<String> head, String body) {
        int status() {
            return Integer.parseInt(head.get(0).split(" ")[1]);
        }

        String header(String name) {
            return head.stream()
                    .filter(line -> line.regionMatches(true, 0, name + ": ", 0, name.length() + 2))
                    .map(line -> line.substring(name.length() + 2))
                    .findFirst()
                    .orElse(null);
        }

        JsonNode json() {
            return JsonMapper.shared().readTree(body);
        }

        /** Checks that it is an RFC 9457 problem with this status. */
        JsonNode problem(int status) {
            assertThat(status()).as(body).isEqualTo(status);
            assertThat(header("Content-Type")).isEqualTo("application/problem+json");
            assertThat(json().path("status").asInt()).isEqualTo(status);
            assertThat(json().path("detail").asString()).isNotBlank();
            return json();
        }
    }
}
