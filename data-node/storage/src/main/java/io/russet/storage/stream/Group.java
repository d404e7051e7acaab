package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A consumer group. Each of its pending entries is in its own index, and has its id in that of one consumer. It may be
 * changed only if it came from {@link StreamValue#groupToChange}.
 */
public final class Group {
    /** The number of entries read, where deletions or a moved position leave it open. */
    public static final long UNKNOWN_COUNT = -1;

    private static final int ENTRIES_READ = StreamId.BYTES;
    private static final int PENDING = ENTRIES_READ + Long.BYTES;
    private static final int CONSUMERS = PENDING + IdIndex.ROOT_BYTES;

    static final int BYTES = CONSUMERS + MemberTable.ROOT_BYTES;

    /** Moving a consumer's record visits all that it owns, so one with more stays. */
    private static final int MAX_OWNED_TO_MOVE = 1024;

    final long record;
    private final Streams streams;
    private final Memory memory;
    private final IdIndex pending;
    private final IdIndex owned;
    private final long value;

    Group(Streams streams, long record) {
        this.streams = streams;
        this.record = record;
        memory = streams.memory;
        pending = streams.pendingIndex;
        owned = streams.ownedIndex;
        value = streams.table.valueAddress(record);
    }

    public Bytes name() {
        return streams.name(record);
    }

    public StreamId lastDelivered() {
        return StreamId.read(memory, value);
    }

    public long entriesRead() {
        return memory.getLong(value + ENTRIES_READ);
    }

    public void moveTo(StreamId lastDelivered, long entriesRead) {
        lastDelivered.write(memory, value);
        memory.putLong(value + ENTRIES_READ, entriesRead);
    }

    public long pendingCount() {
        return pending.size(pendingRoot());
    }

    public @Nullable PendingEntry pending(StreamId id) {
        return pendingAt(pending.find(pendingRoot(), id));
    }

    /** The first pending entry from this id on, of one consumer or of any. */
    public @Nullable PendingEntry pendingFrom(StreamId id, @Nullable GroupMember owner) {
        if (owner == null) {
            return pendingAt(pending.ceiling(pendingRoot(), id));
        }
        long at = owned.ceiling(owner.ownedRoot(), id);
        return at == IdIndex.NONE ? null : pending(owned.id(owner.ownedRoot(), at));
    }

    /** Like {@link #pendingFrom}, but not the id itself. */
    public @Nullable PendingEntry pendingAfter(StreamId id, @Nullable GroupMember owner) {
        return id.equals(StreamId.MAX) ? null : pendingFrom(id.next(), owner);
    }

    public @Nullable PendingEntry lastPending() {
        return pendingAt(pending.last(pendingRoot()));
    }

    /** Makes the entry pending for this consumer, whether it was for another or for none. A new one has no deliveries. */
    public PendingEntry assign(StreamId id, GroupMember consumer) {
        PendingEntry entry = pending(id);
        if (entry != null && entry.ownerRecord() == consumer.record) {
            return entry;
        }
        owned.insert(consumer.ownedRoot(), id);
        try {
            if (entry == null) {
                entry = addUnowned(id);
            } else if (entry.ownerRecord() != Memory.NULL) {
                disown(entry.owner(), id);
            }
        } catch (StorageFullException e) {
            disown(consumer, id);
            throw e;
        }
        entry.setOwnerRecord(consumer.record);
        return entry;
    }

    /** Returns whether the entry was pending. */
    public boolean acknowledge(StreamId id) {
        long at = pending.find(pendingRoot(), id);
        if (at != IdIndex.NONE) {
            disown(new PendingEntry(streams, id, pending.value(pendingRoot(), at)).owner(), id);
            pending.remove(pendingRoot(), at);
        }
        return at != IdIndex.NONE;
    }

    public long consumerCount() {
        return streams.table.index().size(value + CONSUMERS);
    }

    public @Nullable GroupMember consumer(Bytes name) {
        long found = streams.table.find(value + CONSUMERS, name);
        return found == Memory.NULL ? null : new GroupMember(streams, found);
    }

    /** In the order of their names. */
    public List<GroupMember> consumers() {
        return streams.recordsByName(value + CONSUMERS).stream()
                .map(found -> new GroupMember(streams, found))
                .toList();
    }

    /** The name must be new. */
    public GroupMember addConsumer(Bytes name, long nowMs) {
        GroupMember consumer = new GroupMember(streams, streams.addRecord(value + CONSUMERS, name, GroupMember.BYTES));
        consumer.setSeen(nowMs);
        consumer.setActive(GroupMember.NEVER_ACTIVE);
        return consumer;
    }

    /** Its entries are no longer pending. */
    public void removeConsumer(GroupMember consumer) {
        long root = consumer.ownedRoot();
        for (long at = owned.last(root); at != IdIndex.NONE; at = owned.previous(root, at)) {
            pending.remove(pendingRoot(), pending.find(pendingRoot(), owned.id(root, at)));
        }
        owned.release(root);
        streams.removeRecord(value + CONSUMERS, consumer.record);
    }

    /** For a load, which learns the owner later. */
    PendingEntry addUnowned(StreamId id) {
        long added = pending.insert(pendingRoot(), id);
        memory.zero(added, PendingEntry.BYTES);
        return new PendingEntry(streams, id, added);
    }

    long pendingRoot() {
        return value + PENDING;
    }

    /** Frees a page or a consumer. Returns true if nothing was left but the group's own record. */
    boolean releasePart() {
        if (pending.pages(pendingRoot()) > 0) {
            pending.releaseLastPage(pendingRoot(), unused -> {});
        } else if (consumerCount() > 0) {
            GroupMember consumer = new GroupMember(streams, streams.anyRecord(value + CONSUMERS));
            if (owned.pages(consumer.ownedRoot()) > 0) {
                owned.releaseLastPage(consumer.ownedRoot(), unused -> {});
            } else {
                streams.removeRecord(value + CONSUMERS, consumer.record);
            }
        } else {
            return true;
        }
        return false;
    }

    /** Returns where the group's record is now. */
    long relocate() {
        pending.relocate(pendingRoot());
        long position = 0;
        do {
            position = streams.table.index().relocateStep(value + CONSUMERS, position, this::relocateConsumer);
        } while (position != 0);
        return memory.relocate(record);
    }

    /** Without the group's own record. */
    long bytes(long samples) {
        long bytes = pending.bytes(pendingRoot()) + streams.table.bytes(value + CONSUMERS, samples);
        for (long consumer : streams.records(value + CONSUMERS)) {
            bytes += owned.bytes(new GroupMember(streams, consumer).ownedRoot());
        }
        return bytes;
    }

    private long relocateConsumer(long old) {
        GroupMember consumer = new GroupMember(streams, old);
        owned.relocate(consumer.ownedRoot());
        long moved = consumer.pendingCount() > MAX_OWNED_TO_MOVE ? old : memory.relocate(old);
        if (moved != old) {
            long root = new GroupMember(streams, moved).ownedRoot();
            for (long at = owned.first(root); at != IdIndex.NONE; at = owned.next(root, at)) {
                Objects.requireNonNull(pending(owned.id(root, at))).setOwnerRecord(moved);
            }
        }
        return moved;
    }

    private void disown(GroupMember consumer, StreamId id) {
        owned.remove(consumer.ownedRoot(), owned.find(consumer.ownedRoot(), id));
    }

    private @Nullable PendingEntry pendingAt(long position) {
        return position == IdIndex.NONE
                ? null
                : new PendingEntry(
                        streams, pending.id(pendingRoot(), position), pending.value(pendingRoot(), position));
    }
}
