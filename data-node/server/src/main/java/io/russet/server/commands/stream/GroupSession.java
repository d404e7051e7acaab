package io.russet.server.commands.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.changes.Effect;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.GroupMember;
import io.russet.storage.stream.PendingEntry;
import io.russet.storage.stream.ReadCounts;
import io.russet.storage.stream.StreamCursor;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.stream.StreamValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * What one command does in one group on behalf of one consumer. It all travels as effects that say where things ended up,
 * as the outcome depends on the time.
 */
final class GroupSession {
    final StreamValue stream;
    final Group group;
    final GroupMember consumer;

    private final Call call;
    private final Bytes key;
    private final Bytes groupName;
    private final Bytes consumerName;

    /** Creates the consumer if it is new. */
    GroupSession(Call call, Cell cell, Group group, Bytes groupName, Bytes consumerName) {
        this.call = call;
        this.group = group;
        this.groupName = groupName;
        this.consumerName = consumerName;
        key = cell.key();
        stream = cell.stream();
        GroupMember known = group.consumer(consumerName);
        consumer = known == null ? stream.groupToChange(group).addConsumer(consumerName, call.nowMs()) : known;
        consumer.setSeen(call.nowMs());
        call.spareWatchers();
        if (known == null) {
            call.changed(cell, KeyEvent.XGROUP_CREATECONSUMER, 1);
            call.replicateAs(Effect.of("XGROUP", "CREATECONSUMER", key, groupName, consumerName));
        }
    }

    /** The group that the argument after the key names, or the error that most commands give. */
    static Group require(Call call, Cell cell, Bytes name, String errorEnd) {
        Group group = cell.stream().group(name);
        if (group == null) {
            throw CommandError.coded(
                    "NOGROUP",
                    "No such key '" + Request.excerpt(cell.key()) + "' or consumer group '" + Request.excerpt(name)
                            + "'" + errorEnd);
        }
        return group;
    }

    /** Replies with so many entries from the cursor, and moves the group past them. */
    void deliverNew(StreamCursor cursor, long count, boolean pending) {
        stream.groupToChange(group);
        StreamReply reply = new StreamReply(call);
        StreamPart.Totals totals = stream.totals();
        List<StreamId> delivered = new ArrayList<>();
        call.reply().array(count);
        for (long i = 0; i < count && cursor.next(); i++) {
            if (pending) {
                group.assign(cursor.id(), consumer).setDelivery(call.nowMs(), 1);
                consumer.setActive(call.nowMs());
            }
            if (pending && call.isReplicating()) {
                delivered.add(cursor.id());
            }
            group.moveTo(cursor.id(), ReadCounts.after(totals, group.entriesRead(), cursor.id()));
            reply.entry(cursor);
        }
        if (!delivered.isEmpty()) {
            call.replicateAs(Effect.claim(key, groupName, consumerName, delivered, call.nowMs(), 1));
        }
        replicatePosition();
    }

    /** Replies with the consumer's own pending entries after the id. */
    void deliverAgain(StreamId after, long limit) {
        List<StreamId> ids = new ArrayList<>();
        for (PendingEntry entry = group.pendingAfter(after, consumer);
                entry != null && ids.size() < limit;
                entry = group.pendingAfter(entry.id(), consumer)) {
            ids.add(entry.id());
        }
        StreamReply reply = new StreamReply(call);
        call.reply().array(ids.size());
        for (StreamId id : ids) {
            if (reply.entry(stream, id)) {
                assign(
                        id,
                        call.nowMs(),
                        Objects.requireNonNull(group.pending(id)).deliveries() + 1);
            }
        }
    }

    /** Gives the consumer an entry that exists. */
    void claim(StreamId id, long deliveredMs, long deliveries) {
        assign(id, deliveredMs, deliveries);
        consumer.setActive(call.nowMs());
    }

    /** Drops a pending entry that has been deleted from the stream. */
    void forget(StreamId id) {
        stream.groupToChange(group).acknowledge(id);
        call.countChanges(1);
        call.replicateAs(Effect.of("XACK", key, groupName, id));
    }

    void advanceTo(StreamId id) {
        if (group.lastDelivered().isBefore(id)) {
            stream.groupToChange(group).moveTo(id, group.entriesRead());
            replicatePosition();
        }
    }

    private void assign(StreamId id, long deliveredMs, long deliveries) {
        stream.groupToChange(group).assign(id, consumer).setDelivery(deliveredMs, deliveries);
        call.countChanges(1);
        if (call.isReplicating()) {
            call.replicateAs(Effect.claim(key, groupName, consumerName, id, deliveredMs, deliveries));
        }
    }

    private void replicatePosition() {
        if (call.isReplicating()) {
            call.replicateAs(Effect.of(
                    "XGROUP", "SETID", key, groupName, group.lastDelivered(), "ENTRIESREAD", group.entriesRead()));
        }
    }
}
