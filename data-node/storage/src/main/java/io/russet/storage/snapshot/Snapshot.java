package io.russet.storage.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.Store;
import io.russet.storage.index.LongList;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.stream.StreamImage;
import java.util.ArrayDeque;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The keyspace exactly as it was when this was made, given to a sink in steps while commands go on. A change to
 * something not yet saved saves that first, so nothing is held twice and the price is a bit for every key or two.
 *
 * <p>A keyspace has one snapshot at a time. It starts between commands. If its sink throws, the snapshot fails and the
 * command that happened to be running does not.
 */
public final class Snapshot {
    /** The walk saves a value whole up to this much work, about half a millisecond's. An element counts as 128 bytes. */
    private static final long WHOLE_IN_WALK = 512 * 1024;

    /** A write that has to save a value first does so up to this much. It freezes a larger one, which costs less. */
    private static final long WHOLE_BEFORE_WRITE = WHOLE_IN_WALK / 4;

    private static final int ELEMENT_WORK = 128;
    private static final int WORK_PER_MEMBER_RANGE = 2048;
    private static final int INDEX_BYTES_PER_MEMBER = 14;
    private static final int SIZE_SAMPLES = 8;
    private static final int MAX_RANGES_PER_STEP = 32;
    private static final int PREFETCHED_BYTES = 56;

    // Shared by the parts of the snapshot, which never run inside each other.
    final Keyspace keyspace;
    final Store store;
    final LongList found = new LongList();
    final Bytes name = new Bytes();
    final Bytes content = new Bytes();

    private final SnapshotSink sink;
    private final Cell cell;
    private final ArrayDeque<FrozenTable> tables = new ArrayDeque<>();
    private final ArrayDeque<FrozenValue> values = new ArrayDeque<>();

    /** Those that a write has frozen, but that the next step can save whole. */
    private final ArrayDeque<FrozenValue> brief = new ArrayDeque<>();

    /** Those whose keys have gone. They are saved first, as that frees their memory. */
    private final ArrayDeque<FrozenValue> orphans = new ArrayDeque<>();

    private final long totalKeys;
    private long savedKeys;
    private long orphanBytes;
    private int rangesPerStep = 1;
    private @Nullable Throwable failure;

    public Snapshot(Keyspace keyspace, SnapshotSink sink) {
        this(keyspace, sink, slot -> true);
    }

    /** Of only the keys in these cluster slots. */
    public Snapshot(Keyspace keyspace, SnapshotSink sink, IntPredicate slots) {
        this.sink = sink;
        this.keyspace = keyspace;
        store = keyspace.store();
        cell = keyspace.newViewer();
        long keys = 0;
        for (int i = 0; i < keyspace.databaseCount(); i++) {
            Database database = keyspace.database(i);
            if (database.size() > 0) {
                keys += IntStream.range(0, database.table().keys().slots())
                        .filter(slots)
                        .mapToLong(database::sizeOfSlot)
                        .sum();
                tables.add(new FrozenTable(this, database, slots));
            }
        }
        totalKeys = keys;
        tables.forEach(FrozenTable::attach);
    }

    /** Saves a little more, between commands. Returns false once all is saved, or the snapshot has failed. */
    public boolean step() {
        try {
            if (!brief.isEmpty()) {
                saveWhole(brief.getFirst());
            } else if (!orphans.isEmpty()) {
                stepOrphan(orphans.getFirst());
            } else if (!tables.isEmpty()) {
                stepTable(tables.getFirst());
            } else if (!values.isEmpty()) {
                stepValue(values.getFirst());
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(e);
        }
        return !tables.isEmpty() || !values.isEmpty() || !brief.isEmpty() || !orphans.isEmpty();
    }

    /** Gives the sink nothing more, and lets go of all that was kept for it. */
    public void cancel() {
        brief.forEach(FrozenValue::release);
        values.forEach(FrozenValue::release);
        brief.clear();
        values.clear();
        orphans.clear();
        store.pins().hold(-orphanBytes);
        orphanBytes = 0;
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

    /** Whether deleted values wait for it, so that a step would free memory. */
    public boolean holdsDeleted() {
        return !orphans.isEmpty();
    }

    /** The memory of those that wait behind the one being saved. A writer that adds to it faster than steps take must wait. */
    public long queuedBytes() {
        return orphans.isEmpty() ? 0 : orphanBytes - orphans.getFirst().bytes;
    }

    void hurry(FrozenValue orphan) {
        orphans.add(orphan);
        orphanBytes += orphan.bytes;
        store.pins().hold(orphan.bytes);
    }

    void fail(Throwable cause) {
        failure = cause;
        cancel();
    }

    /** Saves or freezes the entries found, and returns the work that took. */
    long saveFound(int database, boolean beforeWrite) {
        found.prefetch(store.memory(), PREFETCHED_BYTES);
        long total = 0;
        for (int i = 0; i < found.size(); i++) {
            cell.view(found.get(i), name);
            long work = cell.layout().isRoot() ? workOfLarge() : cell.payloadLength();
            if (cell.layout().isRoot() && work > (beforeWrite ? WHOLE_BEFORE_WRITE : WHOLE_IN_WALK)) {
                (work > WHOLE_IN_WALK ? values : brief).add(freeze(found.get(i), sink.largeKey(database, cell), work));
            } else {
                sink.key(database, cell);
                savedKeys++;
                total += work;
            }
        }
        sink.endRun();
        return total;
    }

    private void stepTable(FrozenTable table) {
        if (table.takeNext(rangesPerStep)) {
            boolean heavy = saveFound(table.database, false) > WHOLE_BEFORE_WRITE;
            rangesPerStep = heavy ? 1 : Math.min(MAX_RANGES_PER_STEP, 2 * rangesPerStep);
        } else {
            tables.remove().release();
        }
    }

    /** No value has begun while there can be brief ones, as none begins until all keys have been met. */
    private void saveWhole(FrozenValue value) {
        value.begin();
        while (!value.isReleased()) {
            stepValue(value);
        }
        brief.remove();
    }

    private void stepOrphan(FrozenValue orphan) {
        if (orphan.hasBegun() && !orphan.isReleased()) {
            stepValue(orphan);
        } else if (!orphan.isReleased()) {
            orphan.sink.beginEarly();
            boolean more = orphan.step();
            orphan.sink.endEarly();
            if (!more) {
                orphan.release();
            }
        }
        if (orphan.isReleased()) {
            orphans.remove();
            orphanBytes -= orphan.bytes;
            store.pins().hold(-orphan.bytes);
        }
    }

    private void stepValue(FrozenValue value) {
        if (!value.hasBegun()) {
            value.begin();
        }
        if (value.isReleased() || !value.step()) {
            value.sink.end();
            value.release();
            if (values.peek() == value) {
                values.remove();
            }
            savedKeys++;
        }
    }

    private long workOfLarge() {
        return switch (cell.type()) {
            case STRING -> cell.string().length();
            case LIST -> Math.max(cell.memoryBytes(SIZE_SAMPLES), cell.list().expandedBytes());
            case STREAM -> cell.memoryBytes(SIZE_SAMPLES) + cell.stream().pendingCount() * ELEMENT_WORK;
            default -> {
                long members = cell.members().size();
                yield members * ELEMENT_WORK + members * store.members().meanRecordBytes(cell.payload());
            }
        };
    }

    private FrozenValue freeze(long entry, LargeValueSink target, long work) {
        return switch (cell.type()) {
            case STRING -> new FrozenString(this, entry, target, cell.string().length());
            case LIST -> new FrozenList(this, entry, target, cell.memoryBytes(SIZE_SAMPLES));
            case STREAM ->
                new FrozenStream(
                        this,
                        entry,
                        target,
                        cell.memoryBytes(SIZE_SAMPLES),
                        new StreamImage(store.structures().streams(), cell.stream(), cell.payload()));
            default -> {
                long ranges = work / WORK_PER_MEMBER_RANGE;
                long bytes = work - cell.members().size() * (ELEMENT_WORK - INDEX_BYTES_PER_MEMBER);
                yield new FrozenMembers(
                        this,
                        entry,
                        target,
                        bytes,
                        cell.type(),
                        new RangeWalk(store.members().index(), ranges));
            }
        };
    }
}
