package io.russet.lua.codec;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.vm.Args;
import org.jspecify.annotations.Nullable;

/** Writes each value in the shortest form that MessagePack has for it. What it has none for becomes nil. */
final class MessagePackWriter {
    /** A table below so many others becomes nil, which ends a cycle. */
    private static final int MAX_DEPTH = 16;

    private final Meter meter;
    private final TextBuilder out;

    private MessagePackWriter(Args args) {
        meter = args.meter();
        out = args.newBuilder();
    }

    static Object pack(Args args) {
        args.check(args.count() > 0, 0, "MessagePack pack needs input.");
        MessagePackWriter writer = new MessagePackWriter(args);
        for (int i = 1; i <= args.count(); i++) {
            writer.value(args.get(i), 0);
        }
        return writer.out.build();
    }

    private void value(@Nullable Object value, int depth) {
        meter.step();
        if (value instanceof Text text) {
            string(text);
        } else if (value instanceof Double number) {
            number(number);
        } else if (value instanceof Table table && depth < MAX_DEPTH) {
            table(table, depth + 1);
        } else {
            out.add(value instanceof Boolean truth ? (truth ? 0xc3 : 0xc2) : 0xc0);
        }
    }

    private void string(Text text) {
        if (text.length() < 32) {
            out.add(0xa0 | text.length());
        } else {
            unsigned(0xd9, text.length());
        }
        out.add(text);
    }

    private void number(double number) {
        long integer = Numbers.toLong(number);
        if ((double) integer != number && (float) number == number) {
            out.add(0xca).addInteger(Float.floatToRawIntBits((float) number), Float.BYTES, true);
        } else if ((double) integer != number) {
            out.add(0xcb).addInteger(Double.doubleToRawLongBits(number), Double.BYTES, true);
        } else if (integer >= -32 && integer < 128) {
            out.add((int) integer);
        } else if (integer > 0) {
            unsigned(0xcc, integer);
        } else {
            sized(
                    0xd0,
                    integer >= Byte.MIN_VALUE
                            ? 0
                            : integer >= Short.MIN_VALUE ? 1 : integer >= Integer.MIN_VALUE ? 2 : 3,
                    integer);
        }
    }

    private void table(Table table, int depth) {
        int count = 0;
        double greatest = 0;
        for (int at = table.next(0); at != Table.END; at = table.next(at + 1)) {
            count++;
            greatest = Math.max(
                    greatest,
                    table.keyAt(at) instanceof Double key && key > 0 && key == Math.floor(key)
                            ? key
                            : Double.POSITIVE_INFINITY);
        }
        boolean isArray = greatest == count;
        if (count < 16) {
            out.add((isArray ? 0x90 : 0x80) | count);
        } else {
            sized(isArray ? 0xdb : 0xdd, count <= 0xffff ? 1 : 2, count);
        }
        int at = -1;
        for (int i = 1; i <= count; i++) {
            if (!isArray) {
                at = table.next(at + 1);
                // A weak table may have lost entries since they were counted.
                value(at == Table.END ? null : table.keyAt(at), depth);
            }
            value(isArray ? table.get(i) : at == Table.END ? null : table.valueAt(at), depth);
        }
    }

    private void unsigned(int firstCode, long number) {
        sized(firstCode, number <= 0xff ? 0 : number <= 0xffff ? 1 : number <= 0xffffffffL ? 2 : 3, number);
    }

    /** The codes of a type follow one another, for 1, 2, 4 and 8 bytes. */
    private void sized(int firstCode, int step, long number) {
        out.add(firstCode + step).addInteger(number, 1 << step, true);
    }
}
