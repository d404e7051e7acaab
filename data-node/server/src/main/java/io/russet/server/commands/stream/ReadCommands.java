package io.russet.server.commands.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.KeySpec;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.StreamCursor;
import io.russet.storage.stream.StreamId;
import io.russet.storage.value.ValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** XREAD and XREADGROUP. */
public final class ReadCommands {
    private ReadCommands() {}

    /** A stream to read after an id. For a group, {@link StreamId#MAX} stands for what has not been delivered. */
    private record Source(Cell cell, StreamId after) {}

    /** One stream's part of the reply. */
    private record Answer(Bytes key, Runnable entries) {}

    public static void declare(CommandTable table) {
        Declarations streams = table.group(Category.STREAM);
        streams.command("xread", -4, new KeySpec.Streams(1, ReadOptions::firstKey))
                .blocks()
                .runs(ReadCommands::read);
        streams.command("xreadgroup", -7, new KeySpec.Streams(4, ReadOptions::firstKey))
                .without(Flag.READONLY)
                .with(Flag.WRITE)
                .blocks()
                .runs(ReadCommands::readInGroup);
    }

    private static void read(Call call) {
        ReadOptions options = new ReadOptions(call, false);
        List<Source> sources = new ArrayList<>();
        for (int i = 0; i < options.streams; i++) {
            Cell cell = call.read(options.firstKey + i);
            StreamId last = cell.stream().lastId();
            Bytes id = call.arg(options.firstKey + options.streams + i);
            if (id.is(">")) {
                throw CommandError.of(
                        "The > ID can be specified only when calling XREADGROUP using the GROUP <group> <consumer> option.");
            }
            sources.add(new Source(cell, id.is("$") ? last : StreamIds.exact(id)));
        }
        List<Answer> answers = new ArrayList<>();
        for (Source source : sources) {
            StreamCursor cursor = source.cell.stream().cursorAfter(source.after);
            if (cursor.count(1) > 0) {
                answers.add(new Answer(source.cell.key(), () -> new StreamReply(call).entries(cursor, options.limit)));
            }
        }
        if (!answers.isEmpty() || !awaitEntries(call, options, sources)) {
            reply(call, answers);
        }
    }

    /** The request that runs again has ids in place of each {@code $}. */
    private static boolean awaitEntries(Call call, ReadOptions options, List<Source> sources) {
        if (options.timeoutMs == Call.NO_WAIT) {
            return false;
        }
        List<Bytes> request = new ArrayList<>(call.args(0, options.firstKey + options.streams));
        Map<Bytes, StreamId> earliest = new HashMap<>();
        for (Source source : sources) {
            request.add(source.after.format());
            earliest.merge(source.cell.key().copy(), source.after, (one, other) -> one.isBefore(other) ? one : other);
        }
        Predicate<Cell> ready = cell -> cell.type() == ValueType.STREAM
                && cell.stream().hasEntryAfter(earliest.getOrDefault(cell.key(), StreamId.MAX));
        return call.block(new Call.Blocking(
                request, options.firstKey, options.firstKey + options.streams, ready, false, options.timeoutMs));
    }

    private static void readInGroup(Call call) {
        ReadOptions options = new ReadOptions(call, true);
        Bytes name = call.arg(options.group);
        List<Source> sources = new ArrayList<>();
        for (int i = 0; i < options.streams; i++) {
            Cell cell = call.db().update(call.arg(options.firstKey + i));
            GroupSession.require(call, cell, name, " in XREADGROUP with GROUP option");
            sources.add(new Source(cell, positionInGroup(call.arg(options.firstKey + options.streams + i))));
        }
        List<Answer> answers = new ArrayList<>();
        // A stream that is named twice goes on from where the first answer will leave it.
        Map<Bytes, StreamId> reached = new HashMap<>();
        for (Source source : sources) {
            Cell cell = source.cell;
            GroupSession session = new GroupSession(
                    call, cell, Objects.requireNonNull(cell.stream().group(name)), name, call.arg(options.group + 1));
            if (!source.after.equals(StreamId.MAX)) {
                answers.add(new Answer(cell.key(), () -> session.deliverAgain(source.after, options.limit)));
                continue;
            }
            StreamCursor cursor =
                    cell.stream().cursorAfter(reached.getOrDefault(cell.key(), session.group.lastDelivered()));
            long count = cursor.count(options.limit);
            if (count > 0) {
                reached.put(cell.key(), cursor.lastCounted());
                answers.add(new Answer(cell.key(), () -> session.deliverNew(cursor, count, !options.acknowledged)));
            }
        }
        if (!answers.isEmpty() || !awaitDelivery(call, options, name.copy())) {
            reply(call, answers);
        }
    }

    private static StreamId positionInGroup(Bytes id) {
        if (id.is("$")) {
            throw CommandError.of(
                    "The $ ID is meaningless in the context of XREADGROUP: you want to read the history of this consumer by specifying a proper ID, or use the > ID to get new messages. The $ ID would just return an empty result set.");
        }
        return id.is(">") ? StreamId.MAX : StreamIds.exact(id);
    }

    /** If the stream or the group goes, the request runs again too, and fails. */
    private static boolean awaitDelivery(Call call, ReadOptions options, Bytes name) {
        Predicate<Cell> ready = cell -> {
            Group group = cell.type() == ValueType.STREAM ? cell.stream().group(name) : null;
            return group == null || cell.stream().hasEntryAfter(group.lastDelivered());
        };
        return call.block(new Call.Blocking(
                call.arguments(),
                options.firstKey,
                options.firstKey + options.streams,
                ready,
                true,
                options.timeoutMs));
    }

    private static void reply(Call call, List<Answer> answers) {
        ReplyWriter reply = call.reply();
        if (answers.isEmpty()) {
            reply.nilArray();
        } else if (reply.isResp3()) {
            reply.map(answers.size());
        } else {
            reply.array(answers.size());
        }
        for (Answer answer : answers) {
            if (!reply.isResp3()) {
                reply.array(2);
            }
            reply.bulk(answer.key);
            answer.entries.run();
        }
    }
}
