package io.russet.server.commands.stream;

import static io.russet.server.command.KeyUse.READ;

import io.russet.protocol.number.Integers;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Tip;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.GroupMember;
import io.russet.storage.stream.PendingEntry;
import io.russet.storage.stream.StreamId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** XPENDING. */
public final class PendingCommand {
    private PendingCommand() {}

    public static void declare(CommandTable table) {
        table.group(Category.STREAM)
                .command("xpending", -3, READ.at(1))
                .tips(Tip.RANDOM_OUTPUT)
                .runs(call -> {
                    if (call.count() == 3) {
                        summarise(call, GroupSession.require(call, call.read(1), call.arg(2), ""));
                    } else {
                        list(call);
                    }
                });
    }

    /** Up to so many of the pending entries in a range that pass a test, of one consumer or of all. */
    static List<PendingEntry> select(
            Group group,
            @Nullable GroupMember owner,
            StreamId from,
            StreamId to,
            long limit,
            Predicate<PendingEntry> wanted) {
        List<PendingEntry> found = new ArrayList<>();
        for (PendingEntry entry = group.pendingFrom(from, owner);
                entry != null && found.size() < limit && !to.isBefore(entry.id());
                entry = group.pendingAfter(entry.id(), owner)) {
            if (wanted.test(entry)) {
                found.add(entry);
            }
        }
        return found;
    }

    private static void summarise(Call call, Group group) {
        ReplyWriter reply = call.reply();
        PendingEntry first = group.pendingFrom(StreamId.MIN, null);
        PendingEntry last = group.lastPending();
        reply.array(4);
        reply.integer(group.pendingCount());
        reply.bulkOrNil(first == null ? null : first.id().format());
        reply.bulkOrNil(last == null ? null : last.id().format());
        List<GroupMember> owners = group.consumers().stream()
                .filter(consumer -> consumer.pendingCount() > 0)
                .toList();
        if (owners.isEmpty()) {
            reply.nilArray();
            return;
        }
        reply.array(owners.size());
        owners.forEach(owner -> reply.bulks(List.of(owner.name(), Integers.format(owner.pendingCount()))));
    }

    private static void list(Call call) {
        if (call.count() < 6 || call.count() > 9) {
            throw CommandError.syntax();
        }
        boolean byIdleTime = call.arg(3).is("idle");
        long minIdleMs = byIdleTime ? call.longAt(4) : 0;
        int at = byIdleTime ? 5 : 3;
        if (call.count() < at + 3) {
            throw CommandError.syntax();
        }
        long limit = call.longAt(at + 2);
        StreamId from = StreamIds.start(call.arg(at));
        StreamId to = StreamIds.end(call.arg(at + 1));
        Group group = GroupSession.require(call, call.read(1), call.arg(2), "");
        boolean byOwner = call.count() > at + 3;
        GroupMember owner = byOwner ? group.consumer(call.arg(at + 3)) : null;
        List<PendingEntry> found = select(
                group,
                owner,
                from,
                to,
                byOwner && owner == null ? 0 : limit,
                entry -> minIdleMs == 0 || call.nowMs() - entry.deliveredMs() >= minIdleMs);
        ReplyWriter reply = call.reply();
        reply.array(found.size());
        for (PendingEntry entry : found) {
            reply.array(4);
            reply.bulk(entry.id().format());
            reply.bulk(entry.owner().name());
            reply.integer(Math.max(0, call.nowMs() - entry.deliveredMs()));
            reply.integer(entry.deliveries());
        }
    }
}
