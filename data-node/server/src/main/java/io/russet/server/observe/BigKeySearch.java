package io.russet.server.observe;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.index.LongList;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Finds the largest keys of all databases, a few hundred at each step. Keys that come or go meanwhile may be missed. */
public final class BigKeySearch {
    private static final int STEP_SLOTS = 256;
    private static final int SIZE_SAMPLES = 16;
    private static final int MAX_KEY_BYTES = 1024;

    private final Keyspace keyspace;
    private final boolean byBytes;
    private final long limit;
    private final Cell viewer;
    private final PriorityQueue<Key> largest = new PriorityQueue<>(Comparator.comparingLong(this::sizeOf));
    private final LongList found = new LongList();
    private final Bytes name = new Bytes();
    private int database;
    private long position;

    /** A string is one element. A name is cut at 1 KB. */
    public record Key(int database, Bytes name, ValueType type, long bytes, long elements) {}

    public BigKeySearch(Keyspace keyspace, boolean byBytes, long limit) {
        this.keyspace = keyspace;
        this.byBytes = byBytes;
        this.limit = limit;
        viewer = keyspace.newViewer();
    }

    /** Returns whether there is more to do. */
    public boolean step() {
        found.clear();
        position = keyspace.database(database).table().keys().scan(position, STEP_SLOTS, found);
        for (int i = 0; i < found.size(); i++) {
            viewer.view(found.get(i), name);
            if (viewer.deadlineMs() == ValueSlot.NO_DEADLINE || viewer.deadlineMs() >= keyspace.nowMs()) {
                offer();
            }
        }
        return position != 0 || ++database < keyspace.databaseCount();
    }

    /** Largest first. */
    public List<Key> result() {
        return largest.stream()
                .sorted(Comparator.comparingLong(this::sizeOf).reversed())
                .toList();
    }

    private void offer() {
        long size = byBytes ? viewer.memoryBytes(SIZE_SAMPLES) : viewer.elementCount();
        if (largest.size() >= limit && size <= sizeOf(largest.element())) {
            return;
        }
        largest.add(new Key(
                database,
                name.slice(0, Math.min(name.length(), MAX_KEY_BYTES)).copy(),
                viewer.type(),
                viewer.memoryBytes(SIZE_SAMPLES),
                viewer.elementCount()));
        if (largest.size() > limit) {
            largest.remove();
        }
    }

    private long sizeOf(Key key) {
        return byBytes ? key.bytes : key.elements;
    }
}
