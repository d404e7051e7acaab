package io.russet.server.script;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import org.jspecify.annotations.Nullable;

/** Turns a command's reply into a Lua value. The node has just written it, so it is whole and well formed. */
final class ReplyReader {
    private final Meter meter;
    private final byte[] bytes;
    private int position;

    ReplyReader(Meter meter, Bytes reply) {
        this.meter = meter;
        bytes = reply.array();
        position = reply.offset();
    }

    @Nullable
    Object value() {
        byte type = bytes[position];
        int start = position + 1;
        int end = start;
        while (bytes[end] != '\r') {
            end++;
        }
        position = end + 2;
        return switch (type) {
            case '+' -> ReplyKeys.table(meter, ReplyKeys.OK, meter.text(bytes, start, end));
            case '-' -> error(meter.text(bytes, start, end));
            case '(' -> ReplyKeys.table(meter, ReplyKeys.BIG_NUMBER, meter.text(bytes, start, end));
            case ',' -> ReplyKeys.table(meter, ReplyKeys.DOUBLE, Numbers.parse(meter.text(bytes, start, end)));
            case '#' -> bytes[start] == 't';
            case '_' -> null;
            default -> numbered(type, Integers.parse(bytes, start, end - start));
        };
    }

    private @Nullable Object numbered(byte type, long number) {
        if (type == ':') {
            return (double) number;
        }
        if (number < 0) {
            return false;
        }
        return switch (type) {
            case '$' -> bulk(0, (int) number);
            case '=' -> verbatim((int) number);
            case '%' -> ReplyKeys.table(meter, ReplyKeys.MAP, entries(number, true));
            case '~' -> ReplyKeys.table(meter, ReplyKeys.SET, entries(number, false));
            case '|' -> {
                entries(number, true);
                yield value();
            }
            default -> array((int) number);
        };
    }

    private Table error(Text text) {
        Table error = ReplyKeys.table(meter, ReplyKeys.ERROR, text);
        error.put(ReplyKeys.COUNTED, true);
        return error;
    }

    private Text bulk(int skipped, int length) {
        position += length + 2;
        return meter.text(bytes, position - 2 - length + skipped, position - 2);
    }

    /** It begins with three letters of format and a colon. */
    private Table verbatim(int length) {
        Text format = meter.text(bytes, position, position + 3);
        Table parts = ReplyKeys.table(meter, ReplyKeys.STRING, bulk(4, length));
        parts.put(ReplyKeys.FORMAT, format);
        return ReplyKeys.table(meter, ReplyKeys.VERBATIM, parts);
    }

    /** It has the size that adding one item after another would give it. */
    private Table array(int length) {
        Table items = new Table(meter, length < 2 ? length : Integer.highestOneBit(length - 1) << 1, 0);
        for (int i = 1; i <= length; i++) {
            items.set(i, value());
        }
        return items;
    }

    private Table entries(long count, boolean haveValues) {
        Table table = new Table(meter);
        for (long i = 0; i < count; i++) {
            table.put(value(), haveValues ? value() : (Object) true);
        }
        return table;
    }
}
