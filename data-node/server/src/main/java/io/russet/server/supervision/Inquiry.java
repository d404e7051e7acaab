package io.russet.server.supervision;

import io.russet.protocol.client.Resp;
import io.russet.server.config.Config;
import io.russet.server.config.HostAndPort;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.config.SupervisionDirectives;
import io.russet.server.disk.Reasons;
import io.russet.server.peer.Peer;
import io.russet.server.system.Workers;
import io.russet.server.tls.Tls;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Asks one Sentinel for the group's primary again and again. It has a worker of its own, so that a slow one delays no other. */
final class Inquiry {
    private static final long INTERVAL_NANOS = 100_000_000;
    private static final int TIMEOUT_MS = 2000;

    private final HostAndPort sentinel;
    private final Ward ward;
    private final Tls tls;
    private final OwnAddress own;
    private final Listener listener;
    private volatile Task task = Task.ASK;
    private volatile @Nullable Peer peer;
    private volatile @Nullable Thread thread;

    /** This belongs to the worker. */
    private String lastFailure = "";

    /** Hears on the command thread. */
    interface Listener {
        /** Null takes back the last answer, as the Sentinel can no longer be asked. */
        void answered(Inquiry inquiry, @Nullable Answer answer);

        void joined(Inquiry inquiry, boolean accepted);
    }

    private enum Task {
        ASK,
        JOIN,
        NONE
    }

    Inquiry(HostAndPort sentinel, Ward ward, Tls tls, OwnAddress own, Listener listener) {
        this.sentinel = sentinel;
        this.ward = ward;
        this.tls = tls;
        this.own = own;
        this.listener = listener;
    }

    void start() {
        thread = ward.io().workers().start("ask-sentinel", this::work);
    }

    /** Tries once to tell the Sentinel that this node is one of the group's replicas, and ends. */
    void join() {
        task = Task.JOIN;
        LockSupport.unpark(thread);
    }

    void cancel() {
        task = Task.NONE;
        Peer current = peer;
        if (current != null) {
            current.close();
        }
        LockSupport.unpark(thread);
    }

    private void work() {
        Workers workers = ward.io().workers();
        while (task != Task.NONE && !Thread.currentThread().isInterrupted()) {
            boolean isLastTry = task == Task.JOIN;
            try {
                boolean accepted = converse();
                workers.tell(() -> listener.joined(this, accepted));
                return;
            } catch (IOException e) {
                if (task == Task.NONE) {
                    return;
                }
                report(Reasons.of(e));
            }
            if (isLastTry) {
                workers.tell(() -> listener.joined(this, false));
                return;
            }
            workers.tell(() -> listener.answered(this, null));
            LockSupport.parkNanos(INTERVAL_NANOS);
        }
    }

    /** Asks for as long as that is wanted. Returns whether the Sentinel has then taken the node on as a replica. */
    private boolean converse() throws IOException {
        Config config = ward.config();
        Workers workers = ward.io().workers();
        String group = config.get(SupervisionDirectives.SENTINEL_GROUP);
        String source = config.get(NetworkDirectives.BIND_SOURCE_ADDR);
        try (Peer connected =
                Peer.connect(sentinel.host(), sentinel.port(), source, () -> TIMEOUT_MS, tls, this::adopt)) {
            SentinelSession session = new SentinelSession(connected);
            session.open(config);
            while (task == Task.ASK) {
                long askedMs = workers.call(ward::nowMs);
                Answer answer = Answer.of(session.require("SENTINEL", "MASTER", group), askedMs, own::is);
                lastFailure = "";
                workers.tell(() -> listener.answered(this, answer));
                if (task == Task.ASK) {
                    Workers.sleep(INTERVAL_NANOS);
                }
            }
            String host = config.get(ReplicationDirectives.REPLICA_ANNOUNCE_IP);
            return task == Task.JOIN
                    && session.call("SENTINEL", "JOIN", group, host, Integer.toString(own.announcedPort()))
                            .equals(new Resp.SimpleString("OK"));
        }
    }

    private void adopt(Peer made) {
        peer = made;
        if (task == Task.NONE) {
            made.close();
        }
    }

    private void report(String failure) {
        if (!failure.equals(lastFailure)) {
            ward.log().warning("Cannot ask the Sentinel " + sentinel + ": " + failure);
        }
        lastFailure = failure;
    }
}
