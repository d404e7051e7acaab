package io.russet.server.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Values;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.stats.ServerStats;
import org.jspecify.annotations.Nullable;

/** Turns what a script returns into a reply. It runs no Lua: metatables are not consulted. */
final class ResultWriter {
    private static final int MAX_DEPTH = 1000;
    private static final int LEAST_BYTES_PER_VALUE = 4;

    private final Call call;
    private final ReplyWriter reply;
    private final ServerStats stats;
    private final boolean hasBooleans;

    /** Tables that hold each other several times unfold into far more values than memory could hold. */
    private long valuesLeft;

    ResultWriter(Call call, ScriptRun run, ServerStats stats, long memoryBytes) {
        this.call = call;
        this.stats = stats;
        reply = call.reply();
        hasBooleans = run.wantsResp3;
        valuesLeft = Math.min(memoryBytes / LEAST_BYTES_PER_VALUE, 1 << 25);
    }

    void write(@Nullable Object value, int depth) {
        valuesLeft--;
        if (value instanceof Text text) {
            reply.bulk(Bytes.wrap(text.bytes()));
        } else if (value instanceof Double number) {
            reply.integer(Numbers.toLong(number));
        } else if (value instanceof Table table) {
            table(table, depth + 1);
        } else if (value instanceof Boolean truth && hasBooleans) {
            reply.bool(truth);
        } else if (Boolean.TRUE.equals(value)) {
            reply.integer(1);
        } else {
            reply.nil();
        }
    }

    void error(String text, boolean isCounted) {
        call.command().stats().failed++;
        if (!isCounted) {
            stats.countError(text);
        }
        reply.error(text);
    }

    /** What is on one line of the protocol ends at a zero byte, as in Redis. */
    static String line(Text text) {
        return new String(text.bytes(), 0, text.lengthBeforeZero(), ISO_8859_1);
    }

    private void table(Table table, int depth) {
        if (depth > MAX_DEPTH || valuesLeft < 0) {
            reply.error("ERR reached lua stack limit");
        } else if (table.get(ReplyKeys.ERROR) instanceof Text text) {
            error(line(text), Values.isTrue(table.get(ReplyKeys.COUNTED)));
        } else if (table.get(ReplyKeys.OK) instanceof Text text) {
            reply.status(line(text));
        } else if (table.get(ReplyKeys.DOUBLE) instanceof Double number) {
            reply.real(number.isNaN() ? Bytes.latin1("nan") : Doubles.format(number));
        } else if (table.get(ReplyKeys.BIG_NUMBER) instanceof Text text) {
            reply.bigNumber(text.toString().replace('\r', ' ').replace('\n', ' '));
        } else if (table.get(ReplyKeys.VERBATIM) instanceof Table parts
                && parts.get(ReplyKeys.FORMAT) instanceof Text format
                && parts.get(ReplyKeys.STRING) instanceof Text text) {
            reply.verbatim((line(format) + "   ").substring(0, 3), text.toString());
        } else if (table.get(ReplyKeys.MAP) instanceof Table entries) {
            entries(entries, true, depth);
        } else if (table.get(ReplyKeys.SET) instanceof Table entries) {
            entries(entries, false, depth);
        } else {
            array(table, depth);
        }
    }

    /** It ends before the first nil. */
    private void array(Table items, int depth) {
        int length = 0;
        while (items.get(length + 1) != null) {
            length++;
        }
        reply.array(length);
        for (int i = 1; i <= length && !call.isReplyUnwanted(); i++) {
            write(items.get(i), depth);
        }
    }

    private void entries(Table table, boolean haveValues, int depth) {
        valuesLeft -= table.positions();
        int count = 0;
        for (int at = table.next(0); at != Table.END; at = table.next(at + 1)) {
            count++;
        }
        if (haveValues) {
            reply.map(count);
        } else {
            reply.set(count);
        }
        for (int at = table.next(0); at != Table.END && !call.isReplyUnwanted(); at = table.next(at + 1)) {
            write(table.keyAt(at), depth);
            if (haveValues) {
                write(table.valueAt(at), depth);
            }
        }
    }
}
