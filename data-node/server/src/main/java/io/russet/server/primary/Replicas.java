package io.russet.server.primary;

import io.russet.server.availability.Availability;
import io.russet.server.backlog.LogCursor;
import io.russet.server.changes.ChangeFeed;
import io.russet.server.changes.History;
import io.russet.server.client.Client;
import io.russet.server.config.Config;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.disk.Io;
import io.russet.server.stats.ServerStats;
import io.russet.server.system.Scheduler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A node's replicas: it takes them on, and sends each the stream at its own pace. */
public final class Replicas {
    private static final int SEND_BYTES = 64 * 1024;
    private static final long RETRY_NANOS = 1_000_000;
    private static final long IDLE_RETRY_NANOS = 10_000_000;

    private final Config config;
    private final Io io;
    private final ChangeFeed feed;
    private final History history;
    private final Availability availability;
    private final Loop loop;
    private final Backlog backlog;
    private final ReplicaLimits limits;
    private final Map<Client, Replica> byClient = new HashMap<>();
    private final List<Replica> attached = new ArrayList<>();
    private final List<Runnable> ackListeners = new ArrayList<>();
    private final byte[] scratch = new byte[SEND_BYTES];
    private boolean retryDue;
    private boolean keepsBacklog;
    private boolean saidSpilling;
    private long lastPingMs;
    private long lastNeededMs;

    /** What replication needs of the engine. {@code endTurnSoon} brings about a call of {@link #flush}. */
    public record Loop(Scheduler scheduler, LongSupplier nowMs, Runnable endTurnSoon, ServerStats stats) {}

    public Replicas(Config config, Io io, ChangeFeed feed, History history, Availability availability, Loop loop) {
        this.config = config;
        this.io = io;
        this.feed = feed;
        this.history = history;
        this.availability = availability;
        this.loop = loop;
        backlog = new Backlog(config, io, feed, loop.endTurnSoon);
        limits = new ReplicaLimits(config, backlog, loop.stats);
        config.watch(ReplicationDirectives.MIN_REPLICAS_TO_WRITE, count -> judgeHealth());
        config.watch(ReplicationDirectives.MIN_REPLICAS_MAX_LAG, seconds -> judgeHealth());
    }

    /** The record of a client that is a replica, or is introducing itself as one. */
    public Replica of(Client client) {
        return byClient.computeIfAbsent(client, Replica::new);
    }

    /** Those that have asked for the stream, oldest first. */
    public List<Replica> attached() {
        return attached;
    }

    public Backlog backlog() {
        return backlog;
    }

    public void forget(Client client) {
        Replica replica = byClient.remove(client);
        if (replica != null && attached.remove(replica)) {
            io.log().notice("Connection with replica " + replica.name() + " lost");
            judgeHealth();
            loop.endTurnSoon.run();
        }
    }

    /** Lets the replica go on from its offset if it can. Returns null, or why not. */
    public @Nullable String resume(Replica replica, String id, long offset) {
        if (!backlog.isActive() || !history.includes(id, offset)) {
            return "its history is not this node's";
        }
        if (offset < backlog.start()) {
            return "it is " + (feed.offset() - offset) + " bytes behind, which is more than the backlog holds";
        }
        attach(replica);
        replica.say(replica.takesNewId ? "+CONTINUE " + history.id() + "\r\n" : "+CONTINUE\r\n");
        replica.stream = backlog.cursorAt(offset);
        io.log()
                .notice("Partial resynchronization request from " + replica.name() + " accepted. Sending "
                        + (feed.offset() - offset) + " bytes of backlog");
        putOnline(replica);
        return null;
    }

    public void acknowledge(Client client, long offset, long syncedOffset) {
        Replica replica = byClient.get(client);
        if (replica != null && client.origin == Client.Origin.REPLICA) {
            replica.ackedOffset = Math.max(replica.ackedOffset, offset);
            replica.syncedOffset = Math.max(replica.syncedOffset, syncedOffset);
            replica.heardMs = loop.nowMs.getAsLong();
            replica.awaitsFirstAck = false;
            replica.hasAcked = true;
            loop.endTurnSoon.run();
            ackListeners.forEach(Runnable::run);
        }
    }

    public void whenAcknowledged(Runnable listener) {
        ackListeners.add(listener);
    }

    /** Asks all replicas to say how far they are. Due between units. */
    public void requestAcks() {
        if (!attached.isEmpty()) {
            feed.signal("REPLCONF", "GETACK", "*");
            loop.endTurnSoon.run();
        }
    }

    /** Like {@link #requestAcks}, unless a failover or shutdown needs the offset to stand still. They answer each second anyway. */
    void hurryAcks() {
        if (!availability.isFrozen()) {
            requestAcks();
        }
    }

    /** Where the stream stands. */
    public long offset() {
        return feed.offset();
    }

    /** How many are online and have this to say. */
    public int count(Predicate<Replica> condition) {
        int count = 0;
        for (Replica replica : attached) {
            count +=
                    replica.state == Replica.State.ONLINE && replica.client.isOpen() && condition.test(replica) ? 1 : 0;
        }
        return count;
    }

    /** Those that count for {@code min-replicas-to-write}. */
    public int countGood() {
        long now = loop.nowMs.getAsLong();
        return count(replica -> replica.lagSeconds(now) <= config.get(ReplicationDirectives.MIN_REPLICAS_MAX_LAG));
    }

    /** They reconnect, and learn of a new id or history by that. */
    public void disconnectAll() {
        for (Replica replica : List.copyOf(attached)) {
            replica.client.close();
            forget(replica.client);
        }
    }

    /** The data is now that of another place in a history, or with null of none that a replica could share. */
    public void startOver(History.@Nullable Position position) {
        disconnectAll();
        backlog.close();
        availability.pauseWrites(Availability.Pause.SPILL_BACKLOG, false);
        if (position == null) {
            history.restart();
        } else {
            history.adopt(position);
            backlog.open();
        }
        lastNeededMs = loop.nowMs.getAsLong();
    }

    /** While set, a primary has a backlog with or without replicas, so that its offset moves with every change. Due between units. */
    public void keepBacklog(boolean keeps) {
        keepsBacklog = keeps;
        if (keeps && !availability.isReplica() && !availability.isUndecided() && !availability.isLoading()) {
            requireBacklog();
        }
    }

    /** Frees the backlog. */
    public void close() {
        backlog.close();
    }

    /** Due at the end of each turn. */
    public void flush() {
        if (!backlog.isActive()) {
            return;
        }
        feed.flush();
        if (backlog.isBroken()) {
            io.log().warning("Disconnecting all replicas, as there is no memory for what they have not been sent");
            disconnectAll();
            backlog.open();
        }
        long oldest = Long.MAX_VALUE;
        for (int i = 0; i < attached.size(); i++) {
            Replica replica = attached.get(i);
            LogCursor stream = replica.stream;
            if (stream != null && !replica.client.isClosed()) {
                send(replica, stream);
                oldest = Math.min(oldest, stream.position());
            }
        }
        backlog.trim(oldest);
        availability.pauseWrites(Availability.Pause.SPILL_BACKLOG, backlog.isCongested());
    }

    public void tick() {
        long now = loop.nowMs.getAsLong();
        if (!attached.isEmpty() || availability.isReplica() || availability.isUndecided() || keepsBacklog) {
            lastNeededMs = now;
        }
        long ttlSeconds = config.get(ReplicationDirectives.REPL_BACKLOG_TTL);
        if (backlog.isActive() && ttlSeconds > 0 && (now - lastNeededMs) / 1000 > ttlSeconds) {
            io.log().notice("Replication backlog freed after " + ttlSeconds + " seconds without connected replicas");
            startOver(null);
        }
        long periodMs = config.get(ReplicationDirectives.REPL_PING_REPLICA_PERIOD) * 1000L;
        if (attached.isEmpty()) {
            lastPingMs = now;
        } else if (now - lastPingMs >= periodMs && !availability.isFrozen()) {
            lastPingMs = now;
            feed.signal("PING");
        }
        attached.forEach(replica -> dropIf(replica, limits.checkSilence(replica, now)));
        reportSpill();
        judgeHealth();
        loop.endTurnSoon.run();
    }

    /** Sets whether writes are refused for want of replicas. */
    public void judgeHealth() {
        int wanted = config.get(ReplicationDirectives.MIN_REPLICAS_TO_WRITE);
        boolean tooFew = wanted > 0
                && config.get(ReplicationDirectives.MIN_REPLICAS_MAX_LAG) > 0
                && !availability.isReplica()
                && countGood() < wanted;
        availability.refuse(
                Availability.Refusal.TOO_FEW_REPLICAS, tooFew ? "NOREPLICAS Not enough good replicas to write." : null);
    }

    void attach(Replica replica) {
        requireBacklog();
        replica.client.becomeReplica();
        replica.heardMs = loop.nowMs.getAsLong();
        attached.add(replica);
    }

    void putOnline(Replica replica) {
        replica.state = Replica.State.ONLINE;
        replica.heardMs = loop.nowMs.getAsLong();
        judgeHealth();
        loop.endTurnSoon.run();
    }

    void drop(Replica replica, String reason) {
        if (!replica.client.isClosed()) {
            io.log().warning("Disconnecting replica " + replica.name() + ": " + reason);
            replica.client.close();
        }
    }

    /** Sends what the cursor has for the replica, and comes back soon if that was not all. Returns whether any went. */
    boolean sendFrom(LogCursor cursor, Replica replica) {
        long sent = cursor.send(replica.client.link, scratch);
        loop.stats.outputBytes += sent;
        loop.stats.replicationOutputBytes += sent;
        if (cursor.failure() != null) {
            drop(replica, "what was kept on disk for it cannot be read: " + cursor.failure());
        } else if (cursor.behindBytes() > 0 && !retryDue) {
            retryDue = true;
            loop.scheduler.after(sent > 0 ? RETRY_NANOS : IDLE_RETRY_NANOS, () -> {
                retryDue = false;
                loop.endTurnSoon.run();
            });
        }
        return sent > 0;
    }

    /** The offset has not moved while there was no backlog, so a history that gets one is a new history. */
    private void requireBacklog() {
        if (!backlog.isActive()) {
            history.restart();
            backlog.open();
        }
    }

    private void send(Replica replica, LogCursor stream) {
        if (replica.state == Replica.State.ONLINE && !replica.awaitsFirstAck) {
            sendFrom(stream, replica);
        }
        long unsent = stream.behindBytes() + replica.client.link.unsentBytes();
        dropIf(replica, limits.checkUnsent(replica, unsent, loop.nowMs.getAsLong()));
    }

    private void dropIf(Replica replica, @Nullable String reason) {
        if (reason != null) {
            drop(replica, reason);
        }
    }

    private void reportSpill() {
        boolean spilling = backlog.diskBytes() > 0;
        if (spilling && !saidSpilling) {
            io.log().notice("A replica is far behind. Spilling the changes that it has not been sent to disk");
        }
        saidSpilling = spilling;
    }
}
