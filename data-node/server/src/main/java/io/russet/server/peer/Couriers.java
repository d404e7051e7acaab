package io.russet.server.peer;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.CommandError;
import io.russet.server.system.Clock;
import io.russet.server.system.Workers;
import io.russet.server.tls.Tls;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes commands to other nodes and collects the replies, each delivery on a worker. A connection is kept for the next. */
public final class Couriers {
    private static final int MAX_KEPT = 64;
    private static final long KEPT_NANOS = 10_000_000_000L;

    private final Workers workers;
    private final Clock clock;
    private final Tls tls;
    private final Map<Address, Kept> kept = new LinkedHashMap<>();

    /** The port is as the user gave it, and may be none. */
    public record Address(String host, long port) {}

    /** Which of the commands after the preamble succeeded, and the first thing that went wrong. */
    public record Outcome(BitSet accepted, @Nullable CommandError error) {}

    private record Kept(Peer peer, AtomicLong timeoutMs, long sinceNanos) {}

    public Couriers(Workers workers, Clock clock, Tls tls) {
        this.tls = tls;
        this.workers = workers;
        this.clock = clock;
    }

    /**
     * The first {@code preamble} commands must succeed before the rest are sent. Each reply is one line. The listener
     * hears on the worker, at the latest when nothing has moved for the timeout.
     */
    public void deliver(
            Address address, List<List<Bytes>> commands, int preamble, long timeoutMs, Consumer<Outcome> listener) {
        workers.start("courier", () -> {
            Delivery delivery = new Delivery(address, Math.min(timeoutMs, Integer.MAX_VALUE));
            try {
                delivery.run(commands.subList(0, preamble), commands.subList(preamble, commands.size()));
            } finally {
                listener.accept(new Outcome(delivery.accepted, delivery.error));
            }
        });
    }

    public synchronized int keptConnections() {
        return kept.size();
    }

    /** Closes the connections that have not been used for ten seconds, or all. */
    public synchronized void closeIdle(boolean all) {
        kept.values().removeIf(connection -> {
            boolean idle = all || clock.nanos() - connection.sinceNanos > KEPT_NANOS;
            if (idle) {
                connection.peer.close();
            }
            return idle;
        });
    }

    private synchronized @Nullable Kept take(Address address) {
        return kept.remove(address);
    }

    private synchronized void keep(Address address, Kept connection) {
        if (kept.size() >= MAX_KEPT || kept.putIfAbsent(address, connection) != null) {
            connection.peer.close();
        }
    }

    private final class Delivery {
        final BitSet accepted = new BitSet();

        @Nullable
        CommandError error = CommandError.coded("IOERR", "error or timeout connecting to the client");

        private final Address address;
        private final long timeoutMs;

        Delivery(Address address, long timeoutMs) {
            this.address = address;
            this.timeoutMs = timeoutMs;
        }

        void run(List<List<Bytes>> preamble, List<List<Bytes>> commands) {
            Kept connection = take(address);
            try {
                // One that was kept may have been closed since. The preamble finds that out, and does no harm twice.
                if (connection == null || !greets(connection, preamble)) {
                    connection = connect();
                    greet(connection, preamble);
                }
                if (error == null) {
                    exchange(connection.peer, commands);
                }
                keep(address, new Kept(connection.peer, connection.timeoutMs, clock.nanos()));
            } catch (IOException | OutOfMemoryError e) {
                if (connection != null) {
                    connection.peer.close();
                    error = error != null && error.text().startsWith("ERR")
                            ? error
                            : CommandError.coded("IOERR", "error or timeout reading to target instance");
                }
            }
        }

        private Kept connect() throws IOException {
            if (address.port < 1 || address.port > 65_535) {
                throw new IOException("no such port");
            }
            AtomicLong timeout = new AtomicLong(timeoutMs);
            return new Kept(Peer.connectToTarget(address.host, (int) address.port, timeout::intValue, tls), timeout, 0);
        }

        private boolean greets(Kept connection, List<List<Bytes>> preamble) throws IOException {
            try {
                greet(connection, preamble);
                return true;
            } catch (SocketTimeoutException e) {
                throw e;
            } catch (IOException e) {
                connection.peer.close();
                return false;
            }
        }

        private void greet(Kept connection, List<List<Bytes>> preamble) throws IOException {
            connection.timeoutMs.set(timeoutMs);
            connection.peer.send(preamble);
            error = null;
            for (int i = 0; i < preamble.size(); i++) {
                readReply(connection.peer);
            }
        }

        /** A socket's writes have no timeout, so another worker sends while this one waits for replies. */
        private void exchange(Peer peer, List<List<Bytes>> commands) throws IOException {
            workers.start("courier-send", () -> {
                try {
                    peer.send(commands);
                } catch (IOException e) {
                    peer.close();
                }
            });
            for (int i = 0; i < commands.size(); ) {
                long progress = peer.sendProgress();
                try {
                    accepted.set(i, readReply(peer));
                    i++;
                } catch (SocketTimeoutException e) {
                    if (peer.sendProgress() == progress) {
                        throw e;
                    }
                }
            }
        }

        private boolean readReply(Peer peer) throws IOException {
            String line = peer.readLine();
            if (!line.startsWith("+") && error == null) {
                error = CommandError.of("Target instance replied with error: " + line.substring(1));
            }
            return line.startsWith("+");
        }
    }
}
