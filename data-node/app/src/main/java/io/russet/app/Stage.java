package io.russet.app;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.russet.protocol.client.RespClient;
import io.russet.service.http.HttpSockets;
import io.russet.service.process.Signals;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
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

    /** Has the service run the commands, whose words are split at spaces, and answer its probes and these routes. */
    public void play(NodeService service, List<String> commands, List<String> routes) throws IOException {
        NodeProcess.adoptLibraryLog(service.node());
        service.node().loaded().join();
        try (RespClient client = RespClient.connect(service.node().port())) {
            for (String command : commands) {
                client.call((Object[]) command.split(" ", -1));
            }
        }
        HttpSockets sockets = HttpSockets.bind(List.of(loopback), freePort());
        service.serveHttp(sockets);
        for (String route : Stream.concat(PROBES.stream(), routes.stream()).toList()) {
            try (Socket socket = new Socket(loopback, sockets.port())) {
                socket.getOutputStream().write(("GET " + route + " HTTP/1.0\r\n\r\n").getBytes(US_ASCII));
                socket.getInputStream().readAllBytes();
            }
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
