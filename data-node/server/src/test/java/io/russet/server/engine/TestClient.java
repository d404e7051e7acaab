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
public final class TestClient implements Link {
    public boolean closed;

    /** While set, replies count as unsent. */
    public boolean stalled;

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

    public String call(String... lines) {
        send(lines);
        return replies();
    }

    /** Like {@link #call}, for replies that wait for a worker. Time moves meanwhile. */
    public String await(String... lines) {
        send(lines);
        return awaitReplies();
    }

    public String awaitReplies() {
        awaitBatch();
        return replies();
    }

    /** Sends one command, in which {@code byte[]} goes as it is, and waits for its reply. */
    public Resp ask(Object... words) {
        StringBuilder request = new StringBuilder("*" + words.length + "\r\n");
        for (Object word : words) {
            String text = word instanceof byte[] bytes ? new String(bytes, ISO_8859_1) : word.toString();
            request.append("$" + text.length() + "\r\n").append(text).append("\r\n");
        }
        sendRaw(request.toString().getBytes(ISO_8859_1));
        awaitBatch();
        return decoded();
    }

    /** A field of {@code INFO}. */
    public String info(String field) {
        return ask("INFO", "everything")
                .text()
                .lines()
                .filter(line -> line.startsWith(field + ":"))
                .map(line -> line.substring(field.length() + 1))
                .findFirst()
                .orElseThrow();
    }

    /** Moves time on until the field has this value. */
    public void awaitInfo(String field, Object value) {
        node.runUntil(() -> info(field).equals(value.toString()), 20);
    }

    public Resp parsed(String line) {
        send(line);
        return decoded();
    }

    private void awaitBatch() {
        node.runUntil(() -> closed || (!busy && received.size() > 0), 1);
    }

    private Resp decoded() {
        try {
            return new RespDecoder(new ByteArrayInputStream(take())).read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void send(String... lines) {
        deliver(lines);
        node.advanceMs(0);
    }

    /** Like {@link #send}, but the loop's turn does not end. */
    public void deliver(String... lines) {
        deliver((String.join("\r\n", lines) + "\r\n").getBytes(ISO_8859_1));
    }

    void sendRaw(byte[] bytes) {
        deliver(bytes);
        node.advanceMs(0);
    }

    private void deliver(byte[] bytes) {
        int offset = reader.extend(bytes.length);
        System.arraycopy(bytes, 0, reader.buffer(), offset, bytes.length);
        pump();
    }

    public String replies() {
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
