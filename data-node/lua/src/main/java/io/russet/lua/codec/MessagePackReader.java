package io.russet.lua.codec;

import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import org.jspecify.annotations.Nullable;

/** Reads MessagePack. A stated length allocates nothing until its content has been found. */
final class MessagePackReader {
    private static final int MAX_DEPTH = 1000;

    private final Args args;
    private final Text data;
    private int position;

    MessagePackReader(Args args, Text data, int position) {
        this.args = args;
        this.data = data;
        this.position = position;
    }

    int position() {
        return position;
    }

    @Nullable
    Object value(int depth) {
        args.meter().step();
        if (depth > MAX_DEPTH) {
            throw args.error("stack overflow (MessagePack nested too deeply)");
        }
        int code = (int) unsigned(1);
        if (code < 0x80 || code >= 0xe0) {
            return (double) (byte) code;
        }
        if (code < 0xc0) {
            return code < 0x90 ? map(code & 0xf, depth) : code < 0xa0 ? array(code & 0xf, depth) : string(code & 0x1f);
        }
        return switch (code) {
            case 0xc0 -> null;
            case 0xc2, 0xc3 -> code == 0xc3;
            case 0xca -> (double) Float.intBitsToFloat((int) unsigned(Float.BYTES));
            case 0xcb -> Double.longBitsToDouble(unsigned(Double.BYTES));
            case 0xcc, 0xcd, 0xce, 0xcf -> Numbers.ofUnsigned(unsigned(1 << (code - 0xcc)));
            case 0xd0, 0xd1, 0xd2, 0xd3 -> (double) signed(1 << (code - 0xd0));
            case 0xd9, 0xda, 0xdb -> string(unsigned(1 << (code - 0xd9)));
            case 0xdc, 0xdd -> array(unsigned(2 << (code - 0xdc)), depth);
            case 0xde, 0xdf -> map(unsigned(2 << (code - 0xde)), depth);
            default -> throw args.error("Bad data format in input.");
        };
    }

    private Object array(long count, int depth) {
        Table table = new Table(args.meter());
        for (int i = 0; i < count; i++) {
            table.set(i + 1, value(depth + 1));
        }
        return table;
    }

    private Object map(long count, int depth) {
        Table table = new Table(args.meter());
        for (int i = 0; i < count; i++) {
            table.put(value(depth + 1), value(depth + 1));
        }
        return table;
    }

    private Object string(long length) {
        int start = take(length);
        return args.meter().text(data.bytes(), start, position);
    }

    private long signed(int bytes) {
        int unused = Long.SIZE - Byte.SIZE * bytes;
        return unsigned(bytes) << unused >> unused;
    }

    private long unsigned(int bytes) {
        long number = 0;
        for (int at = take(bytes); at < position; at++) {
            number = number << Byte.SIZE | data.at(at);
        }
        return number;
    }

    /** Returns where they begin. */
    private int take(long bytes) {
        if (bytes > data.length() - position) {
            throw args.error("Missing bytes in input.");
        }
        position += (int) bytes;
        return position - (int) bytes;
    }
}
