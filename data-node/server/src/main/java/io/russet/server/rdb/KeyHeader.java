package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.storage.keyspace.AccessTracker;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;

/** What a file says of a key before its value. */
public final class KeyHeader {
    /** An idle time or frequency that was not saved. */
    public static final int UNKNOWN = -1;

    public final Bytes key = new Bytes();
    public int database;
    public ValueType type = ValueType.NONE;
    public long deadlineMs = ValueSlot.NO_DEADLINE;
    public long idleSeconds = UNKNOWN;
    public int frequency = UNKNOWN;

    /** Where in the file the key begins. */
    public long offset;

    /** Gives a key that exists the deadline, and as much of the record of use as the eviction policy has a use for. */
    public void applyTo(Cell cell, AccessTracker access) {
        if (cell.deadlineMs() != deadlineMs) {
            cell.setDeadline(deadlineMs);
        }
        if (access.tracksFrequency && frequency != UNKNOWN) {
            cell.setAccess(access.ofFrequency(frequency));
        } else if (!access.tracksFrequency && idleSeconds != UNKNOWN) {
            cell.setAccess(access.ofIdleSeconds(idleSeconds));
        }
    }

    /** A name for a message: quoted, and cut if it is long. */
    public static String quote(Bytes key) {
        int shown = Math.min(key.length(), 100);
        return Words.quote(key.slice(0, shown)) + (shown < key.length() ? "..." : "");
    }
}
