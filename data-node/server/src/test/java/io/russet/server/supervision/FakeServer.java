package io.russet.server.supervision;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespDecoder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** A primary or a Sentinel on loopback, whose replies the test gives in RESP. A null reply is silence. */
final class FakeServer implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final Map<String, Optional<String>> replies = new ConcurrentHashMap<>();

    FakeServer() throws IOException {
        inBackground(() -> {
            while (true) {
                Socket socket = listener.accept();
                sockets.add(socket);
                inBackground(() -> serve(socket));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    String address() {
        return "127.0.0.1:" + port();
    }

    /** Sets the reply to the requests that begin so. Any other gets OK. */
    FakeServer on(String start, String reply) {
        replies.put(start, Optional.ofNullable(reply));
        return this;
    }

    long count(String start) {
        return requests.stream().filter(request -> request.startsWith(start)).count();
    }

    void hangUp() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        hangUp();
    }

    static String bulk(String text) {
        return "$" + text.length() + "\r\n" + text + "\r\n";
    }

    private void serve(Socket socket) throws IOException {
        RespDecoder decoder = new RespDecoder(socket.getInputStream());
        while (true) {
            String request = decoder.read().items().stream().map(Resp::text).collect(Collectors.joining(" "));
            Optional<String> reply = replies.entrySet().stream()
                    .filter(entry -> request.startsWith(entry.getKey()))
                    .map(Map.Entry::getValue)
                    .findFirst()
                    .orElse(request.startsWith("REPLCONF ACK") ? Optional.empty() : Optional.of("+OK\r\n"));
            requests.add(request);
            socket.getOutputStream().write(reply.orElse("").getBytes(ISO_8859_1));
        }
    }

    private static void inBackground(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException e) {
                // The node has hung up, or the test is over.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private interface Work {
        void run() throws IOException;
    }
}
