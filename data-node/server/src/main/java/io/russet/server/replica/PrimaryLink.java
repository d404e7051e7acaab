package io.russet.server.replica;

import io.russet.protocol.resp.UnitReader;
import io.russet.server.client.ReplayLink;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.loading.RdbLoad;
import io.russet.server.peer.Peer;
import io.russet.server.system.Workers;
import io.russet.server.tls.Tls;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows one primary until it is cancelled: connects, syncs, reads the stream, and starts again when any of that fails.
 * A worker does the waiting and parsing, and the command thread does all that touches the node.
 */
public final class PrimaryLink {
    private static final long FIRST_RETRY_NANOS = 50_000_000;
    private static final long MAX_RETRY_NANOS = 1_000_000_000;

    /** After a snapshot or a command that this node cannot take, trying again soon would only load the primary. */
    private static final long MAX_REFUSED_RETRY_NANOS = 30_000_000_000L;

    private static final long PAUSED_NANOS = 1_000_000;

    /** How far the link has got. In lower case these are the words of {@code ROLE}. */
    public enum State {
        CONNECT,
        CONNECTING,
        HANDSHAKE,
        SYNC,
        CONNECTED
    }

    private final String host;
    private final int port;
    private final Config config;
    private final Io io;
    private final Tls tls;
    private final SnapshotReceiver receiver;
    private final Follower follower;
    private volatile State state = State.CONNECT;
    private volatile @Nullable Peer peer;
    private volatile @Nullable Thread thread;
    private volatile boolean cancelled;
    private volatile boolean hurried;

    /** The connection on which the primary has yet to say its first word. */
    private volatile @Nullable Peer unanswered;

    /** Why the command thread has closed the connection. */
    private volatile @Nullable String dropReason;

    // These belong to the command thread.
    private @Nullable Peer timed;
    private long timedSinceMs;

    // These belong to the worker.
    private long retryNanos = FIRST_RETRY_NANOS;
    private boolean tookSnapshot;
    private String lastFailure = "";

    PrimaryLink(String host, int port, Config config, Io io, Tls tls, SnapshotReceiver receiver, Follower follower) {
        this.tls = tls;
        this.host = host;
        this.port = port;
        this.config = config;
        this.io = io;
        this.receiver = receiver;
        this.follower = follower;
    }

    public String host() {
        return host;
    }

    public int port() {
        return port;
    }

    public State state() {
        return state;
    }

    /** If the link is waiting to try again, or soon has to, it tries at once. */
    public void hurry() {
        if (state != State.CONNECTED) {
            hurried = true;
            LockSupport.unpark(thread);
        }
    }

    /** Ends the connection. The link then makes another, as after any failure. */
    public void drop(String reason) {
        Peer current = peer;
        if (current != null) {
            dropReason = reason;
            current.close();
        }
    }

    /** Gives up an address that has said nothing for so long since the attempt to connect began. Due at each tick. */
    public void limitConnecting(long limitMs, long nowMs) {
        Peer current = unanswered;
        if (current == null || !current.equals(timed)) {
            timed = current;
            timedSinceMs = nowMs;
        } else if (nowMs - timedSinceMs >= limitMs) {
            dropReason = "it has not answered within " + limitMs + " ms";
            current.close();
        }
    }

    void start() {
        thread = io.workers().start("primary-link", this::work);
    }

    /** From now on it does nothing more to the node. */
    void cancel() {
        cancelled = true;
        Peer current = peer;
        if (current != null) {
            current.close();
        }
        LockSupport.unpark(thread);
    }

    long takeReceivedBytes() {
        Peer current = peer;
        return current == null ? 0 : current.takeReceivedBytes();
    }

    private void work() {
        try {
            while (!cancelled) {
                String reason = attempt();
                state = State.CONNECT;
                if (!reason.equals(lastFailure) && !cancelled) {
                    io.log().warning("No link to the primary " + host + ":" + port + ": " + reason);
                }
                lastFailure = reason;
                onLoop(() -> follower.linkEnded(reason));
                if (!hurried) {
                    Workers.sleep(retryNanos);
                }
                retryNanos = hurried ? FIRST_RETRY_NANOS : retryNanos;
                hurried = false;
                retryNanos = Math.min(2 * retryNanos, tookSnapshot ? MAX_REFUSED_RETRY_NANOS : MAX_RETRY_NANOS);
            }
        } catch (IOException e) {
            io.log().debug("Stopped following " + host + ":" + port + ": " + Reasons.of(e));
        }
    }

    /** Returns why it ended. */
    private String attempt() {
        state = State.CONNECTING;
        tookSnapshot = false;
        IntSupplier timeoutMs =
                () -> (int) Math.min(Integer.MAX_VALUE, config.get(ReplicationDirectives.REPL_TIMEOUT) * 1000L);
        try (Peer primary =
                Peer.connect(host, port, config.get(NetworkDirectives.BIND_SOURCE_ADDR), timeoutMs, tls, this::adopt)) {
            state = State.HANDSHAKE;
            Handshake.greet(primary);
            unanswered = null;
            Handshake.Answer answer = Handshake.perform(primary, config, ask(follower::offer));
            onLoop(follower::accepted);
            if (answer.isFull()) {
                requireConsent(answer);
            }
            Acknowledger acknowledger = new Acknowledger(primary, io.workers());
            try {
                follow(primary, acknowledger, answer.isFull() ? sync(primary, answer) : resume(primary, answer));
            } finally {
                acknowledger.stop();
            }
            return "it closed the connection";
        } catch (SocketTimeoutException e) {
            return "it has been silent for longer than repl-timeout";
        } catch (IOException | OutOfMemoryError e) {
            return Objects.requireNonNullElseGet(dropReason, () -> Reasons.of(e));
        } catch (RuntimeException e) {
            io.log().defect("Internal error on the link to the primary", e);
            return Reasons.of(e);
        } finally {
            unanswered = null;
            dropReason = null;
        }
    }

    private void requireConsent(Handshake.Answer answer) throws IOException {
        tookSnapshot = true;
        ask(() -> {
            // Whatever asked for haste until now is known to this decision.
            hurried = false;
            follower.requireConsent(answer);
            return true;
        });
    }

    private void adopt(Peer made) {
        peer = made;
        unanswered = made;
        dropReason = null;
        if (cancelled) {
            made.close();
        }
    }

    private InputStream sync(Peer primary, Handshake.Answer answer) throws IOException {
        state = State.SYNC;
        io.log()
                .notice("Full resync from the primary " + host + ":" + port + ", at offset " + answer.offset() + " of "
                        + answer.id());
        InputStream rest = receiver.receive(primary, new SnapshotReceiver.Installer() {
            @Override
            public void install(RdbLoad load, boolean saved) throws IOException {
                // A save of the old data that is already committing must not land on top of the new file.
                while (saved && ask(follower::stopSaving)) {
                    Workers.sleep(PAUSED_NANOS);
                }
                onceUnpaused(() -> follower.install(load, answer, saved));
            }

            @Override
            public void makeRoom() throws IOException {
                onceUnpaused(follower::makeRoom);
            }
        });
        io.log().notice("MASTER <-> REPLICA sync: Finished with success");
        return rest;
    }

    private InputStream resume(Peer primary, Handshake.Answer answer) throws IOException {
        onLoop(() -> follower.resume(answer.id()));
        io.log().notice("MASTER <-> REPLICA sync: Master accepted a Partial Resynchronization");
        return primary.input();
    }

    private void follow(Peer primary, Acknowledger acknowledger, InputStream stream) throws IOException {
        UnitReader reader = new UnitReader(stream, 0);
        onLoop(() -> {
            state = State.CONNECTED;
            follower.linkUp(
                    new ReplayLink(primary.remoteAddress(), primary.localAddress(), primary::close),
                    reader,
                    acknowledger);
        });
        lastFailure = "";
        long earlierRetryNanos = retryNanos;
        retryNanos = FIRST_RETRY_NANOS;
        try {
            while (reader.next()) {
                while (!ask(follower::apply)) {
                    Workers.sleep(PAUSED_NANOS);
                }
            }
            tookSnapshot = false;
        } catch (Follower.DivergedException e) {
            tookSnapshot = true;
            retryNanos = Math.max(earlierRetryNanos, MAX_RETRY_NANOS);
            throw e;
        } catch (UnitReader.MalformedException e) {
            // Going on from the same place would meet the same bytes.
            onLoop(follower::forgetPosition);
            throw new IOException("its stream is malformed: " + e.getMessage(), e);
        }
    }

    private void onLoop(Runnable task) throws IOException {
        ask(() -> {
            task.run();
            return true;
        });
    }

    private void onceUnpaused(Runnable task) throws IOException {
        Workers.Errand<Boolean> attempt = () -> {
            if (follower.isPaused()) {
                return false;
            }
            task.run();
            return true;
        };
        while (!ask(attempt)) {
            Workers.sleep(PAUSED_NANOS);
        }
    }

    private <T> T ask(Workers.Errand<T> errand) throws IOException {
        return io.workers().call(() -> {
            requireWanted();
            return errand.run();
        });
    }

    private void requireWanted() throws IOException {
        if (cancelled) {
            throw new IOException("it is no longer this node's primary");
        }
    }
}
