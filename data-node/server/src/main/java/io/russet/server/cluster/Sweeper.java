package io.russet.server.cluster;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.SlotSet;
import io.russet.server.availability.Availability;
import io.russet.server.gossip.Topology;
import io.russet.server.system.Scheduler;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Deletes the keys of slots that a primary has lost, a few in each turn of the loop, and keeps the {@link SlotMarkers}. Its replicas
 * and its file hear of each.
 */
public final class Sweeper {
    private static final int KEYS_PER_TURN = 256;

    private final Keyspace keyspace;
    private final Availability availability;
    private final Scheduler scheduler;
    private final BitSet due = new BitSet();
    /** These may have a marker that has served its purpose. */
    private final BitSet kept = new BitSet();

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

    /** Marks the slot's keys, now and to come, as copies unless this node owns it. Due between commands. */
    public void mark(int slot) {
        kept.clear(slot);
        keyspace.database(0).plant(SlotMarkers.keyOf(slot));
    }

    public boolean isMarked(int slot) {
        boolean marked = keyspace.database(0).sizeOfSlot(slot) > 0
                && keyspace.database(0).lookUp(SlotMarkers.keyOf(slot)).exists();
        keyspace.endCommand();
        return marked;
    }

    /** Takes the markers off those slots that the node owns, and empties the other marked ones. On a replica, it does nothing. */
    public void settle(SlotSet slots, Topology topology) {
        if (topology.primary() != null) {
            return;
        }
        slots.stream().filter(slot -> keyspace.database(0).sizeOfSlot(slot) > 0).forEach(slot -> {
            if (topology.me().slots().has(slot)) {
                kept.set(slot);
            } else if (isMarked(slot)) {
                due.set(slot);
            }
        });
        tick();
    }

    /** Like {@link #settle}, for slots whose keys are known to be copies even if a flush or eviction has taken the marker. */
    public void settleCopies(SlotSet slots, Topology topology) {
        if (topology.primary() == null) {
            slots.minus(topology.me().slots()).stream().forEach(this::add);
        }
        settle(slots, topology);
    }

    void add(int slot) {
        if (availability.isLoading() || keyspace.database(0).sizeOfSlot(slot) > 0) {
            due.set(slot);
        }
    }

    /** The node has become a replica, and its data is its primary's concern. */
    void cancel() {
        due.clear();
        kept.clear();
    }

    /** Whether the slot still has old keys. If it has come back, it cannot be served until they are gone. */
    public boolean isDue(int slot) {
        return due.get(slot);
    }

    public int dueCount() {
        return due.cardinality();
    }

    IntStream dueSlots() {
        return due.stream();
    }

    /** Whether none of these has old keys or an old marker. */
    public boolean isDoneWith(SlotSet slots) {
        return slots.stream().noneMatch(slot -> due.get(slot) || kept.get(slot));
    }

    boolean isIdle() {
        return due.isEmpty() && kept.isEmpty();
    }

    void tick() {
        if (!isIdle() && !scheduled && !availability.isFrozen() && !availability.isPaused()) {
            scheduled = true;
            scheduler.nextTurn(this::step);
        }
    }

    private void step() {
        scheduled = false;
        int left = availability.isFrozen() ? 0 : KEYS_PER_TURN;
        for (; left > 0 && !kept.isEmpty(); left--) {
            int slot = kept.nextSetBit(0);
            kept.clear(slot);
            if (!due.get(slot)) {
                disown(SlotMarkers.keyOf(slot));
            }
        }
        while (left > 0 && !due.isEmpty()) {
            left -= 1 + sweep(due.nextSetBit(0), left);
        }
        if (isIdle()) {
            onIdle.run();
        }
        tick();
    }

    private int sweep(int slot, int limit) {
        Database database = keyspace.database(0);
        List<Bytes> keys = new ArrayList<>();
        database.forKeysInSlot(slot, limit + 1L, key -> keys.add(key.copy()));
        // The marker goes last.
        Bytes marker = SlotMarkers.keyOf(slot);
        boolean marked = keys.remove(marker);
        database.disown(keys);
        if (marked && database.sizeOfSlot(slot) == 1) {
            disown(marker);
        }
        due.set(slot, database.sizeOfSlot(slot) > 0);
        return keys.size();
    }

    private void disown(Bytes key) {
        keyspace.database(0).disown(List.of(key));
    }
}
