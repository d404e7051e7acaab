package io.russet.server.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespDecoder;
import io.russet.protocol.resp.RequestReader;
import io.russet.server.client.Client;
import io.russet.server.client.Link;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;

/** A connection to a {@link TestNode}. Requests are inline lines; replies are shown as on the wire, with spaces for line ends. */
final class TestClient implements Link {
    boolean closed;

    /** While set, replies count as unsent. */
    boolean stalled;

    private final TestNode node;
    private final InetSocketAddress address;
    private final RequestReader reader = new RequestReader();
    private final ByteArrayOutputStream received = new ByteArrayOutputStream();
    private final Client client;
    private boolean busy;

    TestClient(TestNode node, String host) {
        this.node = node;
        address = new InetSocketAddress(host, 1);
        client = node.engine.connect(this, reader.batch());
        node.advanceMs(0);
    }

    String call(String... lines) {
        send(lines);
        return replies();
    }

    Resp parsed(String line) {
        send(line);
        try {
            return new RespDecoder(new ByteArrayInputStream(take())).read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void send(String... lines) {
        sendRaw((String.join("\r\n", lines) + "\r\n").getBytes(ISO_8859_1));
    }

    void sendRaw(byte[] bytes) {
        int offset = reader.extend(bytes.length);
        System.arraycopy(bytes, 0, reader.buffer(), offset, bytes.length);
        pump();
        node.advanceMs(0);
    }

    String replies() {
        return new String(take(), ISO_8859_1).replace("\r\n", " ").strip();
    }

    private byte[] take() {
        byte[] bytes = received.toByteArray();
        received.reset();
        return bytes;
    }

    private void pump() {
        if (!busy && reader.parse(Integer.MAX_VALUE, node.engine.isSignedIn(client))) {
            busy = true;
            node.engine.submit(client);
        }
    }

    @Override
    public InetSocketAddress remoteAddress() {
        return address;
    }

    @Override
    public InetSocketAddress localAddress() {
        return address;
    }

    @Override
    public int descriptor() {
        return -1;
    }

    @Override
    public void write(byte[] bytes, int length, boolean flush) {
        received.write(bytes, 0, length);
    }

    @Override
    public long unsentBytes() {
        return stalled ? received.size() : 0;
    }

    @Override
    public boolean isAlive() {
        return !closed;
    }

    @Override
    public int inputBytes() {
        return reader.capacity();
    }

    @Override
    public int usedInputBytes() {
        return reader.bufferedBytes();
    }

    @Override
    public boolean takeActivity() {
        return false;
    }

    @Override
    public void trim() {
        if (!busy) {
            reader.trim();
        }
    }

    @Override
    public void batchDone() {
        busy = false;
        reader.recycle();
        node.soon(this::pump);
    }

    @Override
    public void batchParked() {}

    @Override
    public void closeWhenSent() {
        close();
    }

    @Override
    public void close() {
        closed = true;
        node.soon(() -> node.engine.disconnect(client));
    }
}
