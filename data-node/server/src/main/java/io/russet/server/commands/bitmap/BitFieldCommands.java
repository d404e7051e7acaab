package io.russet.server.commands.bitmap;

import static io.russet.server.command.KeyUse.READ;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.KeyUse;
import io.russet.server.commands.common.StringLimit;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/** BITFIELD and BITFIELD_RO. */
public final class BitFieldCommands {
    private final StringLimit limit;

    public BitFieldCommands(StringLimit limit) {
        this.limit = limit;
    }

    private enum Action {
        GET,
        SET,
        INCRBY
    }

    private record Step(Action action, BitField field, long operand, BitField.Overflow overflow) {}

    public void declare(CommandTable table) {
        Declarations bitmaps = table.group(Category.BITMAP);
        bitmaps.command("bitfield", -2, KeyUse.READ_MAYBE_UPDATE.at(1)).grows().runs(call -> run(call, true));
        bitmaps.command("bitfield_ro", -2, READ.at(1)).fast().runs(call -> run(call, false));
    }

    private void run(Call call, boolean mayWrite) {
        List<Step> steps = parse(call);
        int lastByte = steps.stream()
                .filter(step -> step.action != Action.GET)
                .mapToInt(step -> step.field.lastByte())
                .max()
                .orElse(-1);
        if (lastByte >= 0 && !mayWrite) {
            throw CommandError.of("BITFIELD_RO only supports the GET subcommand");
        }
        Cell cell = lastByte < 0 ? call.read(1) : call.write(1);
        StringValue value = cell.string();
        long changes = 0;
        boolean grows = lastByte >= value.length();
        if (grows) {
            value.write(lastByte, Bytes.wrap(new byte[1]));
        }
        call.reply().array(steps.size());
        for (Step step : steps) {
            long old = step.field.get(value);
            OptionalLong fitted = step.action == Action.GET
                    ? OptionalLong.of(old)
                    : step.action == Action.SET
                            ? step.field.fit(step.operand, 0, step.overflow)
                            : step.field.fit(old, step.operand, step.overflow);
            if (step.action != Action.GET && fitted.isPresent() && (grows || fitted.getAsLong() != old)) {
                step.field.set(value, fitted.getAsLong());
                changes++;
            }
            fitted.ifPresentOrElse(
                    result -> call.reply().integer(step.action == Action.SET ? old : result), call.reply()::nil);
        }
        call.changed(cell, KeyEvent.SETBIT, Math.max(changes, grows ? 1 : 0));
    }

    private List<Step> parse(Call call) {
        List<Step> steps = new ArrayList<>();
        BitField.Overflow overflow = BitField.Overflow.WRAP;
        for (int i = 2; i < call.count(); ) {
            if (call.isOption(i, "overflow", 1)) {
                overflow = overflowOf(call.arg(i + 1));
                i += 2;
            } else if (call.isOption(i, "get", 2)) {
                steps.add(new Step(Action.GET, fieldAt(call, i + 1), 0, overflow));
                i += 3;
            } else if (call.isOption(i, "set", 3) || call.isOption(i, "incrby", 3)) {
                steps.add(new Step(
                        call.arg(i).is("set") ? Action.SET : Action.INCRBY,
                        fieldAt(call, i + 1),
                        call.longAt(i + 3),
                        overflow));
                i += 4;
            } else {
                throw CommandError.syntax();
            }
        }
        return steps;
    }

    private static BitField.Overflow overflowOf(Bytes word) {
        if (!word.is("wrap") && !word.is("sat") && !word.is("fail")) {
            throw CommandError.of("Invalid OVERFLOW type specified");
        }
        return BitField.Overflow.valueOf(word.toString().toUpperCase(Locale.ROOT));
    }

    /** A type and an offset. One that begins with {@code #} counts in fields of that type. */
    private BitField fieldAt(Call call, int index) {
        Bytes type = call.arg(index);
        boolean signed = !type.isEmpty() && type.at(0) == 'i';
        long bits = signed || (!type.isEmpty() && type.at(0) == 'u') ? Integers.parse(type.slice(1, type.length())) : 0;
        if (bits < 1 || bits > (signed ? Long.SIZE : Long.SIZE - 1)) {
            throw CommandError.of(
                    "Invalid bitfield type. Use something like i16 u8. Note that u64 is not supported but i64 is.");
        }
        Bytes place = call.arg(index + 1);
        boolean counted = !place.isEmpty() && place.at(0) == '#';
        return new BitField(
                limit.bitOffset(call, counted ? place.slice(1, place.length()) : place, counted ? (int) bits : 1),
                (int) bits,
                signed);
    }
}
