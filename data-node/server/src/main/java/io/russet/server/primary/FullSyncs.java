package io.russet.server.primary;

import io.russet.server.changes.ChangeFeed;
import io.russet.server.changes.History;
import io.russet.server.config.Config;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.disk.Io;
import io.russet.server.snapshot.SnapshotFormat;
import io.russet.server.snapshot.Snapshotter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Gives snapshots to the replicas that need one. Those that are waiting at the same time share it. */
public final class FullSyncs {
    private static final long KEEPALIVE_MS = 1000;

    private final Config config;
    private final Io io;
    private final Replicas replicas;
    private final Snapshotter snapshotter;
    private final Source source;
    private final LongSupplier nowMs;
    private final List<Transfer> transfers = new ArrayList<>();
    private long lastKeepaliveMs;

    /** Where snapshots come from. {@code endTurnSoon} brings about a call of {@link #flush}. */
    public record Source(
            Supplier<SnapshotFormat> formats,
            History history,
            ChangeFeed feed,
            RandomGenerator random,
            Runnable endTurnSoon) {}

    public FullSyncs(
            Config config, Io io, Replicas replicas, Snapshotter snapshotter, Source source, LongSupplier nowMs) {
        this.config = config;
        this.io = io;
        this.replicas = replicas;
        this.snapshotter = snapshotter;
        this.source = source;
        this.nowMs = nowMs;
        snapshotter.whenFree(this::startIfDue);
    }

    public void request(Replica replica, boolean isLegacy) {
        replicas.attach(replica);
        replica.isLegacy = isLegacy;
        replica.state = Replica.State.WAITING;
        replica.waitingSinceMs = nowMs.getAsLong();
        io.workers().tell(this::startIfDue);
    }

    /** Due at the end of each turn. */
    public void flush() {
        for (int i = transfers.size() - 1; i >= 0; i--) {
            if (!transfers.get(i).proceed(nowMs.getAsLong())) {
                transfers.remove(i);
            }
        }
    }

    public void tick() {
        long now = nowMs.getAsLong();
        if (now - lastKeepaliveMs >= KEEPALIVE_MS) {
            lastKeepaliveMs = now;
            for (Replica replica : replicas.attached()) {
                if (replica.state == Replica.State.WAITING || replica.state == Replica.State.PREPARING) {
                    replica.say("\n");
                }
            }
        }
        startIfDue();
    }

    public long memoryBytes() {
        return transfers.stream().mapToLong(Transfer::memoryBytes).sum();
    }

    public void close() {
        transfers.forEach(Transfer::release);
    }

    private void startIfDue() {
        List<Replica> waiting = new ArrayList<>(replicas.attached());
        waiting.removeIf(replica -> replica.state != Replica.State.WAITING || !replica.client.isOpen());
        if (waiting.isEmpty() || snapshotter.isBusy() || snapshotter.isReserved()) {
            return;
        }
        boolean diskless = config.get(ReplicationDirectives.REPL_DISKLESS_SYNC)
                && waiting.stream().allMatch(replica -> replica.takesUnsizedSnapshot);
        int enough = config.get(ReplicationDirectives.REPL_DISKLESS_SYNC_MAX_REPLICAS);
        long waitedMs = nowMs.getAsLong() - waiting.get(0).waitingSinceMs;
        boolean othersMayJoin = waitedMs < config.get(ReplicationDirectives.REPL_DISKLESS_SYNC_DELAY) * 1000L
                && (enough == 0 || waiting.size() < enough);
        if (!diskless || !othersMayJoin) {
            start(waiting, diskless);
        }
    }

    private void start(List<Replica> group, boolean diskless) {
        io.log().notice("Starting BGSAVE for SYNC with target: " + (diskless ? "replicas sockets" : "disk"));
        source.feed.selectAgain();
        long offset = source.history.offset();
        for (Replica replica : group) {
            if (!replica.isLegacy) {
                replica.say("+FULLRESYNC " + source.history.id() + " " + offset + "\r\n");
            }
            replica.state = Replica.State.PREPARING;
            replica.awaitsFirstAck = diskless;
            replica.stream =
                    replica.wantsOnlySnapshot ? null : replicas.backlog().cursorAt(offset);
        }
        String endMark = diskless ? History.newId(source.random) : null;
        Transfer transfer = new Transfer(config, io, replicas, snapshotter, group, endMark, source.endTurnSoon);
        transfers.add(transfer);
        snapshotter.start(Snapshotter.Purpose.SYNC, source.formats.get(), transfer, transfer);
    }
}
