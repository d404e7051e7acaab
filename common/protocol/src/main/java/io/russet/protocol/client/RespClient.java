package io.russet.protocol.client;

import io.russet.protocol.bytes.Bytes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;

/**
 * One blocking connection. One thread may send while another reads.
 *
 * <p>An error reply is a value. A failure of the connection is an {@link UncheckedIOException}, whose cause is a
 * {@code SocketTimeoutException} if no reply came in time and an {@code EOFException} if the server hung up.
 */
public final class RespClient implements AutoCloseable {
    public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

    private final Socket socket;
    private final OutputStream out;
    private final RespDecoder decoder;

    private RespClient(Socket socket) throws IOException {
        this(socket, socket.getInputStream());
    }

    private RespClient(Socket socket, InputStream in) throws IOException {
        this.socket = socket;
        this.out = new BufferedOutputStream(socket.getOutputStream());
        this.decoder = new RespDecoder(in);
    }

    /** Connects to a loopback port. */
    public static RespClient connect(int port) {
        return connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), DEFAULT_TIMEOUT);
    }

    /** The timeout bounds connecting, and then each wait for bytes. Writes have none. */
    public static RespClient connect(InetSocketAddress address, Duration timeout) {
        Socket socket = new Socket();
        try {
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(millis(timeout));
            socket.connect(address, millis(timeout));
            return new RespClient(socket);
        } catch (IOException e) {
            try {
                socket.close();
            } catch (IOException suppressed) {
                e.addSuppressed(suppressed);
            }
            throw new UncheckedIOException("cannot connect to " + address + ": " + e.getMessage(), e);
        }
    }

    /** Takes over a socket that is connected, and perhaps speaks TLS. */
    public static RespClient over(Socket socket) throws IOException {
        return new RespClient(socket);
    }

    /** Like {@link #over(Socket)}, but reads the socket through a stream of the caller's. */
    public static RespClient over(Socket socket, InputStream in) throws IOException {
        return new RespClient(socket, in);
    }

    /** Changes how long {@link #read} waits for bytes. */
    public RespClient timeout(Duration timeout) {
        return perform(() -> socket.setSoTimeout(millis(timeout)));
    }

    /** Sends a command and returns the next value. */
    public Resp call(Object... arguments) {
        return send(arguments).flush().read();
    }

    /** Buffers a command. {@code byte[]} and {@link Bytes} go as they are, anything else as its text in UTF-8. */
    public RespClient send(Object... arguments) {
        return perform(() -> {
            header('*', arguments.length);
            for (Object argument : arguments) {
                Bytes bytes = bytesOf(argument);
                header('$', bytes.length());
                out.write(bytes.array(), bytes.offset(), bytes.length());
                endOfLine();
            }
        });
    }

    /** Buffers bytes that need not be RESP. */
    public RespClient sendRaw(byte[] bytes) {
        return perform(() -> out.write(bytes));
    }

    public RespClient flush() {
        return perform(out::flush);
    }

    /** Waits for the next reply or push. Does not flush. */
    public Resp read() {
        try {
            return decoder.read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Drops whatever was not flushed. */
    @Override
    public void close() {
        perform(socket::close);
    }

    private void header(char type, int count) throws IOException {
        out.write(type);
        out.write(Bytes.latin1(Integer.toString(count)).array());
        endOfLine();
    }

    private void endOfLine() throws IOException {
        out.write('\r');
        out.write('\n');
    }

    private RespClient perform(SocketAction action) {
        try {
            action.run();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Bytes bytesOf(Object argument) {
        if (argument instanceof Bytes bytes) {
            return bytes;
        }
        return argument instanceof byte[] array ? Bytes.wrap(array) : Bytes.utf8(argument.toString());
    }

    /** At least 1, because a socket takes 0 to mean for ever. */
    private static int millis(Duration timeout) {
        return (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE));
    }

    private interface SocketAction {
        void run() throws IOException;
    }
}
