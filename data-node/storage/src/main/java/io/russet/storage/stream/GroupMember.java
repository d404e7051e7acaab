package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;

/** A consumer in a {@link Group}. */
public final class GroupMember {
    /** The active time of one that has never been given an entry. */
    public static final long NEVER_ACTIVE = -1;

    static final int BYTES = 2 * Long.BYTES + IdIndex.ROOT_BYTES;

    private static final int ACTIVE = 8;
    private static final int OWNED = 16;

    final long record;
    private final Streams streams;
    private final long value;

    GroupMember(Streams streams, long record) {
        this.streams = streams;
        this.record = record;
        value = streams.table.valueAddress(record);
    }

    public Bytes name() {
        return streams.name(record);
    }

    /** When it last asked for entries. */
    public long seenMs() {
        return streams.memory.getLong(value);
    }

    /** When it last got some. */
    public long activeMs() {
        return streams.memory.getLong(value + ACTIVE);
    }

    public void setSeen(long nowMs) {
        streams.memory.putLong(value, nowMs);
    }

    public void setActive(long nowMs) {
        streams.memory.putLong(value + ACTIVE, nowMs);
    }

    public long pendingCount() {
        return streams.ownedIndex.size(ownedRoot());
    }

    long ownedRoot() {
        return value + OWNED;
    }
}
