package io.russet.server.cluster;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.availability.Availability;
import io.russet.server.system.Scheduler;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Deletes the keys of slots that a primary has lost, a few in each turn of the loop. Its replicas and its file hear of each. */
final class Sweeper {
    private static final int KEYS_PER_TURN = 256;

    private final Keyspace keyspace;
    private final Availability availability;
    private final Scheduler scheduler;
    private final BitSet due = new BitSet();
    private boolean scheduled;

    private Runnable onIdle = () -> {};

    Sweeper(Keyspace keyspace, Availability availability, Scheduler scheduler) {
        this.keyspace = keyspace;
        this.availability = availability;
        this.scheduler = scheduler;
    }

    /** Sets what is told when the last slot that was due is empty. */
    void whenIdle(Runnable listener) {
        onIdle = listener;
    }

    void add(int slot) {
        if (availability.isLoading() || keyspace.database(0).sizeOfSlot(slot) > 0) {
            due.set(slot);
        }
    }

    /** The node has become a replica, and its data is its primary's concern. */
    void cancel() {
        due.clear();
    }

    /** Whether the slot still has old keys. If it has come back, it cannot be served until they are gone. */
    boolean isDue(int slot) {
        return due.get(slot);
    }

    IntStream dueSlots() {
        return due.stream();
    }

    boolean isIdle() {
        return due.isEmpty();
    }

    void tick() {
        if (!due.isEmpty() && !scheduled && !availability.isFrozen() && !availability.isPaused()) {
            scheduled = true;
            scheduler.nextTurn(this::step);
        }
    }

    private void step() {
        scheduled = false;
        int left = availability.isFrozen() ? 0 : KEYS_PER_TURN;
        while (left > 0 && !due.isEmpty()) {
            left -= 1 + sweep(due.nextSetBit(0), left);
        }
        if (due.isEmpty()) {
            onIdle.run();
        }
        tick();
    }

    private int sweep(int slot, int limit) {
        Database database = keyspace.database(0);
        List<Bytes> keys = new ArrayList<>();
        database.forKeysInSlot(slot, limit, key -> keys.add(key.copy()));
        for (Bytes key : keys) {
            database.disown(key);
            keyspace.endCommand();
        }
        due.set(slot, database.sizeOfSlot(slot) > 0);
        return keys.size();
    }
}
