package io.russet.service.process;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a service is rehearsed: free loopback ports, and a directory that is removed afterwards. The launcher has the JVM
 * record the classes that a rehearsal loads, and later starts map that record instead of loading them one by one.
 */
public final class Stage implements AutoCloseable {
    private static final List<String> PROBES = List.of("/actuator/health/readiness", "/actuator/prometheus");

    private final InetAddress loopback = InetAddress.getLoopbackAddress();
    private final Path directory = Files.createTempDirectory("russet-rehearsal");

    public Stage() throws IOException {
        Signals.handle("HUP", () -> {});
    }

    public Path directory() {
        return directory;
    }

    public int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, loopback)) {
            return socket.getLocalPort();
        }
    }

    /** Has the service on this port answer its probes, and then these routes. */
    public void visit(int port, List<String> routes) throws IOException {
        for (String route : Stream.concat(PROBES.stream(), routes.stream()).toList()) {
            request(port, "GET " + route + " HTTP/1.0\r\n\r\n");
        }
    }

    /** As the user admin. */
    public void request(int port, String password, String method, String route, String json) throws IOException {
        String credentials = Base64.getEncoder().encodeToString(("admin:" + password).getBytes(US_ASCII));
        request(
                port,
                String.join(
                        "\r\n",
                        method + " " + route + " HTTP/1.0",
                        "Authorization: Basic " + credentials,
                        "Content-Length: " + json.length(),
                        "",
                        json));
    }

    private void request(int port, String text) throws IOException {
        try (Socket socket = new Socket(loopback, port)) {
            socket.getOutputStream().write(text.getBytes(US_ASCII));
            socket.getInputStream().readAllBytes();
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
