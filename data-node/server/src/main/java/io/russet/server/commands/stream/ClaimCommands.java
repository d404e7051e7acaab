package io.russet.server.commands.stream;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.command.Tip;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.PendingEntry;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamValue;
import java.util.ArrayList;
import java.util.List;

/** Taking over pending entries from other consumers. */
public final class ClaimCommands {
    private static final int FIRST_ID = 5;
    private static final long DEFAULT_COUNT = 100;
    private static final long LOOKS_PER_CLAIM = 10;
    private static final long MAX_COUNT = Long.MAX_VALUE / 16;

    private ClaimCommands() {}

    public static void declare(CommandTable table) {
        Declarations streams = table.group(Category.STREAM);
        streams.command("xclaim", -6, UPDATE.at(1))
                .fast()
                .tips(Tip.RANDOM_OUTPUT)
                .runs(ClaimCommands::claim);
        streams.command("xautoclaim", -6, DELETE.at(1))
                .fast()
                .tips(Tip.RANDOM_OUTPUT)
                .runs(ClaimCommands::claimIdle);
    }

    private static void claim(Call call) {
        Cell cell = call.db().update(call.arg(1));
        Group group = GroupSession.require(call, cell, call.arg(2), "");
        long minIdleMs = call.longAt(4, "Invalid min-idle-time argument for XCLAIM");
        Options options = new Options(call);
        GroupSession session = new GroupSession(call, cell, group, call.arg(2), call.arg(3));
        session.advanceTo(options.lastId);
        List<StreamId> claimed = new ArrayList<>();
        for (StreamId id : options.ids) {
            PendingEntry entry = group.pending(id);
            if (!session.stream.contains(id)) {
                if (entry != null) {
                    session.forget(id);
                }
            } else if (entry == null ? options.forces : isIdle(call, entry, minIdleMs)) {
                long deliveries = (entry == null ? 1 : entry.deliveries()) + (options.idsOnly ? 0 : 1);
                session.claim(id, options.deliveredMs, options.deliveries < 0 ? deliveries : options.deliveries);
                claimed.add(id);
            }
        }
        reply(call, session.stream, claimed, options.idsOnly);
    }

    private static void claimIdle(Call call) {
        Cell cell = call.db().update(call.arg(1));
        long minIdleMs = call.longAt(4, "Invalid min-idle-time argument for XAUTOCLAIM");
        StreamId start = StreamIds.start(call.arg(5));
        long count = DEFAULT_COUNT;
        boolean idsOnly = false;
        for (int i = 6; i < call.count(); i++) {
            if (call.isOption(i, "count", 1)) {
                count = call.longAtLeast(++i, 1, "COUNT must be > 0");
                if (count > MAX_COUNT) {
                    throw CommandError.of("COUNT must be > 0");
                }
            } else if (call.arg(i).is("justid")) {
                idsOnly = true;
            } else {
                throw CommandError.syntax();
            }
        }
        Group group = GroupSession.require(call, cell, call.arg(2), "");
        GroupSession session = new GroupSession(call, cell, group, call.arg(2), call.arg(3));
        List<StreamId> claimed = new ArrayList<>();
        List<StreamId> gone = new ArrayList<>();
        PendingEntry entry = group.pendingFrom(start, null);
        for (long looks = count * LOOKS_PER_CLAIM;
                entry != null && looks > 0 && claimed.size() + gone.size() < count;
                looks--) {
            StreamId id = entry.id();
            if (!session.stream.contains(id)) {
                session.forget(id);
                gone.add(id);
            } else if (isIdle(call, entry, minIdleMs)) {
                session.claim(id, call.nowMs(), entry.deliveries() + (idsOnly ? 0 : 1));
                claimed.add(id);
            }
            entry = group.pendingAfter(id, null);
        }
        call.reply().array(3);
        new StreamReply(call).id(entry == null ? StreamId.MIN : entry.id());
        reply(call, session.stream, claimed, idsOnly);
        new StreamReply(call).ids(gone);
    }

    private static boolean isIdle(Call call, PendingEntry entry, long minIdleMs) {
        return minIdleMs <= 0 || call.nowMs() - entry.deliveredMs() >= minIdleMs;
    }

    private static void reply(Call call, StreamValue stream, List<StreamId> claimed, boolean idsOnly) {
        StreamReply reply = new StreamReply(call);
        if (idsOnly) {
            reply.ids(claimed);
        } else {
            call.reply().array(claimed.size());
            claimed.forEach(id -> reply.entry(stream, id));
        }
    }

    /** Those of XCLAIM, which begin at the first word that is no id. */
    private static final class Options {
        final List<StreamId> ids = new ArrayList<>();
        boolean forces;
        boolean idsOnly;
        long deliveredMs = -1;
        long deliveries = -1;
        StreamId lastId = StreamId.MIN;

        Options(Call call) {
            for (Bytes word : call.argsFrom(FIRST_ID)) {
                StreamId id = StreamIds.parse(word, 0);
                if (id == null) {
                    break;
                }
                ids.add(id);
            }
            for (int i = FIRST_ID + ids.size(); i < call.count(); i++) {
                if (call.arg(i).is("force")) {
                    forces = true;
                } else if (call.arg(i).is("justid")) {
                    idsOnly = true;
                } else if (call.isOption(i, "idle", 1)) {
                    deliveredMs = call.nowMs() - call.longAt(++i, "Invalid IDLE option argument for XCLAIM");
                } else if (call.isOption(i, "time", 1)) {
                    deliveredMs = call.longAt(++i, "Invalid TIME option argument for XCLAIM");
                } else if (call.isOption(i, "retrycount", 1)) {
                    deliveries = call.longAt(++i, "Invalid RETRYCOUNT option argument for XCLAIM");
                } else if (call.isOption(i, "lastid", 1)) {
                    lastId = StreamIds.exact(call.arg(++i));
                } else {
                    throw CommandError.of("Unrecognized XCLAIM option '" + Request.excerpt(call.arg(i)) + "'");
                }
            }
            deliveredMs = deliveredMs < 0 ? call.nowMs() : Math.min(deliveredMs, call.nowMs());
        }
    }
}
