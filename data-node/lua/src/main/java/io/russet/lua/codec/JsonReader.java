package io.russet.lua.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.russet.lua.value.LuaError;
import io.russet.lua.value.Meter;
import io.russet.lua.value.NumberScanner;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.value.Userdata;
import io.russet.lua.vm.Args;
import org.jspecify.annotations.Nullable;

/** One run of {@code cjson.decode}. Its errors name tokens as Lua CJSON's do, since scripts pass them on. */
final class JsonReader {
    private final Args args;
    private final Meter meter;
    private final JsonLibrary settings;
    private final Text json;
    private int position;

    // The last token: its name or its fault, where it begins, and its value.
    private String token = "";
    private int tokenStart;
    private @Nullable Object scalar;

    JsonReader(Args args, JsonLibrary settings) {
        this.args = args;
        this.settings = settings;
        meter = args.meter();
        json = args.text(1);
    }

    Object read() {
        if (json.length() >= 2 && (peek(0) == 0 || peek(1) == 0)) {
            throw args.error("JSON parser does not support UTF-16 or UTF-32");
        }
        advance();
        Object value = value(0);
        if (!advance().equals("T_END")) {
            throw unexpected("the end");
        }
        return value;
    }

    /** The one that begins with the last token. */
    private Object value(int depth) {
        if (scalar != null) {
            return scalar;
        }
        boolean isObject = token.equals("T_OBJ_BEGIN");
        if (!isObject && !token.equals("T_ARR_BEGIN")) {
            throw unexpected("value");
        }
        if (depth >= Math.min(JsonLibrary.MAX_DEPTH, settings.decodeDepth.value)) {
            throw args.error("Found too many nested data structures (" + (depth + 1) + ") at character " + position);
        }
        Table table = new Table(meter);
        String closing = isObject ? "T_OBJ_END" : "T_ARR_END";
        if (advance().equals(closing)) {
            return table;
        }
        for (int index = 1; ; index++) {
            table.put(isObject ? key() : (Object) (double) index, value(depth + 1));
            if (advance().equals(closing)) {
                return table;
            }
            if (!token.equals("T_COMMA")) {
                throw unexpected(isObject ? "comma or object end" : "comma or array end");
            }
            advance();
        }
    }

    private Text key() {
        if (!(scalar instanceof Text key)) {
            throw unexpected("object key string");
        }
        if (!advance().equals("T_COLON")) {
            throw unexpected("colon");
        }
        advance();
        return key;
    }

    private String advance() {
        meter.step();
        while (peek(0) == ' ' || peek(0) == '\t' || peek(0) == '\n' || peek(0) == '\r') {
            position++;
        }
        tokenStart = position;
        scalar = null;
        token = switch (peek(0)) {
            case 0 -> "T_END";
            case '{' -> punctuation("T_OBJ_BEGIN");
            case '}' -> punctuation("T_OBJ_END");
            case '[' -> punctuation("T_ARR_BEGIN");
            case ']' -> punctuation("T_ARR_END");
            case ':' -> punctuation("T_COLON");
            case ',' -> punctuation("T_COMMA");
            case '"' -> string();
            default -> wordOrNumber();
        };
        return token;
    }

    private String punctuation(String name) {
        position++;
        return name;
    }

    private String wordOrNumber() {
        if (takeWord("true", true) || takeWord("false", false)) {
            return "T_BOOLEAN";
        }
        if (takeWord("null", Userdata.NULL)) {
            return "T_NULL";
        }
        boolean numeric = peek(0) == '-' || Numbers.isDigit(peek(0));
        boolean allowed = !isBeyondJson() ? numeric : settings.decodesInvalid.value == 1;
        if (allowed) {
            NumberScanner scanner = new NumberScanner(json, position);
            scalar = scanner.number();
            position = scanner.position();
        }
        return scalar != null ? "T_NUMBER" : allowed || numeric ? "invalid number" : "invalid token";
    }

    /** Whether a number here is one that only C knows. */
    private boolean isBeyondJson() {
        int at = peek(0) == '-' ? 1 : 0;
        if (Numbers.isDigit(peek(at))) {
            return peek(at) == '0' && (Character.toLowerCase(peek(at + 1)) == 'x' || Numbers.isDigit(peek(at + 1)));
        }
        String start = new String(new int[] {peek(at), peek(at + 1), peek(at + 2)}, 0, 3);
        return peek(0) == '+' || start.equalsIgnoreCase("inf") || start.equalsIgnoreCase("nan");
    }

    private boolean takeWord(String word, Object value) {
        for (int i = 0; i < word.length(); i++) {
            if (peek(i) != word.charAt(i)) {
                return false;
            }
        }
        position += word.length();
        scalar = value;
        return true;
    }

    private String string() {
        TextBuilder unescaped = null;
        int copied = ++position;
        while (peek(0) != '"') {
            if (peek(0) == 0) {
                return fault("unexpected end of string");
            }
            if (peek(0) != '\\') {
                position++;
                continue;
            }
            unescaped = (unescaped == null ? new TextBuilder(meter) : unescaped).add(json.bytes(), copied, position);
            if (!takeEscape(unescaped)) {
                return fault(peek(1) == 'u' ? "invalid unicode escape code" : "invalid escape code");
            }
            copied = position;
        }
        scalar = unescaped == null
                ? meter.text(json.bytes(), copied, position)
                : unescaped.add(json.bytes(), copied, position).build();
        position++;
        return "T_STRING";
    }

    private boolean takeEscape(TextBuilder out) {
        if (JsonWriter.unescape(peek(1)) >= 0) {
            out.add(JsonWriter.unescape(peek(1)));
            position += 2;
            return true;
        }
        int first = codeUnit(0);
        int second = first >= 0 && Character.isHighSurrogate((char) first) ? codeUnit(6) : -1;
        boolean paired = second >= 0 && Character.isLowSurrogate((char) second);
        if (first < 0 || (Character.isSurrogate((char) first) && !paired)) {
            return false;
        }
        out.add(new Text(Character.toString(paired ? Character.toCodePoint((char) first, (char) second) : first)
                .getBytes(UTF_8)));
        position += paired ? 12 : 6;
        return true;
    }

    /** The value of the escape with four hex digits that is so far ahead, or a negative number. */
    private int codeUnit(int ahead) {
        int unit = peek(ahead) == '\\' && peek(ahead + 1) == 'u' ? 0 : -1;
        for (int i = 2; i < 6; i++) {
            unit = unit << 4 | Character.digit(peek(ahead + i), 16);
        }
        return unit;
    }

    private String fault(String description) {
        tokenStart = position;
        return description;
    }

    private LuaError unexpected(String wanted) {
        return args.error("Expected " + wanted + " but found " + token + " at character " + (tokenStart + 1));
    }

    private int peek(int ahead) {
        return position + ahead < json.length() ? json.at(position + ahead) : 0;
    }
}
