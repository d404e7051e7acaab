package io.russet.coordinator.nodes;

import static java.util.Objects.requireNonNull;

import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.timelimiter.TimeLimiter;
import io.russet.coordinator.model.Refusal;
import io.russet.protocol.client.Addresses;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.protocol.client.View;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * The calls to one address, over one connection. Each has a time limit, a question is asked again after a broken connection, and a node that
 * keeps failing is not called for a while. Any failure is a {@link Refusal}.
 */
public final class NodeClient {
    private final String address;
    private final NodeClients owner;
    private final CircuitBreaker breaker;
    private final Retry retry;
    private volatile @Nullable Socket socket;
    private volatile @Nullable RespClient connection;

    NodeClient(String address, NodeClients owner, CircuitBreaker breaker, Retry retry) {
        this.address = address;
        this.owner = owner;
        this.breaker = breaker;
        this.retry = retry;
    }

    public String address() {
        return address;
    }

    /** For a command that changes nothing. */
    public Resp ask(Object... words) {
        return askAll(Collections.singletonList(words), owner.access.timeout()).get(0);
    }

    /** As one pipeline. */
    public List<Resp> askAll(List<Object[]> commands, Duration limit) {
        List<Resp> replies = guarded(Retry.decorateCallable(retry, attempt(commands, limit)));
        for (int i = 0; i < replies.size(); i++) {
            checked(replies.get(i), commands.get(i));
        }
        return replies;
    }

    /** For a command that changes something. It is sent only once. */
    public void order(Object... words) {
        orderWithin(owner.access.timeout(), words);
    }

    public void orderWithin(Duration limit, Object... words) {
        checked(guarded(attempt(Collections.singletonList(words), limit)).get(0), words);
    }

    /** Like {@link #order}, but an error that holds this text is as good as success. */
    public void orderUnless(String harmless, Object... words) {
        Resp reply = guarded(attempt(Collections.singletonList(words), owner.access.timeout()))
                .get(0);
        if (!reply.isError() || !reply.text().contains(harmless)) {
            checked(reply, words);
        }
    }

    public Info info(String section) {
        return new Info(ask("INFO", section).text());
    }

    public boolean serves() {
        return new Info(ask("CLUSTER", "INFO").text()).saysClusterIsUp();
    }

    public View view() {
        try {
            return View.parse(ask("CLUSTER", "NODES").text());
        } catch (IllegalArgumentException e) {
            throw new Refusal(Refusal.Code.NODE_FAILED, address + ": " + e.getMessage());
        }
    }

    public boolean isConnected() {
        return connection != null;
    }

    boolean isShunned() {
        return breaker.getState() == CircuitBreaker.State.OPEN;
    }

    void disconnect() {
        Socket current = socket;
        connection = null;
        try {
            if (current != null) {
                current.close();
            }
        } catch (IOException e) {
            // It is closed all the same.
        }
    }

    private void checked(Resp reply, Object[] words) {
        if (reply.isError()) {
            String command = words[0] + (words[0].equals("CLUSTER") ? " " + words[1] : "");
            // An error for an unknown command quotes its arguments, which can hold a password.
            throw new Refusal(
                    Refusal.Code.NODE_FAILED,
                    address + " answered " + command + " with " + reply.text().split(", with args", 2)[0]);
        }
    }

    private synchronized List<Resp> guarded(Callable<List<Resp>> call) {
        try {
            return call.call();
        } catch (Refusal e) {
            throw e;
        } catch (Exception e) {
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            owner.failures.increment();
            String reason = e instanceof CallNotPermittedException
                    ? "its last calls have failed"
                    : e instanceof TimeoutException ? "it took too long" : e.getMessage();
            throw new Refusal(Refusal.Code.NODE_FAILED, address + " does not answer: " + reason);
        }
    }

    private Callable<List<Resp>> attempt(List<Object[]> commands, Duration limit) {
        return CircuitBreaker.decorateCallable(breaker, () -> {
            try {
                RespClient open = connection == null ? connect() : requireNonNull(connection);
                return exchange(open, commands, limit);
            } catch (Exception e) {
                disconnect();
                throw e;
            }
        });
    }

    private RespClient connect() throws Exception {
        Access access = owner.access;
        Socket plain = new Socket();
        socket = plain;
        RespClient made = within(access.timeout(), () -> open(plain, access));
        Greeter greeter = words -> {
            try {
                Resp reply = exchange(made, Collections.singletonList(words), access.timeout())
                        .get(0);
                checked(reply, words);
                return reply;
            } catch (RuntimeException e) {
                throw e;
            } catch (Exception e) {
                throw new UncheckedIOException(new IOException(String.valueOf(e.getMessage()), e));
            }
        };
        if (!access.password().isEmpty()) {
            greeter.call(
                    access.user().isEmpty()
                            ? new Object[] {"AUTH", access.password()}
                            : new Object[] {"AUTH", access.user(), access.password()});
        }
        owner.greeting.accept(greeter);
        connection = made;
        return made;
    }

    private RespClient open(Socket plain, Access access) throws IOException {
        InetSocketAddress place = Addresses.parse(address);
        plain.setTcpNoDelay(true);
        plain.connect(new InetSocketAddress(place.getHostString(), place.getPort()));
        SSLContext tls = access.tls();
        return RespClient.over(
                tls == null
                        ? plain
                        : tls.getSocketFactory().createSocket(plain, place.getHostString(), place.getPort(), true));
    }

    private List<Resp> exchange(RespClient open, List<Object[]> commands, Duration limit) throws Exception {
        owner.calls.increment();
        return within(limit, () -> {
            commands.forEach(open::send);
            open.flush();
            return commands.stream().map(command -> open.read()).toList();
        });
    }

    /** The work is ended by closing the socket. */
    private <T> T within(Duration limit, Callable<T> work) throws Exception {
        return TimeLimiter.of(limit).executeFutureSupplier(() -> owner.threads.submit(work));
    }
}
