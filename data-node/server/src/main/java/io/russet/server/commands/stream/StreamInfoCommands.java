package io.russet.server.commands.stream;

import static io.russet.server.command.KeyUse.READ;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Replies;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.GroupMember;
import io.russet.storage.stream.PendingEntry;
import io.russet.storage.stream.ReadCounts;
import io.russet.storage.stream.StreamCursor;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamValue;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The subcommands of XINFO. */
public final class StreamInfoCommands {
    private static final long DEFAULT_COUNT = 10;

    private final Call call;
    private final ReplyWriter reply;
    private final StreamValue stream;

    private StreamInfoCommands(Call call) {
        this.call = call;
        reply = call.reply();
        Cell cell = call.read(2);
        if (!cell.exists()) {
            throw CommandError.noSuchKey();
        }
        stream = cell.stream();
    }

    public static void declare(CommandTable table) {
        Declarations info = table.group(Category.STREAM).container("xinfo");
        info.command("stream", -3, READ.at(2))
                .help("<key> [FULL [COUNT <count>]]", "Describes a stream; in full, with its groups and entries.")
                .runs(call -> new StreamInfoCommands(call).stream());
        info.command("groups", 3, READ.at(2))
                .help("<key>", "Describes a stream's groups.")
                .runs(call -> new StreamInfoCommands(call).groups());
        info.command("consumers", 4, READ.at(2))
                .tips(Tip.RANDOM_OUTPUT)
                .help("<key> <group>", "Describes a group's consumers.")
                .runs(call -> new StreamInfoCommands(call).consumers());
    }

    private void stream() {
        boolean full = call.count() > 3;
        boolean counted = call.count() == 6 && call.arg(4).is("count");
        if (full && !(call.arg(3).is("full") && (counted || call.count() == 4))) {
            throw CommandError.subcommandSyntax(call);
        }
        long count = counted ? call.longAt(5) : -1;
        reply.map(full ? 9 : 10);
        field("length", stream.length());
        field("radix-tree-keys", stream.blockCount());
        field("radix-tree-nodes", stream.indexNodes());
        field("last-generated-id", stream.lastId().format());
        field("max-deleted-entry-id", stream.maxDeletedId().format());
        field("entries-added", stream.entriesAdded());
        field("recorded-first-entry-id", stream.firstId().format());
        if (full) {
            contents(count < 0 ? DEFAULT_COUNT : count == 0 ? Long.MAX_VALUE : count);
        } else {
            field("groups", stream.groupCount());
            endEntry("first-entry", false);
            endEntry("last-entry", true);
        }
    }

    private void endEntry(String name, boolean last) {
        StreamCursor cursor = stream.cursor(StreamId.MIN, StreamId.MAX, last);
        reply.bulk(name);
        if (cursor.next()) {
            new StreamReply(call).entry(cursor);
        } else {
            reply.nil();
        }
    }

    private void contents(long limit) {
        reply.bulk("entries");
        new StreamReply(call).entries(stream.cursor(StreamId.MIN, StreamId.MAX, false), limit);
        reply.bulk("groups");
        reply.array(stream.groupCount());
        for (Group group : stream.groups()) {
            reply.map(7);
            field("name", group.name());
            position(group);
            pending(group, null, limit);
            reply.bulk("consumers");
            reply.array(group.consumerCount());
            for (GroupMember consumer : group.consumers()) {
                reply.map(5);
                field("name", consumer.name());
                field("seen-time", consumer.seenMs());
                field("active-time", consumer.activeMs());
                pending(group, consumer, limit);
            }
        }
    }

    private void pending(Group group, @Nullable GroupMember owner, long limit) {
        field("pel-count", owner == null ? group.pendingCount() : owner.pendingCount());
        List<PendingEntry> entries =
                PendingCommand.select(group, owner, StreamId.MIN, StreamId.MAX, limit, entry -> true);
        reply.bulk("pending");
        reply.array(entries.size());
        for (PendingEntry entry : entries) {
            reply.array(owner == null ? 4 : 3);
            reply.bulk(entry.id().format());
            if (owner == null) {
                reply.bulk(entry.owner().name());
            }
            reply.integer(entry.deliveredMs());
            reply.integer(entry.deliveries());
        }
    }

    private void groups() {
        reply.array(stream.groupCount());
        for (Group group : stream.groups()) {
            reply.map(6);
            field("name", group.name());
            field("consumers", group.consumerCount());
            field("pending", group.pendingCount());
            position(group);
        }
    }

    private void position(Group group) {
        field("last-delivered-id", group.lastDelivered().format());
        field(
                "entries-read",
                group.entriesRead() == Group.UNKNOWN_COUNT
                        ? OptionalLong.empty()
                        : OptionalLong.of(group.entriesRead()));
        field("lag", ReadCounts.lag(stream.totals(), group));
    }

    private void consumers() {
        Group group = GroupCommands.named(call, stream);
        reply.array(group.consumerCount());
        for (GroupMember consumer : group.consumers()) {
            reply.map(4);
            field("name", consumer.name());
            field("pending", consumer.pendingCount());
            field("idle", Math.max(0, call.nowMs() - consumer.seenMs()));
            field(
                    "inactive",
                    consumer.activeMs() == GroupMember.NEVER_ACTIVE ? -1 : call.nowMs() - consumer.activeMs());
        }
    }

    private void field(String name, long value) {
        Replies.field(reply, name, value);
    }

    private void field(String name, OptionalLong value) {
        reply.bulk(name);
        value.ifPresentOrElse(reply::integer, reply::nil);
    }

    private void field(String name, Bytes value) {
        reply.bulk(name);
        reply.bulk(value);
    }
}
