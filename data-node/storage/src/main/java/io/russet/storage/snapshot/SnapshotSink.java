package io.russet.storage.snapshot;

import io.russet.storage.keyspace.Cell;

/** Takes each key of a {@link Snapshot} exactly once, in no order. A cell is valid only during the call. */
public interface SnapshotSink {
    /** A key whose value is to be read from the cell, whole. */
    void key(int database, Cell cell);

    /** Ends a run of keys, which in cluster mode share their slot. Nothing of them may be held back after it. */
    default void endRun() {}

    /** A key whose value is too large for that. Note its name, deadline, type and size now; the content follows. */
    LargeValueSink largeKey(int database, Cell cell);
}
