package io.russet.app;

import io.russet.app.http.HttpSockets;
import io.russet.app.http.NodeApplication;
import io.russet.protocol.client.RespClient;
import io.russet.server.Node;
import io.russet.server.config.Config;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Starts an empty node on a free loopback port and in a directory of its own, has it save and load a few keys and
 * answer its probes, and stops it. The launcher has the JVM record the classes that this loads, and later starts map that record instead of loading
 * them one by one.
 */
public final class Rehearsal {
    private static final List<String> COMMANDS = List.of(
            "PING",
            "SET string " + "value".repeat(10),
            "RPUSH list a",
            "SADD set a",
            "HSET hash a b",
            "ZADD sorted 1 a",
            "INFO",
            "DEBUG RELOAD",
            "CONFIG SET appendonly yes",
            "PING",
            "WAITAOF 1 0 5000");
    private static final List<String> ROUTES = List.of("/actuator/health/readiness", "/actuator/prometheus");

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        String port = Integer.toString(freePort());
        Signals.handle("HUP", () -> {});
        Path directory = Files.createTempDirectory("russet-rehearsal");
        try (Node node = Node.start(Config.load(
                        List.of("--port", port, "--dir", directory.toString(), "--enable-debug-command", "local")));
                RespClient client = RespClient.connect(node.port())) {
            LibraryLog.install(node);
            node.loaded().join();
            for (String command : COMMANDS) {
                client.call((Object[]) command.split(" ", -1));
            }
            node.warmUp();
            probe(node);
        } finally {
            try (Stream<Path> files = Files.walk(directory)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
        System.exit(0);
    }

    private static void probe(Node node) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        HttpSockets sockets = HttpSockets.bind(List.of(loopback), freePort());
        NodeApplication.start(node, sockets);
        for (String route : ROUTES) {
            try (Socket socket = new Socket(loopback, sockets.port())) {
                socket.getOutputStream()
                        .write(("GET " + route + " HTTP/1.0\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
                socket.getInputStream().readAllBytes();
            }
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
