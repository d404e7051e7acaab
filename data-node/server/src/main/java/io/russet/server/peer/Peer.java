package io.russet.server.peer;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.BulkInput;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.config.Config;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.tls.Tls;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/**
 * A blocking connection to another node. One worker connects and reads; any may send; anyone may close it, which ends a
 * wait. Reads give up after the timeout.
 */
public final class Peer implements Closeable {
    private static final int MAX_LINE_BYTES = 64 * 1024;
    private static final int LINE_BUFFER_BYTES = 512;
    private static final int MAX_WAIT_SLICE_MS = 1000;

    /** Closing this one never waits, as closing the one that speaks TLS may. */
    private final Socket socket = new Socket();

    private volatile Socket stream = socket;
    private final IntSupplier timeoutMs;
    private final InputStream in = new BufferedInputStream(new Input(), LINE_BUFFER_BYTES);
    private final AtomicLong receivedBytes = new AtomicLong();
    private final AtomicLong sentPieces = new AtomicLong();

    /** The timeout is asked for each second of a wait, so that a new setting takes effect. */
    public Peer(IntSupplier timeoutMs) {
        this.timeoutMs = timeoutMs;
    }

    /** To a primary. {@code source} is an address to connect from, or empty. */
    public static Peer connect(
            String host, int port, String source, IntSupplier timeoutMs, Tls tls, Consumer<Peer> made)
            throws IOException {
        return open(
                host,
                port,
                source,
                timeoutMs,
                socket -> tls.secureIf(SecurityDirectives.TLS_REPLICATION, socket, host),
                made);
    }

    /** For {@code MIGRATE}, which as in Redis speaks TLS under {@code tls-cluster}. */
    static Peer connectToTarget(String host, int port, IntSupplier timeoutMs, Tls tls) throws IOException {
        return open(
                host,
                port,
                "",
                timeoutMs,
                socket -> tls.secureIf(SecurityDirectives.TLS_CLUSTER, socket, host),
                peer -> {});
    }

    /** Resolves the name anew, and tries its addresses in turn. */
    private static Peer open(
            String host, int port, String source, IntSupplier timeoutMs, Securer securer, Consumer<Peer> made)
            throws IOException {
        IOException failure = new UnknownHostException(host);
        for (InetAddress address : InetAddress.getAllByName(host)) {
            Peer peer = new Peer(timeoutMs);
            made.accept(peer);
            try {
                if (!source.isEmpty()) {
                    peer.socket.bind(new InetSocketAddress(source, 0));
                }
                peer.socket.connect(new InetSocketAddress(address, port), timeoutMs.getAsInt());
                peer.socket.setTcpNoDelay(true);
                peer.socket.setKeepAlive(true);
                peer.socket.setSoTimeout(timeoutMs.getAsInt());
                peer.stream = securer.secure(peer.socket);
                return peer;
            } catch (IOException e) {
                peer.close();
                failure = e;
            }
        }
        throw failure;
    }

    public InetSocketAddress remoteAddress() {
        return new InetSocketAddress(socket.getInetAddress(), socket.getPort());
    }

    public InetSocketAddress localAddress() {
        return new InetSocketAddress(socket.getLocalAddress(), socket.getLocalPort());
    }

    public InputStream input() {
        return in;
    }

    /** The bytes that have arrived since this was last asked. */
    public long takeReceivedBytes() {
        return receivedBytes.getAndSet(0);
    }

    /** Grows while bytes are leaving, so that a watcher can tell a stuck send from a long one. */
    public long sendProgress() {
        return sentPieces.get();
    }

    /** Words are binary strings. */
    public void send(String... words) throws IOException {
        send(List.of(Arrays.stream(words).map(Bytes::latin1).toList()));
    }

    public synchronized void send(List<List<Bytes>> commands) throws IOException {
        OutputStream out = stream.getOutputStream();
        ReplyWriter.Outlet outlet = (bytes, length) -> {
            try {
                out.write(bytes, 0, length);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            sentPieces.incrementAndGet();
        };
        ReplyWriter writer = new ReplyWriter(outlet);
        try {
            commands.forEach(writer::bulks);
            writer.drainTo(outlet);
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    /** Bytes that are commands already. */
    public synchronized void send(byte[] bytes, int length) throws IOException {
        stream.getOutputStream().write(bytes, 0, length);
    }

    /** As {@code masteruser} with {@code masterauth} if that is set, or else by {@code password-dir}. */
    public void signIn(Config config) throws IOException {
        List<String> credentials = config.credentials(
                config.get(ReplicationDirectives.MASTERUSER), config.get(ReplicationDirectives.MASTERAUTH));
        if (credentials.isEmpty()) {
            return;
        }
        String password = credentials.get(credentials.size() - 1);
        send(Stream.concat(Stream.of("AUTH"), credentials.stream()).toArray(String[]::new));
        String reply = readLine();
        if (!reply.startsWith("+")) {
            // An error for an unknown command would quote the password, or the start of it.
            throw new IOException("it answered AUTH with " + reply.split(", with args", 2)[0].replace(password, "..."));
        }
    }

    /** An empty line, which shows that this node lives and is no command. */
    public synchronized void sendKeepalive() throws IOException {
        stream.getOutputStream().write('\n');
    }

    /** The next line that is not empty, without its end. */
    public String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        while (true) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException("the connection was closed");
            } else if (next == '\n' && !line.isEmpty()) {
                return line.toString();
            } else if (line.length() == MAX_LINE_BYTES) {
                throw new IOException("a reply is longer than " + MAX_LINE_BYTES + " bytes");
            } else if (next != '\n' && next != '\r') {
                line.append((char) next);
            }
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            // It is closed all the same.
        }
    }

    private interface Securer {
        Socket secure(Socket connected) throws IOException;
    }

    private final class Input extends BulkInput {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            for (int waitedMs = 0; ; ) {
                int leftMs = timeoutMs.getAsInt() - waitedMs;
                int sliceMs = Math.max(1, Math.min(leftMs, MAX_WAIT_SLICE_MS));
                socket.setSoTimeout(sliceMs);
                try {
                    int count = stream.getInputStream().read(target, offset, length);
                    receivedBytes.addAndGet(Math.max(0, count));
                    return count;
                } catch (SocketTimeoutException e) {
                    if (sliceMs >= leftMs) {
                        throw e;
                    }
                    waitedMs += sliceMs;
                }
            }
        }
    }
}
