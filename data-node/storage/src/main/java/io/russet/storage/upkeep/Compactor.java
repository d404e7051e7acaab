package io.russet.storage.upkeep;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.Entries;
import io.russet.storage.entry.KeyTable;
import io.russet.storage.entry.Store;
import io.russet.storage.index.LongList;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Layout;
import java.util.ArrayDeque;
import java.util.function.LongUnaryOperator;

/**
 * Gives sparse memory back to the system. When more than an eighth of it is wasted, a pass marks the emptiest chunks
 * as draining and walks the keyspace, moving what lies in them. Allocations need no pointer back to their owner, and
 * the price is that a pass visits every key. Whatever a pass misses stays valid where it is.
 */
public final class Compactor {
    private static final int MAX_CHUNKS_PER_PASS = 4096;
    private static final int STEP_SLOTS = 16;

    /** With fewer chunks than this to be had, even a little waste is worth a pass. */
    private static final int TIGHT_CHUNKS = 8;

    private static final long POSTPONE_MS = 5000;

    private final Keyspace keyspace;
    private final Store store;
    private final Memory memory;
    private final LongList found = new LongList();
    private final Bytes key = new Bytes();

    /** Large values met in the last step of the walk, to be finished before the next. */
    private final ArrayDeque<LargeValue> unfinished = new ArrayDeque<>();

    private long postponedMs = -POSTPONE_MS;

    private Phase phase = Phase.IDLE;
    private int database;
    private long position;
    private long committedAtStart;

    /** Waste that a pass could not remove, and that therefore does not call for another. */
    private long stubbornBytes;

    private long passes;

    public Compactor(Keyspace keyspace) {
        this.keyspace = keyspace;
        store = keyspace.store();
        memory = store.memory();
    }

    private enum Phase {
        IDLE,
        ENTRIES,
        KEY_INDEX,
        EXPIRY_INDEX,
        FIELD_EXPIRY_INDEX,
        TRIM
    }

    public boolean isRunning() {
        return phase != Phase.IDLE;
    }

    public long passes() {
        return passes;
    }

    /** Returns whether there is more to do. */
    public boolean run(Slice slice) {
        do {
            if (!step()) {
                return false;
            }
        } while (slice.hasTime());
        return true;
    }

    /** More is about to be deleted, and a pass now would have to be made again. Due again and again, as it holds only for a few seconds. */
    public void postpone() {
        postponedMs = keyspace.nowMs();
    }

    /** Never while memory is getting short. */
    public boolean isPostponed() {
        return Math.abs(keyspace.nowMs() - postponedMs) < POSTPONE_MS
                && memory.untakenBytes() > memory.capacityBytes() / 2;
    }

    private boolean step() {
        if (!unfinished.isEmpty()) {
            resume(unfinished.pop());
            return true;
        }
        switch (phase) {
            case IDLE -> {
                return memory.trim(1) || start();
            }
            case ENTRIES -> walk(moveEntries(), Phase.KEY_INDEX);
            case KEY_INDEX -> walk(table().keys().relocateStep(position), Phase.EXPIRY_INDEX);
            case EXPIRY_INDEX -> walk(moveIndex(table().expiringRoot()), Phase.FIELD_EXPIRY_INDEX);
            case FIELD_EXPIRY_INDEX -> walk(moveIndex(table().expiringFieldsRoot()), Phase.ENTRIES);
            case TRIM -> finish();
        }
        return true;
    }

    private boolean start() {
        long waste = waste();
        stubbornBytes = Math.min(stubbornBytes, waste);
        long tolerated = memory.untakenBytes() < (long) TIGHT_CHUNKS * Memory.CHUNK_BYTES
                ? 3L * Memory.CHUNK_BYTES / 2
                : Math.max(3L * Memory.CHUNK_BYTES, memory.usedBytes() / 8);
        if (waste - stubbornBytes <= tolerated || memory.startDraining(MAX_CHUNKS_PER_PASS) == 0) {
            return false;
        }
        committedAtStart = memory.committedBytes();
        database = 0;
        phase = Phase.ENTRIES;
        return true;
    }

    private void walk(long next, Phase following) {
        position = next;
        if (next != 0) {
            return;
        }
        phase = following;
        if (following == Phase.ENTRIES) {
            table().relocateRoot();
            if (++database == keyspace.databaseCount()) {
                memory.stopDraining();
                phase = Phase.TRIM;
            }
        }
    }

    private void finish() {
        if (!memory.trim(1)) {
            stubbornBytes = memory.committedBytes() < committedAtStart ? 0 : waste();
            passes++;
            phase = Phase.IDLE;
        }
    }

    private long moveIndex(long root) {
        return store.index().relocateStep(root, position, LongUnaryOperator.identity());
    }

    private long moveEntries() {
        found.clear();
        long next = table().keys().scan(position, STEP_SLOTS, found);
        for (int i = 0; i < found.size(); i++) {
            long entry = found.get(i);
            long copy = memory.copyIfDraining(entry);
            if (copy != Memory.NULL) {
                table().relink(store.hasher().hash(store.entries().key(entry, key)), entry, copy);
                store.pins().moved(entry, copy);
                memory.free(entry);
                entry = copy;
            }
            Layout layout = layout(entry);
            if (layout.isRoot()) {
                unfinished.push(new LargeValue(store.entries().key(entry, key).copy(), layout, 0));
            }
        }
        return next;
    }

    /** The key is looked up again for each step, as commands may have moved, replaced or deleted it. */
    private void resume(LargeValue value) {
        long entry = table().find(store.hasher().hash(value.key), value.key);
        if (entry != Memory.NULL && layout(entry) == value.layout) {
            long cursor = store.structures()
                    .of(value.layout)
                    .relocateStep(store.entries().payload(entry), value.cursor);
            if (cursor != 0) {
                unfinished.push(new LargeValue(value.key, value.layout, cursor));
            }
        }
    }

    private Layout layout(long entry) {
        return Entries.layout(store.entries().header(entry));
    }

    private long waste() {
        return memory.committedBytes() - memory.usedBytes();
    }

    private KeyTable table() {
        return keyspace.database(database).table();
    }

    private record LargeValue(Bytes key, Layout layout, long cursor) {}
}
