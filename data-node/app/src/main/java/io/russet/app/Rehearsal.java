package io.russet.app;

import io.russet.protocol.client.RespClient;
import io.russet.server.Node;
import io.russet.server.config.Config;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;

/**
 * Starts an empty node on a free loopback port, pings it and stops it. The launcher has the JVM record the classes that
 * this loads, and later starts map that record instead of loading them one by one.
 */
public final class Rehearsal {
    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        String port = Integer.toString(freePort());
        Signals.handle("HUP", () -> {});
        try (Node node = Node.start(Config.load(List.of("--port", port, "--save", "")));
                RespClient client = RespClient.connect(node.port())) {
            client.call("PING");
        }
        System.exit(0);
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
