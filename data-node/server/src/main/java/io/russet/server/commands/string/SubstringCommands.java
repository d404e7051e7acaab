package io.russet.server.commands.string;

import static io.russet.server.command.KeyUse.INSERT;
import static io.russet.server.command.KeyUse.INSPECT;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.commands.common.Span;
import io.russet.server.commands.common.StringLimit;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;
import io.russet.storage.value.ValueSlot;

/** Parts of strings. */
public final class SubstringCommands {
    private final StringLimit limit;

    public SubstringCommands(StringLimit limit) {
        this.limit = limit;
    }

    public void declare(CommandTable table) {
        Declarations strings = table.group(Category.STRING);
        strings.command("strlen", 2, INSPECT.at(1))
                .fast()
                .runs(call -> call.reply().integer(call.read(1).string().length()));
        strings.command("getrange", 4, READ.at(1)).runs(SubstringCommands::getRange);
        strings.command("substr", 4, READ.at(1)).runs(SubstringCommands::getRange);
        strings.command("append", 3, INSERT.at(1)).grows().fast().runs(this::append);
        strings.command("setrange", 4, UPDATE.at(1)).grows().runs(this::setRange);
    }

    /** Unlike in a list's range, an end before the beginning stands for the first byte. */
    private static void getRange(Call call) {
        long start = call.longAt(2);
        long stop = call.longAt(3);
        StringValue value = call.read(1).string();
        int length = value.length();
        Span span = stop < 0 && start < 0 && start > stop
                ? Span.EMPTY
                : Span.ofIndexes(start, Math.max(stop, -length), length);
        call.reply().bulk(value, (int) span.from(), (int) span.count());
    }

    private void append(Call call) {
        Cell cell = call.write(1);
        StringValue value = cell.string();
        if (cell.exists()) {
            write(call, value, value.length(), call.arg(2));
        } else {
            value.set(call.arg(2), ValueSlot.NO_DEADLINE);
        }
        call.changed(cell, KeyEvent.APPEND);
        call.reply().integer(value.length());
    }

    private void setRange(Call call) {
        long offset = call.longAt(2);
        if (offset < 0) {
            throw CommandError.of("offset is out of range");
        }
        Cell cell = call.write(1);
        StringValue value = cell.string();
        if (!call.arg(3).isEmpty()) {
            write(call, value, offset, call.arg(3));
            call.changed(cell, KeyEvent.SETRANGE);
        }
        call.reply().integer(value.length());
    }

    private void write(Call call, StringValue value, long offset, Bytes part) {
        limit.require(call, offset, part.length());
        value.write((int) offset, part);
    }
}
