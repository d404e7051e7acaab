package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Builds one stream from its parts. It keeps only names between them, so the stream may move meanwhile. */
public final class StreamBuilder {
    private Bytes groupName = new Bytes();
    private Bytes consumerName = new Bytes();

    /** Returns null, or what is wrong with the part. Blocks and totals must have been checked. */
    public @Nullable String add(StreamValue stream, StreamPart part) {
        if (part instanceof StreamPart.Block block) {
            stream.restoreBlock(block);
        } else if (part instanceof StreamPart.Totals totals) {
            stream.create();
            stream.setTotals(totals.last(), totals.added(), totals.maxDeleted());
            stream.findFirst();
        } else if (part instanceof StreamPart.Group group) {
            if (stream.group(group.name()) != null) {
                return "a stream has the same group twice";
            }
            groupName = group.name().copy();
            stream.addGroup(groupName, group.lastDelivered(), group.entriesRead());
        } else if (part instanceof StreamPart.Activity activity) {
            return setActivity(stream, activity.times());
        } else {
            return add(stream.groupToChange(Objects.requireNonNull(stream.group(groupName))), part);
        }
        return null;
    }

    private @Nullable String add(Group group, StreamPart part) {
        if (part instanceof StreamPart.Pending pending) {
            if (group.pending(pending.id()) != null) {
                return "a stream's entry is pending twice in one group";
            }
            group.addUnowned(pending.id()).setDelivery(pending.deliveredMs(), pending.deliveries());
        } else if (part instanceof StreamPart.Member member) {
            if (group.consumer(member.name()) != null) {
                return "a stream's group has the same consumer twice";
            }
            consumerName = member.name().copy();
            group.addConsumer(consumerName, member.seenMs()).setActive(member.activeMs());
        } else if (part instanceof StreamPart.Owned owned) {
            PendingEntry entry = group.pending(owned.entry().id());
            if (entry == null || entry.ownerRecord() != Memory.NULL) {
                return "a stream's consumer owns an entry that is not pending for it";
            }
            group.assign(entry.id(), Objects.requireNonNull(group.consumer(consumerName)));
        }
        return null;
    }

    private static @Nullable String setActivity(StreamValue stream, Bytes times) {
        List<GroupMember> consumers = stream.groups().stream()
                .flatMap(group -> group.consumers().stream())
                .toList();
        if (times.length() != consumers.size() * (long) Long.BYTES) {
            return "a stream's consumers and their times of activity differ in number";
        }
        ByteBuffer buffer =
                ByteBuffer.wrap(times.array(), times.offset(), times.length()).order(ByteOrder.LITTLE_ENDIAN);
        consumers.forEach(consumer -> consumer.setActive(buffer.getLong()));
        return null;
    }
}
