package io.russet.server.replica;

import io.russet.server.availability.Availability;
import io.russet.server.changes.History;
import io.russet.server.command.Replayer;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.config.SupervisionDirectives;
import io.russet.server.disk.Io;
import io.russet.server.persistence.Recovery;
import io.russet.server.stats.ServerStats;
import io.russet.server.system.Host;
import io.russet.server.tls.Tls;
import io.russet.storage.keyspace.Keyspace;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Whether the node is a primary or a replica, and the changes between the two. One that has Sentinels or a cluster to ask starts as
 * neither: it changes nothing and stays at its place in the history, so that it can still go either way with a partial sync.
 * It belongs to the command thread.
 */
public final class Role {
    private static final long NEVER = -1;

    private final Config config;
    private final Io io;
    private final Availability availability;
    private final Follower.Downstream downstream;
    private final SnapshotReceiver receiver;
    private final Follower follower;
    private final Surroundings surroundings;
    private final boolean inCluster;
    private @Nullable PrimaryLink link;
    private @Nullable Consumer<@Nullable String> handover;
    private Overseer overseer = new Overseer() {};
    private boolean undecided;
    private boolean started;
    private boolean synced;
    private long downSinceMs = NEVER;
    private long lastIoMs;
    private long changesAtDemotion = NEVER;

    /** What a role needs of the engine. {@code onDemotion} ends the waits that only a primary can serve. */
    public record Surroundings(
            Keyspace keyspace,
            Replayer replayer,
            Host host,
            Tls tls,
            ServerStats stats,
            LongSupplier nowMs,
            Runnable onDemotion) {}

    public Role(
            Config config,
            Io io,
            Availability availability,
            Follower.Downstream downstream,
            SnapshotReceiver receiver,
            Surroundings surroundings) {
        this.config = config;
        this.io = io;
        this.availability = availability;
        this.downstream = downstream;
        this.receiver = receiver;
        this.surroundings = surroundings;
        follower = new Follower(surroundings.keyspace, downstream, availability, surroundings.replayer, new Events());
        List<String> primary = config.get(ReplicationDirectives.REPLICAOF);
        inCluster = config.get(ClusterDirectives.CLUSTER_ENABLED);
        if (inCluster || !config.get(SupervisionDirectives.SENTINEL_ADDRESSES).isEmpty()) {
            undecided = true;
            downstream.feed().setRelaying(true);
            setRole(List.of());
        } else if (!primary.isEmpty()) {
            follow(primary.get(0), Integer.parseInt(primary.get(1)), null);
        }
        config.watch(ReplicationDirectives.REPLICA_READ_ONLY, readOnly -> updateRefusals());
        config.watch(ReplicationDirectives.REPLICA_SERVE_STALE_DATA, serves -> updateRefusals());
    }

    public void setOverseer(Overseer overseer) {
        this.overseer = overseer;
    }

    /** Whether it has yet to be told to {@link #follow} or to {@link #lead}. It has no link meanwhile. */
    public boolean isUndecided() {
        return undecided;
    }

    /** The link to the primary, or null on a primary. */
    public @Nullable PrimaryLink link() {
        return link;
    }

    public boolean isLinkUp() {
        return follower.isUp();
    }

    /** Whether it is a primary, or has been in step with its primary and has had no reason to doubt its data since. */
    public boolean isSynced() {
        return link == null ? !undecided : synced;
    }

    /** Or -1 if the link has never been up. */
    public long downSeconds() {
        return downSinceMs == NEVER ? -1 : (surroundings.nowMs.getAsLong() - downSinceMs) / 1000;
    }

    public long secondsSinceInput() {
        return msSinceInput() / 1000;
    }

    public long msSinceInput() {
        return surroundings.nowMs.getAsLong() - lastIoMs;
    }

    /** The RDB file has put the data at this place. A primary may since have made changes that its replicas have. */
    public void resumeAt(History.Position position) {
        downstream.replicas().startOver(position);
        if (link == null && !undecided) {
            branch();
        }
    }

    /** The data is loaded, so a link may connect. */
    public void start() {
        started = true;
        if (link != null) {
            link.start();
        }
    }

    /**
     * Becomes a replica of that node. With a {@code listener} it asks that node to become primary in its place, and the
     * listener gets null if it does, or else the reason.
     */
    public void follow(String host, int port, @Nullable Consumer<@Nullable String> listener) {
        boolean wasPrimary = link == null;
        downSinceMs = wasPrimary ? NEVER : follower.isUp() ? surroundings.nowMs.getAsLong() : downSinceMs;
        stop();
        undecided = false;
        handover = listener;
        link = new PrimaryLink(host, port, config, io, surroundings.tls, receiver, follower);
        synced = listener != null;
        downstream.feed().setRelaying(true);
        setRole(List.of(host, Integer.toString(port)));
        if (wasPrimary) {
            surroundings.onDemotion.run();
            changesAtDemotion = surroundings.stats.changes;
            io.workers().tell(this::checkDemotion);
        }
        io.log().notice("Following the primary " + host + ":" + port);
        overseer.roleChanged(!wasPrimary);
        if (started) {
            link.start();
        }
    }

    /** Becomes a primary. Its replicas, and others of its old primary, can go on from where they are. */
    public void lead() {
        boolean wasReplica = link != null;
        if (!wasReplica && !undecided) {
            return;
        }
        checkDemotion();
        stop();
        undecided = false;
        link = null;
        handover = null;
        downstream.feed().setRelaying(false);
        setRole(List.of());
        downstream.replicas().disconnectAll();
        branch();
        if (availability.isLoading() && started) {
            Recovery.setLoading(availability, false);
            downstream.aof().restart();
        }
        overseer.roleChanged(wasReplica);
        io.log()
                .notice("MASTER MODE enabled, with the replication id "
                        + downstream.history().id());
    }

    /** The data has been replaced by other means than replication. */
    public void dataReplaced() {
        downstream.replicas().startOver(null);
        if (link != null) {
            follow(link.host(), link.port(), null);
        }
    }

    public void requestAck() {
        follower.requestAck();
    }

    public void tick() {
        follower.tick(surroundings.nowMs.getAsLong());
        long received = link == null ? 0 : link.takeReceivedBytes();
        if (received > 0) {
            lastIoMs = surroundings.nowMs.getAsLong();
            surroundings.stats.inputBytes.add(received);
            surroundings.stats.replicationInputBytes += received;
        }
    }

    /** Takes nothing more from the primary. */
    public void stop() {
        if (link != null) {
            link.cancel();
            follower.detach();
        }
    }

    /** A transaction can go on writing after its {@code REPLICAOF}. No history has those writes, so the data is at no offset. */
    private void checkDemotion() {
        if (changesAtDemotion != NEVER
                && changesAtDemotion != surroundings.stats.changes
                && config.get(ReplicationDirectives.REPLICA_READ_ONLY)) {
            follower.forgetPosition();
        }
        changesAtDemotion = NEVER;
    }

    private void branch() {
        downstream.history().branch();
        downstream.feed().selectAgain();
    }

    private void setRole(List<String> primary) {
        config.record(ReplicationDirectives.REPLICAOF, inCluster ? List.of() : primary);
        availability.setReplica(link != null);
        downstream.replicas().judgeHealth();
        updateRefusals();
    }

    private void updateRefusals() {
        boolean readOnly = link != null && config.get(ReplicationDirectives.REPLICA_READ_ONLY);
        availability.refuse(
                Availability.Refusal.READ_ONLY,
                readOnly ? "READONLY You can't write against a read only replica." : null);
        String doubt = inCluster
                ? "CLUSTERDOWN This node has restarted, and has yet to hear whether it is still a primary"
                : "READONLY This node is still asking its Sentinels for its role.";
        availability.refuse(Availability.Refusal.UNDECIDED, undecided ? doubt : null);
        boolean stale = link != null && !follower.isUp() && !config.get(ReplicationDirectives.REPLICA_SERVE_STALE_DATA);
        availability.refuse(
                Availability.Refusal.STALE,
                stale ? "MASTERDOWN Link with MASTER is down and replica-serve-stale-data is set to 'no'." : null);
    }

    private void endHandover(@Nullable String failure) {
        Consumer<@Nullable String> listener = handover;
        handover = null;
        if (listener != null) {
            listener.accept(failure);
        }
    }

    private final class Events implements Follower.Listener {

        @Override
        public Handshake.Offer offer(History.@Nullable Position position) {
            return new Handshake.Offer(
                    position,
                    config.get(SecurityDirectives.TLS_REPLICATION) && config.get(SecurityDirectives.TLS_PORT) != 0
                            ? config.get(SecurityDirectives.TLS_PORT)
                            : surroundings.host.port(),
                    handover != null);
        }

        @Override
        public void accepted() {
            endHandover(null);
        }

        @Override
        public @Nullable String objectionTo(String id, long offset) {
            return overseer.objectionTo(id, offset);
        }

        @Override
        public void synced(boolean isSynced) {
            synced = isSynced;
        }

        @Override
        public void linkChanged(boolean wasUp, @Nullable String failure) {
            lastIoMs = surroundings.nowMs.getAsLong();
            downSinceMs = wasUp ? lastIoMs : downSinceMs;
            updateRefusals();
            if (failure != null) {
                endHandover(failure);
            }
        }

        @Override
        public void commandFailed(String message) {
            io.log().warning(message);
            surroundings.stats.unexpectedErrors++;
            if (!config.get(ReplicationDirectives.PROPAGATION_ERROR_BEHAVIOR).equals("ignore")) {
                surroundings.host.fail(message + ". Stopping, as propagation-error-behavior asks");
            }
        }
    }
}
