package io.russet.server.migration;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.aof.CommandFormat;
import io.russet.server.changes.Effect;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.disk.BytePipe;
import io.russet.server.disk.Reasons;
import io.russet.server.gossip.Topology;
import io.russet.server.snapshot.SnapshotTarget;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.system.Workers;
import io.russet.storage.keyspace.Database;
import io.russet.storage.memory.StorageFullException;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The source's side. It sends a snapshot of the slots and then their changes, and asks the target to make them safe, round after round,
 * until a round leaves little to catch up with. Only the last round holds clients up.
 */
final class Export extends Job implements ExportLink.Listener {
    /** With more than this of the snapshot unsent, its walk rests. */
    private static final long AHEAD_BYTES = 1 << 20;

    private static final long WAITING_BYTES = 8 << 20;
    private static final long REST_NANOS = 1_000_000;
    private static final long STALLED_NANOS = 200_000_000;
    private static final long CAUGHT_UP_BYTES = 256 * 1024;
    private static final int MAX_ROUNDS = 16;

    private final ExportLink link;
    private final ReplyWriter.Outlet outlet = this::enqueue;
    private final ReplyWriter writer = new ReplyWriter(outlet);
    private boolean walking;
    private int rounds;
    private long roundStart;

    /** Noticed where it could not be acted on, or during the switch. */
    private volatile @Nullable String fault;

    Export(Shard shard, Terms terms, Topology.Node target) {
        super(shard, terms, State.CONNECTING);
        link = new ExportLink(shard.setting(), this);

        link.open(
                target,
                Effect.of(
                        "CLUSTER",
                        "IMPORTSLOTS",
                        "BEGIN",
                        terms.name(),
                        terms.sourceId(),
                        terms.targetId(),
                        terms.slots().bounds()));
    }

    boolean takesChanges() {
        return state() == State.SNAPSHOTTING || state() == State.CATCHING_UP;
    }

    /** Inside a command, so it must not throw. */
    void onChange(List<Bytes> effect) {
        if (fault == null) {
            try {
                writer.bulks(effect);
            } catch (RuntimeException | OutOfMemoryError e) {
                fault = "a change could not be kept for the target: " + Reasons.of(e);
            }
        }
    }

    /** Too late once the target has been offered the slots. */
    void cancel() {
        if (state() != State.SWITCHING) {
            end(State.CANCELLED, "it was cancelled");
        }
    }

    @Override
    void review() {
        if (state() == State.SWITCHING) {
            awaitSwitch();
        } else if (mayGoOn()) {
            if (state() == State.WAITING) {
                startSnapshot();
            }
            writer.drainTo(outlet);
        }
    }

    @Override
    public void onLine(String line) {
        heard();
        if (line.startsWith("-")) {
            boolean declined = line.startsWith(Lines.DECLINED);
            giveUp("the target has refused: " + line.substring(declined ? Lines.DECLINED.length() : 1), declined);
        } else if (line.equals(Lines.READY) && state() == State.CONNECTING) {
            enter(State.WAITING);
            review();
        } else if (line.equals(Lines.SAFE) && state() == State.CATCHING_UP && mayGoOn()) {
            boolean caughtUp = writer.position() - roundStart <= CAUGHT_UP_BYTES || rounds >= MAX_ROUNDS;
            if (!caughtUp || !offer()) {
                beginRound();
            }
        }
    }

    @Override
    public void onBroken(String reason) {
        giveUp("the link to the target has ended: " + reason, false);
    }

    @Override
    Volume volume() {
        return new Volume(link.sentBytes(), isOver() ? 0 : link.unsentBytes());
    }

    @Override
    void release() {
        if (walking) {
            shard.snapshotter().cancel(Snapshotter.Purpose.EXPORT);
        }
        link.close();
    }

    /** Ends it if not. */
    private boolean mayGoOn() {
        String reason = fault == null ? obstacle() : fault;

        if (reason != null) {
            end(State.FAILED, reason);
        }
        return !isOver();
    }

    private void giveUp(String reason, boolean declined) {
        if (state() != State.SWITCHING) {
            end(State.FAILED, reason);
        } else if (fault == null) {
            fault = reason;
            shard.membership().order(orders -> orders.withdrawOffer(terms.slots(), declined));
        }
    }

    private void startSnapshot() {
        Snapshotter snapshotter = shard.snapshotter();
        if (snapshotter.isBusy()
                || snapshotter.isReserved()
                || !shard.sweeper().isDoneWith(terms.slots())
                || terms.slots().overlaps(shard.topology().switching().slots())) {
            return;
        }
        KeySpeller speller = new KeySpeller(
                shard.node().keyspace().access(), shard.setting().config().get(MemoryDirectives.MAXMEMORY_POLICY));
        Walk walk = new Walk();
        snapshotter.start(Snapshotter.Purpose.EXPORT, CommandFormat.ofSlots(terms.slots()::has, speller), walk, walk);
        walking = true;
        enter(State.SNAPSHOTTING);
    }

    private void beginRound() {
        rounds++;
        say("SYNC");
        roundStart = writer.position();
    }

    /** A pause may be that of a command which has yet to change keys. */
    private boolean offer() {
        OptionalLong epoch = shard.node().availability().isPaused()
                ? OptionalLong.empty()
                : shard.membership().ask(orders -> orders.offerSlots(terms.slots()));
        if (epoch.isEmpty()) {
            return false;
        }
        enter(State.SWITCHING);
        Database database = shard.node().keyspace().database(0);
        try {
            terms.slots().stream().filter(slot -> database.sizeOfSlot(slot) > 0).forEach(shard.sweeper()::mark);
        } catch (StorageFullException e) {
            giveUp("this node's memory is full", true);
            return true;
        }
        say("TAKE", epoch.getAsLong());
        return true;
    }

    private void awaitSwitch() {
        Topology topology = shard.topology();
        if (topology.switching().offered().overlaps(terms.slots())) {
            return;
        }
        shard.sweeper().settle(terms.slots(), topology);
        Topology.Node owner =
                topology.owners().get(terms.slots().ranges().get(0).first());
        if (owner != null && owner.id().equals(terms.targetId())) {
            end(State.SUCCESS, "");
        } else {
            end(State.FAILED, Objects.requireNonNullElse(fault, "the target has not claimed the slots in time"));
        }
    }

    private void say(Object... words) {
        writer.bulks(Effect.of("CLUSTER", "IMPORTSLOTS", List.of(words)));
        writer.drainTo(outlet);
    }

    private void enqueue(byte[] bytes, int length) {
        write(link.changes, bytes, length);
    }

    /** On any thread. After a fault nothing more is written, so the target never sees a gap. */
    private void write(BytePipe pipe, byte[] bytes, int length) {
        long limit = shard.setting().config().get(ClusterDirectives.CLUSTER_SLOT_MIGRATION_BUFFER_LIMIT);
        if (fault == null && link.unsentBytes() > limit) {
            fault = "more than cluster-slot-migration-buffer-limit has been waiting for the target";
        }
        try {
            if (fault == null) {
                pipe.write(bytes, 0, length);
            }
        } catch (StorageFullException e) {
            fault = "this node has no memory for what waits for the target";
        }
    }

    private final class Walk implements SnapshotTarget, Snapshotter.Listener {
        private long sentBytes;
        private long idleNanos;

        private void noteProgress() {
            if (link.sentBytes() != sentBytes) {
                sentBytes = link.sentBytes();
                idleNanos = 0;
            }
        }

        @Override
        public void open() {}

        @Override
        public void write(byte[] bytes, int length) throws IOException {
            // What writes have forced to be saved comes all at once. It waits here for as long as the target takes
            // some.
            while (link.snapshot.size() > WAITING_BYTES && idleNanos < STALLED_NANOS) {
                Workers.sleep(REST_NANOS);
                idleNanos += REST_NANOS;
                noteProgress();
            }
            noteProgress();
            Export.this.write(link.snapshot, bytes, length);
        }

        @Override
        public void commit() {}

        @Override
        public void close() {}

        @Override
        public boolean isBusy() {
            return link.snapshot.size() > AHEAD_BYTES;
        }

        @Override
        public void succeeded() {
            walking = false;
            if (mayGoOn()) {
                link.snapshot.end();
                enter(State.CATCHING_UP);
                beginRound();
            }
        }

        @Override
        public void failed(String reason) {
            walking = false;
            end(State.FAILED, "the snapshot has failed: " + reason);
        }

        @Override
        public void cancelled() {
            failed("it was given up");
        }
    }
}
