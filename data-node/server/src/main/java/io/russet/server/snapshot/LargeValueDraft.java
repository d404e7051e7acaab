package io.russet.server.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.snapshot.LargeValueSink;
import io.russet.storage.value.ValueType;

/** What formats have in common for a large value: it remembers the key, and puts early members aside until their turn. */
public abstract class LargeValueDraft implements LargeValueSink {
    protected final Draft draft;
    protected final int database;
    protected final Bytes key;
    protected final long deadlineMs;

    private final int number;
    private final boolean ordered;

    /** No other value of the snapshot may have the same number. */
    protected LargeValueDraft(Draft draft, int number, int database, Cell cell) {
        this.draft = draft;
        this.number = number;
        this.database = database;
        ordered = cell.type() == ValueType.STRING || cell.type() == ValueType.LIST || cell.type() == ValueType.STREAM;
        key = cell.key().copy();
        deadlineMs = cell.deadlineMs();
    }

    /** Writes what comes before the content. */
    protected abstract void open();

    /** Writes what it may have held back of the content so far. */
    protected void close() {}

    /** Writes what comes after the content. */
    protected void ended() {}

    @Override
    public final void begin() {
        open();
        if (ordered) {
            draft.markRecall(number);
        }
    }

    /** Members that came early go last: while the worker fetches them it takes nothing else, and by now no more can come. */
    @Override
    public final void end() {
        close();
        if (!ordered) {
            draft.markRecall(number);
        }
        ended();
    }

    @Override
    public final void beginEarly() {
        draft.markAside(number);
    }

    @Override
    public final void endEarly() {
        close();
        draft.markBack();
    }
}
