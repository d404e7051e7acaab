package io.russet.systemtests.sentinel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.client.RespDecoder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Answers PING as a node does, INFO with a given text, and all else with an error. */
final class FakeNode implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final String info;

    FakeNode(String info) throws IOException {
        this.info = info;
        threads.submit(() -> {
            while (true) {
                Socket socket = listener.accept();
                threads.submit(() -> serve(socket));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** Connections end with their clients. */
    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }

    private Void serve(Socket socket) throws IOException {
        try (socket) {
            RespDecoder requests = new RespDecoder(socket.getInputStream());
            while (true) {
                String reply = switch (requests.read().items().get(0).text().toUpperCase(Locale.ROOT)) {
                    case "PING" -> "+PONG";
                    case "INFO" -> "$" + info.length() + "\r\n" + info;
                    default -> "-ERR unknown command";
                };
                socket.getOutputStream().write((reply + "\r\n").getBytes(ISO_8859_1));
            }
        }
    }
}
