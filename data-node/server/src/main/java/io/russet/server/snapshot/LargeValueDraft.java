package io.russet.server.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.snapshot.LargeValueSink;

/** What formats have in common for a large value: it remembers the key, and puts early members aside until their turn. */
public abstract class LargeValueDraft implements LargeValueSink {
    protected final Draft draft;
    protected final int database;
    protected final Bytes key;
    protected final long deadlineMs;

    private final int number;

    /** No other value of the snapshot may have the same number. */
    protected LargeValueDraft(Draft draft, int number, int database, Cell cell) {
        this.draft = draft;
        this.number = number;
        this.database = database;
        key = cell.key().copy();
        deadlineMs = cell.deadlineMs();
    }

    /** Writes what comes before the content. */
    protected abstract void open();

    /** Writes what it may have held back of a group of early members. */
    protected void closeEarly() {}

    @Override
    public final void begin() {
        open();
        draft.markRecall(number);
    }

    @Override
    public void end() {}

    @Override
    public final void beginEarly() {
        draft.markAside(number);
    }

    @Override
    public final void endEarly() {
        closeEarly();
        draft.markBack();
    }
}
