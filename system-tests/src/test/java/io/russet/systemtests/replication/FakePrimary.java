package io.russet.systemtests.replication;

import io.russet.protocol.client.RespDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicInteger;

/** Answers a replica's handshake, sends it the given bytes as a full sync, and hangs up. */
final class FakePrimary implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final AtomicInteger syncs = new AtomicInteger();
    private final byte[] payload;

    FakePrimary(byte[] payload) throws IOException {
        this.payload = payload.clone();
        Thread thread = new Thread(this::serve, "fake-primary");
        thread.setDaemon(true);
        thread.start();
    }

    int port() {
        return listener.getLocalPort();
    }

    /** A second sync shows that the replica has given up the first. */
    int syncs() {
        return syncs.get();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void serve() {
        while (!listener.isClosed()) {
            try (Socket socket = listener.accept()) {
                RespDecoder requests = new RespDecoder(socket.getInputStream());
                OutputStream out = socket.getOutputStream();
                while (!requests.read().items().get(0).text().equals("PSYNC")) {
                    out.write("+OK\r\n".getBytes(StandardCharsets.US_ASCII));
                }
                syncs.incrementAndGet();
                out.write(("+FULLRESYNC " + "a".repeat(40) + " 0\r\n").getBytes(StandardCharsets.US_ASCII));
                out.write(payload);
                socket.shutdownOutput();
                socket.getInputStream().readAllBytes();
            } catch (IOException e) {
                // The replica has hung up, or the test is over.
            }
        }
    }
}
