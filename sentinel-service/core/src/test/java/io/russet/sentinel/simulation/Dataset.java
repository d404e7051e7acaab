package io.russet.sentinel.simulation;

import io.russet.sentinel.model.Address;

/** A model of a node's data and replication: ids and offsets as PSYNC2 has them, and the mark and guard of a supervised node. */
final class Dataset {
    private static final long LINK_TIMEOUT_MS = 5000;
    private static final long SYNC_MS = 400;

    String id;
    String previousId = "0".repeat(40);
    long branchOffset = -1;
    long offset;
    long epoch;
    long startOffset;

    /** How many writes it holds. */
    long writes;

    Address upstream;
    long linkLostMs = -1;
    Address guarded;
    String vouchedId = "";

    private final SimulatedNode node;
    private final World world;
    private SimulatedNode linkedTo;
    private int linkedLife;
    private long heardMs;
    private long syncStartMs = -1;

    /** What an RDB file holds. */
    record Snapshot(String id, long offset, long epoch, long writes) {}

    Dataset(SimulatedNode node, Snapshot saved, Address upstream) {
        this.node = node;
        this.upstream = upstream;
        world = node.world;
        id = world.newId();
        if (saved != null) {
            id = node.appendOnly ? id : saved.id;
            offset = saved.offset;
            startOffset = offset;
            epoch = saved.epoch;
            writes = saved.writes;
            if (upstream == null && !node.isAsking()) {
                branch(world.newId());
            }
        }
    }

    Snapshot snapshot() {
        return new Snapshot(id, offset, epoch, writes);
    }

    boolean isLinked() {
        return linkedTo != null;
    }

    boolean isLinkedTo(SimulatedNode primary) {
        return linkedTo == primary && id.equals(primary.data.id);
    }

    boolean isSyncing() {
        return syncStartMs >= 0;
    }

    void follow(Address primary) {
        guarded = null;
        if (!primary.equals(upstream)) {
            unlink();
            linkLostMs = upstream == null ? -1 : linkLostMs;
            upstream = primary;
            syncStartMs = -1;
        }
    }

    void lead() {
        unlink();
        upstream = null;
        syncStartMs = -1;
        branch(world.newId());
    }

    void replicate() {
        SimulatedNode primary = upstream == null ? null : (SimulatedNode) world.hosts.get(upstream);
        if (primary == null) {
            return;
        }
        boolean joined = world.network.joins(node, primary);
        if (isLinked()
                && joined
                && (!primary.isRunning() || primary.life() != linkedLife || !id.equals(primary.data.id))) {
            unlink();
        }
        if (!joined || !primary.isAwake() || primary == node || !primary.servesReplicas()) {
            syncStartMs = -1;
            if (world.nowMs() - heardMs > LINK_TIMEOUT_MS) {
                unlink();
            }
        } else if (isLinked() || connect(primary.data)) {
            linkedTo = primary;
            linkedLife = primary.life();
            heardMs = world.nowMs();
            offset = primary.data.offset;
            writes = primary.data.writes;
        }
    }

    private boolean connect(Dataset source) {
        if ((id.equals(source.id) && offset <= source.offset)
                || (id.equals(source.previousId) && offset <= source.branchOffset)) {
            if (!id.equals(source.id)) {
                branch(source.id);
            }
            return true;
        }
        if (upstream.equals(guarded) && !source.id.equals(vouchedId) && offset > 0) {
            return false;
        }
        syncStartMs = isSyncing() ? syncStartMs : world.nowMs();
        if (world.nowMs() - syncStartMs < SYNC_MS) {
            return false;
        }
        syncStartMs = -1;
        id = source.id;
        epoch = source.epoch;
        branchOffset = -1;
        return true;
    }

    private void unlink() {
        linkLostMs = isLinked() ? world.nowMs() : linkLostMs;
        linkedTo = null;
    }

    private void branch(String next) {
        previousId = id;
        branchOffset = offset;
        id = next;
    }
}
