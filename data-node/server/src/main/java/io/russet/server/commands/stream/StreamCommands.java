package io.russet.server.commands.stream;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.INSPECT;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.changes.Effect;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.StreamCursor;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamValue;
import java.util.List;

/** Adding, reading and trimming entries, apart from groups. */
public final class StreamCommands {
    private StreamCommands() {}

    public static void declare(CommandTable table) {
        Declarations streams = table.group(Category.STREAM);
        streams.command("xadd", -5, UPDATE.at(1))
                .grows()
                .fast()
                .tips(Tip.RANDOM_OUTPUT)
                .runs(StreamCommands::add);
        streams.command("xtrim", -4, DELETE.at(1)).tips(Tip.RANDOM_OUTPUT).runs(StreamCommands::trim);
        streams.command("xsetid", -3, UPDATE.at(1)).grows().fast().runs(StreamCommands::setId);
        streams.command("xlen", 2, INSPECT.at(1))
                .fast()
                .runs(call -> call.reply().integer(call.read(1).stream().length()));
        streams.command("xrange", -4, READ.at(1)).runs(call -> range(call, false));
        streams.command("xrevrange", -4, READ.at(1)).runs(call -> range(call, true));
    }

    private static void add(Call call) {
        TrimOptions options = new TrimOptions(call, true);
        int at = options.end;
        Bytes given = at < call.count() ? call.arg(at) : Bytes.latin1("*");
        int length = given.length();
        boolean anySequence = length > 2 && given.at(length - 1) == '*' && given.at(length - 2) == '-';
        StreamId wanted = given.is("*")
                ? new StreamId(call.nowMs(), 0)
                : StreamIds.exact(anySequence ? Bytes.latin1(given.slice(0, length - 1) + "0") : given);
        StreamValue.Trim trim = options.trim(call);
        if (call.count() - at < 3 || (call.count() - at) % 2 == 0) {
            throw CommandError.arity(call.command());
        }
        if (wanted.equals(StreamId.MIN) && !anySequence) {
            throw CommandError.of("The ID specified in XADD must be greater than 0-0");
        }
        Cell cell = call.write(1);
        StreamValue stream = cell.stream();
        if (options.keepsAbsent && !cell.exists()) {
            call.reply().nil();
            return;
        }
        StreamId id = choose(stream.lastId(), wanted, given.is("*"), anySequence);
        stream.append(id, call.argsFrom(at + 1));
        call.changed(cell, KeyEvent.XADD);
        boolean trimmed = trim != null && stream.trim(trim) > 0;
        if (trimmed) {
            call.changed(cell, KeyEvent.XTRIM);
        }
        Bytes text = id.format();
        if (call.isReplicating()) {
            call.replicateAs(Effect.of(
                    "XADD",
                    cell.key(),
                    trimmed ? Effect.of("MAXLEN", "=", stream.length()) : List.of(),
                    text,
                    call.argsFrom(at + 1)));
        }
        call.reply().bulk(text);
    }

    private static StreamId choose(StreamId last, StreamId wanted, boolean anyId, boolean anySequence) {
        if (last.equals(StreamId.MAX)) {
            throw CommandError.of("The stream has exhausted the last possible ID, unable to add more items");
        }
        if (last.isBefore(wanted)) {
            return wanted;
        }
        if (anyId || (anySequence && last.next().ms() == wanted.ms() && last.ms() == wanted.ms())) {
            return last.next();
        }
        throw CommandError.of("The ID specified in XADD is equal or smaller than the target stream top item");
    }

    /** It travels as an exact length, as another node's blocks may end elsewhere. */
    private static void trim(Call call) {
        StreamValue.Trim trim = new TrimOptions(call, false).trim(call);
        if (trim == null) {
            throw CommandError.of("syntax error, XTRIM must be called with a trimming strategy");
        }
        Cell cell = call.write(1);
        long removed = cell.stream().trim(trim);
        call.changed(cell, KeyEvent.XTRIM, removed);
        call.replicateAs(
                Effect.of("XTRIM", cell.key(), "MAXLEN", "=", cell.stream().length()));
        call.reply().integer(removed);
    }

    private static void setId(Call call) {
        StreamId id = StreamIds.exact(call.arg(2));
        StreamId maxDeleted = StreamId.MIN;
        long added = -1;
        for (int i = 3; i < call.count(); i += 2) {
            if (call.isOption(i, "entriesadded", 1)) {
                added = call.longAt(i + 1);
                require(added >= 0, "entries_added must be positive");
            } else if (call.isOption(i, "maxdeletedid", 1)) {
                maxDeleted = StreamIds.exact(call.arg(i + 1));
                require(
                        !id.isBefore(maxDeleted),
                        "The ID specified in XSETID is smaller than the provided max_deleted_entry_id");
            } else {
                throw CommandError.syntax();
            }
        }
        Cell cell = call.write(1);
        StreamValue stream = cell.stream();
        require(cell.exists(), "no such key");
        require(
                !id.isBefore(stream.maxDeletedId()),
                "The ID specified in XSETID is smaller than current max_deleted_entry_id");
        require(!stream.hasEntryAfter(id), "The ID specified in XSETID is smaller than the target stream top item");
        require(
                added < 0 || added >= stream.length(),
                "The entries_added specified in XSETID is smaller than the target stream length");
        stream.setTotals(
                id,
                added < 0 ? stream.entriesAdded() : added,
                maxDeleted.equals(StreamId.MIN) ? stream.maxDeletedId() : maxDeleted);
        call.changed(cell, KeyEvent.XSETID);
        call.spareWatchers();
        call.reply().ok();
    }

    private static void range(Call call, boolean downwards) {
        StreamId from = StreamIds.start(call.arg(downwards ? 3 : 2));
        StreamId to = StreamIds.end(call.arg(downwards ? 2 : 3));
        long limit = Long.MAX_VALUE;
        for (int i = 4; i < call.count(); i += 2) {
            if (!call.isOption(i, "count", 1)) {
                throw CommandError.syntax();
            }
            limit = Math.max(0, call.longAt(i + 1));
        }
        Cell cell = call.read(1);
        StreamCursor cursor = cell.stream().cursor(from, to, downwards);
        if (limit == 0 && cell.exists()) {
            call.reply().nilArray();
        } else {
            new StreamReply(call).entries(cursor, limit);
        }
    }

    private static void require(boolean condition, String error) {
        if (!condition) {
            throw CommandError.of(error);
        }
    }
}
