package io.russet.nodeapi.link;

import static java.util.Objects.requireNonNull;

import io.russet.protocol.client.Addresses;
import io.russet.protocol.client.BulkInput;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** One connection to a node, for one thread. Any other may close it, which ends a call. Every failure is a {@link NodeFailure}. */
public final class Session implements AutoCloseable {
    /** Of the replies to one call. */
    private static final int MAX_REPLY_BYTES = 8 << 20;

    private static final int CONNECT_MS = 5000;
    private static final int SILENCE_MS = 60_000;

    private final String address;
    private final Credentials credentials;
    private final Socket plain = new Socket();
    private @Nullable RespClient client;
    private InputStream raw = InputStream.nullInputStream();
    private long budget;

    /** It connects at its first call. */
    public Session(String address, Credentials credentials) {
        this.address = address;
        this.credentials = credentials;
    }

    public Resp call(Object... words) {
        return checked(words[0], pipeline(Collections.singletonList(words)).get(0));
    }

    /** Errors are among the replies. */
    public List<Resp> pipeline(List<Object[]> commands) {
        return exchange(open -> {
            commands.forEach(open::send);
            open.flush();
            budget = MAX_REPLY_BYTES;
            return commands.stream().map(command -> open.read()).toList();
        });
    }

    public static Resp checked(Object command, Resp reply) {
        if (reply.isError()) {
            throw NodeFailure.refusal(command.toString(), reply.text());
        }
        return reply;
    }

    /** For a command whose answer is not RESP. The session is good for nothing else afterwards. */
    public InputStream stream(Object... words) {
        return exchange(open -> {
            open.send(words).flush();
            return raw;
        });
    }

    public Info info(String section) {
        return new Info(call("INFO", section).text());
    }

    /** In cluster mode too, where there is only database 0. */
    public void select(long database) {
        try {
            call("SELECT", database);
        } catch (NodeFailure e) {
            throw e.blaming("db");
        }
    }

    /** A reply of names and values in turn. */
    public static Map<String, Resp> fields(Resp reply) {
        Map<String, Resp> fields = new LinkedHashMap<>();
        for (int i = 0; i + 1 < reply.items().size(); i += 2) {
            fields.put(reply.items().get(i).text(), reply.items().get(i + 1));
        }
        return fields;
    }

    public boolean isClosed() {
        return plain.isClosed();
    }

    @Override
    public void close() {
        try {
            plain.close();
        } catch (IOException e) {
            // It is closed all the same.
        }
    }

    private <T> T exchange(Function<RespClient, T> work) {
        try {
            return work.apply(client == null ? connect() : client);
        } catch (IOException | UncheckedIOException e) {
            close();
            throw budget < 0
                    ? NodeFailure.because("its answer is longer than " + MAX_REPLY_BYTES + " bytes")
                    : NodeFailure.silence(Reasons.of(
                            e instanceof UncheckedIOException wrapper ? requireNonNull(wrapper.getCause()) : e));
        }
    }

    private RespClient connect() throws IOException {
        InetSocketAddress place = Addresses.parse(address);
        plain.setTcpNoDelay(true);
        plain.setSoTimeout(SILENCE_MS);
        plain.connect(new InetSocketAddress(place.getHostString(), place.getPort()), CONNECT_MS);
        SSLContext tls = credentials.tls();
        Socket socket = tls == null
                ? plain
                : tls.getSocketFactory().createSocket(plain, place.getHostString(), place.getPort(), true);
        raw = socket.getInputStream();
        RespClient made = RespClient.over(socket, new Budgeted());
        client = made;
        if (!credentials.user().isEmpty() || !credentials.password().isEmpty()) {
            try {
                call("AUTH", credentials.user().isEmpty() ? "default" : credentials.user(), credentials.password());
            } catch (NodeFailure e) {
                close();
                throw e;
            }
        }
        return made;
    }

    private final class Budgeted extends BulkInput {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = raw.read(target, offset, length);
            budget -= Math.max(0, count);
            if (budget < 0) {
                throw new IOException("too long");
            }
            return count;
        }
    }
}
