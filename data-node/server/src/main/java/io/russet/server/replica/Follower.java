package io.russet.server.replica;

import io.russet.protocol.resp.UnitReader;
import io.russet.server.aof.AppendOnlyFile;
import io.russet.server.availability.Availability;
import io.russet.server.changes.ChangeFeed;
import io.russet.server.changes.History;
import io.russet.server.client.Client;
import io.russet.server.client.Link;
import io.russet.server.command.Replayer;
import io.russet.server.loading.RdbLoad;
import io.russet.server.persistence.Recovery;
import io.russet.server.persistence.Saver;
import io.russet.server.primary.Replicas;
import io.russet.storage.keyspace.Keyspace;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link PrimaryLink} does to the node, all on the command thread. The primary's bytes enter the backlog only as
 * whole units that have been applied, so the offset always names the data exactly, and the link can break anywhere.
 */
public final class Follower {

    private static final long ACK_INTERVAL_MS = 1000;

    private final Keyspace keyspace;
    private final Downstream downstream;
    private final Availability availability;
    private final Replayer replayer;
    private final Listener listener;
    private @Nullable Session session;
    private @Nullable String divergence;
    private boolean ackRequested;
    private long lastAckMs;
    private long reportedSynced = -1;

    /** All that takes its data from this node. */
    public record Downstream(History history, ChangeFeed feed, Replicas replicas, AppendOnlyFile aof, Saver saver) {}

    /** The role that this works for. */
    interface Listener {
        Handshake.Offer offer(History.@Nullable Position position);

        void accepted();

        /** See {@link Overseer#objectionTo}. */
        @Nullable
        String objectionTo(String id, long offset);

        /** The data is a copy of the primary's, though perhaps an old one. */
        void synced(boolean synced);

        void linkChanged(boolean wasUp, @Nullable String failure);

        /** A command from the primary has failed, though this node has it and had the memory. */
        void commandFailed(String message);
    }

    /** The node could not do what its primary did. */
    static final class DivergedException extends IOException {
        DivergedException(String message) {
            super(message);
        }
    }

    private record Session(Client client, UnitReader reader, Acknowledger acknowledger) {}

    Follower(
            Keyspace keyspace, Downstream downstream, Availability availability, Replayer replayer, Listener listener) {

        this.keyspace = keyspace;
        this.downstream = downstream;
        this.availability = availability;
        this.replayer = replayer;
        this.listener = listener;
        downstream.aof.whenSynced(this::reportSync);
    }

    boolean isUp() {
        return session != null;
    }

    /** The primary has sent {@code REPLCONF GETACK}. */
    void requestAck() {
        ackRequested = true;
    }

    void tick(long nowMs) {
        if (session != null && nowMs - lastAckMs >= ACK_INTERVAL_MS) {
            // Ticks come late, and a whole second between two would show as lag.
            lastAckMs = nowMs - nowMs % ACK_INTERVAL_MS;
            acknowledge(session, true);
        }
    }

    /** Whether the data must stay as it is for now, as during the last save before a shutdown. */
    boolean isPaused() {
        return availability.isPaused();
    }

    /** Gives up a running save, and returns whether it may still replace the RDB file. */
    boolean stopSaving() {
        downstream.saver.cancel();
        return downstream.saver.isRunning();
    }

    Handshake.Offer offer() {
        History history = downstream.history;
        boolean hasPosition = downstream.replicas.backlog().isActive();
        return listener.offer(
                hasPosition ? new History.Position(history.id(), history.offset(), downstream.feed.database()) : null);
    }

    void accepted() {
        listener.accepted();
    }

    /** Throws if the data must not be replaced by the snapshot that follows this answer. */
    void requireConsent(Handshake.Answer answer) throws IOException {
        String objection = listener.objectionTo(answer.id(), answer.offset());
        if (objection != null) {
            throw new IOException(objection);
        }
    }

    /** Replicas of this one reconnect to learn a new id. */
    void resume(String id) {
        if (!id.equals(downstream.history.id())) {
            downstream.history.branch(id);
            downstream.replicas.disconnectAll();
        }
    }

    void install(RdbLoad load, Handshake.Answer answer, boolean saved) {
        downstream.saver.cancel();
        load.install();
        int database = History.Position.databaseFrom(load.fields(), keyspace.databaseCount());
        downstream.replicas.startOver(new History.Position(answer.id(), answer.offset(), database));
        downstream.history.setEpoch(History.epochFrom(load.fields()));
        downstream.saver.dataReplaced(saved ? 0 : load.keys() + 1);
        downstream.aof.restart();
        Recovery.setLoading(availability, false);
        listener.synced(true);
    }

    /** Nothing on disk changes until the new data is in place, so a crash meanwhile brings the old back. */
    void makeRoom() {
        forgetPosition();
        downstream.saver.cancel();
        downstream.aof.suspend();
        downstream.history.setEpoch(0);
        Recovery.setLoading(availability, true);
        keyspace.clear();
    }

    /** The data can no longer be said to be at any offset, so the next sync is a full one. */
    void forgetPosition() {
        downstream.replicas.startOver(null);
        listener.synced(false);
    }

    void linkUp(Link link, UnitReader reader, Acknowledger acknowledger) {
        Client client = replayer.open(link, reader.batch(), Client.Origin.PRIMARY);
        client.database = keyspace.database(downstream.feed.database());
        session = new Session(client, reader, acknowledger);
        listener.synced(true);
        listener.linkChanged(false, null);
        acknowledge(session, true);
    }

    void linkEnded(String reason) {
        boolean wasUp = isUp();
        detach();
        listener.linkChanged(wasUp, reason);
    }

    void detach() {
        if (session != null) {
            replayer.close(session.client);
            session = null;
        }
    }

    /** Runs the reader's batch. Returns false, having done nothing, while writes are paused. */
    boolean apply() throws IOException {
        Session current = Objects.requireNonNull(session);
        if (!current.client.isOpen()) {
            throw new IOException("the connection was killed");
        }
        if (availability.isPaused()) {
            return false;
        }
        divergence = null;
        replayer.replay(current.client, this::failed);
        if (divergence != null) {
            forgetPosition();
            throw new DivergedException(divergence);
        }
        downstream.feed.relay(current.reader.bytes(), current.client.database.index());
        acknowledge(current, ackRequested);
        return true;
    }

    /** A primary sends only what has succeeded there. So unless clients may have changed the keys here, an error is a difference. */
    private boolean failed(int request, String command, String error, boolean lost) {
        if (!lost) {
            listener.commandFailed("A command from the primary failed here: " + command + ": " + error);
        }
        if (lost || availability.refusals().containsKey(Availability.Refusal.READ_ONLY)) {
            divergence = "this node cannot run its " + command + ", and needs a full sync: " + error;
        }
        return divergence == null;
    }

    private void reportSync() {
        if (session != null) {
            acknowledge(session, downstream.aof.syncedReplicationOffset() > reportedSynced);
        }
    }

    private void acknowledge(Session current, boolean now) {
        long synced = downstream.aof.syncedReplicationOffset();
        current.acknowledger.update(downstream.feed.offset(), synced);
        if (now) {
            ackRequested = false;
            reportedSynced = synced;
            current.acknowledger.sendNow();
        }
    }
}
