package io.russet.storage.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.Store;
import io.russet.storage.index.LongList;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.list.BlockDirectory;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The keyspace exactly as it was when this was made, given to a sink in steps while commands go on. A change to
 * something not yet saved saves that first, so nothing is held twice and the price is a bit for every key or two.
 *
 * <p>A keyspace has one snapshot at a time. It starts between commands. If its sink throws, the snapshot fails and the
 * command that happened to be running does not.
 */
public final class Snapshot {
    /** The walk saves a value whole up to this much work, about a millisecond's. An element counts as 128 bytes. */
    private static final long WHOLE_IN_WALK = 1 << 20;

    /** A write that has to save a value first does so up to this much. It freezes a larger one, which costs less. */
    private static final long WHOLE_BEFORE_WRITE = WHOLE_IN_WALK / 8;

    private static final int ELEMENT_WORK = 128;
    private static final int WORK_PER_MEMBER_RANGE = 8192;
    private static final int SIZE_SAMPLES = 8;
    private static final int MAX_RANGES_PER_STEP = 32;
    private static final int PREFETCHED_BYTES = 56;

    // Shared by the parts of the snapshot, which never run inside each other.
    final Store store;
    final LongList found = new LongList();
    final Bytes name = new Bytes();
    final Bytes content = new Bytes();

    private final SnapshotSink sink;
    private final Cell cell;
    private final ArrayDeque<FrozenTable> tables = new ArrayDeque<>();
    private final ArrayDeque<FrozenValue> values = new ArrayDeque<>();
    private final long totalKeys;
    private long savedKeys;
    private boolean valueBegun;
    private int rangesPerStep = 1;
    private @Nullable Throwable failure;

    @SuppressWarnings("UnusedVariable") // Keeps the loads alive.
    private int prefetched;

    public Snapshot(Keyspace keyspace, SnapshotSink sink) {
        this.sink = sink;
        store = keyspace.store();
        cell = keyspace.newViewer();
        long keys = 0;
        for (int i = 0; i < keyspace.databaseCount(); i++) {
            Database database = keyspace.database(i);
            if (database.size() > 0) {
                keys += database.size();
                tables.add(new FrozenTable(this, database));
            }
        }
        totalKeys = keys;
        tables.forEach(FrozenTable::attach);
    }

    /** Saves a little more, between commands. Returns false once all is saved, or the snapshot has failed. */
    public boolean step() {
        try {
            if (!tables.isEmpty()) {
                stepTable(tables.getFirst());
            } else if (!values.isEmpty()) {
                stepValue(values.getFirst());
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(e);
        }
        return !tables.isEmpty() || !values.isEmpty();
    }

    /** Gives the sink nothing more, and lets go of all that was kept for it. */
    public void cancel() {
        while (!values.isEmpty()) {
            values.remove().release();
        }
        while (!tables.isEmpty()) {
            tables.remove().release();
        }
    }

    public @Nullable Throwable failure() {
        return failure;
    }

    public long totalKeys() {
        return totalKeys;
    }

    public long savedKeys() {
        return savedKeys;
    }

    void fail(Throwable cause) {
        failure = cause;
        cancel();
    }

    /** Saves or freezes the entries found, and returns the work that took. */
    long saveFound(int database, boolean beforeWrite) {
        prefetchFound(PREFETCHED_BYTES);
        long total = 0;
        for (int i = 0; i < found.size(); i++) {
            cell.view(found.get(i), name);
            long work = cell.layout().isRoot() ? workOfLarge() : cell.payloadLength();
            if (cell.layout().isRoot() && work > (beforeWrite ? WHOLE_BEFORE_WRITE : WHOLE_IN_WALK)) {
                values.add(freeze(found.get(i), sink.largeKey(database, cell), work));
            } else {
                sink.key(database, cell);
                savedKeys++;
                total += work;
            }
        }
        return total;
    }

    /** The records lie anywhere in memory. Touched together, their cache misses overlap. */
    void prefetchFound(int bytes) {
        int sum = 0;
        for (int i = 0; i < found.size(); i++) {
            sum += store.memory().touch(found.get(i), bytes);
        }
        prefetched += sum;
    }

    private void stepTable(FrozenTable table) {
        if (table.takeNext(rangesPerStep)) {
            boolean heavy = saveFound(table.database, false) > WHOLE_BEFORE_WRITE;
            rangesPerStep = heavy ? 1 : Math.min(MAX_RANGES_PER_STEP, 2 * rangesPerStep);
        } else {
            tables.remove().release();
        }
    }

    private void stepValue(FrozenValue value) {
        if (!valueBegun) {
            valueBegun = true;
            value.begin();
        }
        if (!value.step()) {
            value.sink.end();
            values.remove().release();
            valueBegun = false;
            savedKeys++;
        }
    }

    private long workOfLarge() {
        return switch (cell.type()) {
            case STRING -> cell.string().length();
            case LIST -> cell.memoryBytes(SIZE_SAMPLES);
            default -> {
                long members = cell.members().size();
                yield members * ELEMENT_WORK + members * store.members().meanRecordBytes(cell.payload());
            }
        };
    }

    private FrozenValue freeze(long entry, LargeValueSink target, long work) {
        return switch (cell.type()) {
            case STRING -> new FrozenString(store, entry, target, cell.string().length(), content);
            case LIST ->
                new FrozenList(
                        store, entry, target, new BlockDirectory(store.memory()).describe(cell.payload()), content);
            default -> {
                long ranges = work / WORK_PER_MEMBER_RANGE;
                yield new FrozenMembers(
                        this,
                        entry,
                        target,
                        cell.type(),
                        new RangeWalk(store.members().index(), ranges));
            }
        };
    }
}
