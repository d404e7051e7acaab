package io.russet.server.migration;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.cluster.Membership;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.disk.BytePipe;
import io.russet.server.disk.Reasons;
import io.russet.server.gossip.Topology;
import io.russet.server.peer.Peer;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The source's connection to the target. One worker connects and reads the answers, and another sends first all of the snapshot and then
 * the changes. Both wait in memory for that, so that a slow target holds up no write.
 */
final class ExportLink {
    private static final int SEND_BYTES = 64 * 1024;
    private static final long MIN_SILENCE_MS = 5000;

    final BytePipe snapshot;
    final BytePipe changes;

    private final Membership.Setting setting;
    private final Listener listener;
    private final AtomicLong sentBytes = new AtomicLong();
    private volatile @Nullable Peer peer;
    private volatile boolean closed;

    /** Hears on the command thread. */
    interface Listener {
        void onLine(String line);

        void onBroken(String reason);
    }

    ExportLink(Membership.Setting setting, Listener listener) {
        this.setting = setting;
        this.listener = listener;
        snapshot = new BytePipe(setting.io().pages());
        changes = new BytePipe(setting.io().pages());
    }

    void open(Topology.Node target, List<Bytes> greeting) {
        setting.io().workers().start("export", () -> listen(target, greeting));
    }

    long sentBytes() {
        return sentBytes.get();
    }

    long unsentBytes() {
        return snapshot.size() + changes.size();
    }

    /** The sender frees the pipes. Nothing is written to them unless there is one. */
    void close() {
        closed = true;
        snapshot.end();
        changes.end();
        Peer current = peer;
        if (current != null) {
            current.close();
        }
    }

    private void listen(Topology.Node target, List<Bytes> greeting) {
        Config config = setting.config();
        String host = target.endpoint().ip().isEmpty()
                ? target.hostname()
                : target.endpoint().ip();
        int port = target.endpoint().port(config.get(SecurityDirectives.TLS_REPLICATION));
        int timeoutMs = (int) Math.min(
                Integer.MAX_VALUE, Math.max(MIN_SILENCE_MS, config.get(ClusterDirectives.CLUSTER_NODE_TIMEOUT)));
        String source = config.get(NetworkDirectives.BIND_SOURCE_ADDR);
        try (Peer connected = Peer.connect(host, port, source, () -> timeoutMs, setting.tls(), this::adopt)) {
            connected.signIn(config);
            connected.send(List.of(greeting));
            setting.io().workers().start("export-send", () -> send(connected));
            while (!closed) {
                String line = connected.readLine();
                setting.io().workers().tell(() -> listener.onLine(line));
            }
        } catch (IOException e) {
            String reason =
                    e instanceof SocketTimeoutException ? "it has been silent for " + timeoutMs + " ms" : Reasons.of(e);
            setting.io().workers().tell(() -> listener.onBroken(reason));
        }
    }

    private void adopt(Peer made) {
        peer = made;
        if (closed) {
            made.close();
        }
    }

    private void send(Peer connected) {
        byte[] buffer = new byte[SEND_BYTES];
        try {
            for (BytePipe pipe : List.of(snapshot, changes)) {
                while (pipe.await() && !closed) {
                    int length = (int) Math.min(SEND_BYTES, pipe.size());
                    pipe.readFully(buffer, length);
                    connected.send(buffer, length);
                    sentBytes.addAndGet(length);
                }
            }
        } catch (IOException e) {
            // The reader reports it, with what the target has said last.
        } finally {
            snapshot.close();
            changes.close();
        }
    }
}
