package io.russet.lua.codec;

import io.russet.lua.value.LuaError;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.value.Userdata;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Values;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** One run of {@code cjson.encode}. A table is an array if all its keys are positive integers, and it has any. */
final class JsonWriter {
    private static final String ESCAPED = "\"\\/\b\f\n\r\t";
    private static final String ESCAPES = "\"\\/bfnrt";

    private final Args args;
    private final JsonLibrary settings;
    private final TextBuilder out;

    JsonWriter(Args args, JsonLibrary settings) {
        this.args = args;
        this.settings = settings;
        out = args.newBuilder();
    }

    /** What a letter after a backslash stands for, or -1. */
    static int unescape(int letter) {
        int index = ESCAPES.indexOf(letter);
        return index < 0 ? -1 : ESCAPED.charAt(index);
    }

    Text write() {
        value(args.get(1), 0);
        return out.build();
    }

    private void value(@Nullable Object value, int depth) {
        args.meter().step();
        if (value instanceof Text text) {
            string(text);
        } else if (value instanceof Double number) {
            number(number);
        } else if (value instanceof Table table) {
            table(table, depth + 1);
        } else if (value instanceof Boolean) {
            out.add(value.toString());
        } else if (value == null || value == Userdata.NULL) {
            out.add("null");
        } else {
            throw refusal(value, "type not supported");
        }
    }

    private void table(Table table, int depth) {
        if (depth > Math.min(JsonLibrary.MAX_DEPTH, settings.encodeDepth.value)) {
            throw args.error("Cannot serialise, excessive nesting (" + depth + ")");
        }
        int length = arrayLength(table);
        if (length > 0) {
            for (int i = 0; i < length; i++) {
                out.add(i == 0 ? '[' : ',');
                value(table.get(i + 1), depth);
            }
            out.add(']');
            return;
        }
        out.add('{');
        int first = table.next(0);
        for (int at = first; at != Table.END; at = table.next(at + 1)) {
            out.repeat(',', at == first ? 0 : 1);
            key(table.keyAt(at));
            value(table.valueAt(at), depth);
        }
        out.add('}');
    }

    private void key(Object key) {
        if (key instanceof Text text) {
            string(text);
        } else if (key instanceof Double number) {
            out.add('"');
            number(number);
            out.add('"');
        } else {
            throw refusal(key, "table key must be a number or string");
        }
        out.add(':');
    }

    /** Zero for an object. */
    private int arrayLength(Table table) {
        int length = 0;
        long items = 0;
        for (int at = table.next(0); at != Table.END; at = table.next(at + 1)) {
            if (!(table.keyAt(at) instanceof Double index && index >= 1 && index == Math.floor(index))) {
                return 0;
            }
            length = Math.max(length, index.intValue());
            items++;
        }
        int ratio = settings.sparseRatio.value;
        boolean sparse = ratio > 0 && length > items * ratio && length > settings.safeLength.value;
        if (sparse && settings.convertsSparse.value == 0) {
            throw refusal(table, "excessively sparse array");
        }
        return sparse ? 0 : length;
    }

    private void number(double number) {
        int digits = settings.precision.value;
        if (Double.isFinite(number)) {
            out.add(digits == Numbers.DIGITS ? Numbers.format(number) : Numbers.format(number, digits));
        } else if (settings.encodesInvalid.value == 0) {
            throw refusal(number, "must not be NaN or Inf");
        } else {
            out.add(
                    settings.encodesInvalid.value != 1
                            ? "null"
                            : Double.isNaN(number) ? "nan" : Numbers.format(number));
        }
    }

    private void string(Text text) {
        out.add('"');
        int copied = 0;
        for (int i = 0; i < text.length(); i++) {
            int code = text.at(i);
            if (code < ' ' || code == 0x7f || code == '"' || code == '\\' || code == '/') {
                int known = ESCAPED.indexOf(code);
                out.add(text.bytes(), copied, i).add('\\');
                out.add(
                        known < 0
                                ? "u" + HexFormat.of().toHexDigits((char) code)
                                : ESCAPES.substring(known, known + 1));
                copied = i + 1;
            }
        }
        out.add(text.bytes(), copied, text.length()).add('"');
    }

    private LuaError refusal(Object value, String reason) {
        return args.error("Cannot serialise " + Values.typeName(value) + ": " + reason);
    }
}
