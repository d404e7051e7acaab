package io.russet.storage.stream;

/** An entry that a group has delivered, and that nobody has acknowledged. Valid until one is added or removed. */
public final class PendingEntry {
    static final int BYTES = 3 * Long.BYTES;

    private static final int DELIVERIES = 8;
    private static final int OWNER = 16;

    private final Streams streams;
    private final StreamId id;
    private final long value;

    PendingEntry(Streams streams, StreamId id, long value) {
        this.streams = streams;
        this.id = id;
        this.value = value;
    }

    public StreamId id() {
        return id;
    }

    public long deliveredMs() {
        return streams.memory.getLong(value);
    }

    public long deliveries() {
        return streams.memory.getLong(value + DELIVERIES);
    }

    public GroupMember owner() {
        return new GroupMember(streams, ownerRecord());
    }

    public void setDelivery(long deliveredMs, long deliveries) {
        streams.memory.putLong(value, deliveredMs);
        streams.memory.putLong(value + DELIVERIES, deliveries);
    }

    StreamPart.Pending describe() {
        return new StreamPart.Pending(id, deliveredMs(), deliveries());
    }

    long ownerRecord() {
        return streams.memory.getLong(value + OWNER);
    }

    void setOwnerRecord(long record) {
        streams.memory.putLong(value + OWNER, record);
    }
}
