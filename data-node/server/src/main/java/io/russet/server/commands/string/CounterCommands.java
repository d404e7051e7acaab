package io.russet.server.commands.string;

import static io.russet.server.command.KeyUse.READ_UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.ExtendedFloat;
import io.russet.protocol.number.Integers;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.commands.common.Increments;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;

/** Strings as numbers. */
public final class CounterCommands {
    private CounterCommands() {}

    public static void declare(CommandTable table) {
        Declarations strings = table.group(Category.STRING);
        strings.command("incr", 2, READ_UPDATE.at(1)).grows().fast().runs(call -> add(call, 1));
        strings.command("decr", 2, READ_UPDATE.at(1)).grows().fast().runs(call -> add(call, -1));
        strings.command("incrby", 3, READ_UPDATE.at(1)).grows().fast().runs(call -> add(call, call.longAt(2)));
        strings.command("decrby", 3, READ_UPDATE.at(1)).grows().fast().runs(CounterCommands::subtract);
        strings.command("incrbyfloat", 3, READ_UPDATE.at(1)).grows().fast().runs(CounterCommands::addFloat);
        strings.command("increx", -2, READ_UPDATE.at(1)).grows().fast().runs(BoundedIncrement::run);
    }

    private static void subtract(Call call) {
        long delta = call.longAt(2);
        if (delta == Long.MIN_VALUE) {
            throw CommandError.of("decrement would overflow");
        }
        add(call, -delta);
    }

    private static void add(Call call, long delta) {
        Cell cell = call.write(1);
        StringValue value = cell.string();
        long sum = Increments.add(cell.exists() ? integer(value) : 0, delta);
        value.setInteger(sum, cell.deadlineMs());
        call.changed(cell, KeyEvent.INCRBY);
        call.reply().integer(sum);
    }

    private static long integer(StringValue value) {
        if (value.length() > Integers.MAX_LENGTH) {
            throw CommandError.of(CommandError.NOT_AN_INTEGER);
        }
        return value.isInteger() ? value.integer() : Request.integer(value.bytes(), CommandError.NOT_AN_INTEGER);
    }

    private static void addFloat(Call call) {
        Cell cell = call.write(1);
        StringValue value = cell.string();
        ExtendedFloat old =
                cell.exists() ? Request.extendedFloat(value.bytes(), CommandError.NOT_A_FLOAT) : ExtendedFloat.ZERO;
        Bytes sum = Increments.add(old, Request.extendedFloat(call.arg(2), CommandError.NOT_A_FLOAT));
        value.setText(sum, cell.deadlineMs());
        call.changed(cell, KeyEvent.INCRBYFLOAT);
        call.replicateAs("SET", cell.key(), sum, Bytes.latin1("KEEPTTL"));
        call.reply().bulk(sum);
    }
}
