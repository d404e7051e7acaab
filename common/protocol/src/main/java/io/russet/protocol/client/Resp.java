package io.russet.protocol.client;

import io.russet.protocol.bytes.Bytes;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One RESP2 or RESP3 value.
 *
 * <p>Nothing that was on the wire is lost: the three nulls are three types, a double keeps its digits, maps and sets
 * keep their order, and a line holds one char for each byte. Two values are therefore equal only if they were sent
 * alike. Each prints on one line, in a form that tells the types apart.
 */
public sealed interface Resp {
    /** The content of any kind of string, read as UTF-8, or the digits of a double. */
    default String text() {
        throw new IllegalStateException("expected a string, got " + this);
    }

    /** The value of an integer. */
    default long number() {
        throw new IllegalStateException("expected an integer, got " + this);
    }

    /** The elements of an array, set or push, or the keys and values of a map in turn. */
    default List<Resp> items() {
        throw new IllegalStateException("expected an aggregate, got " + this);
    }

    default boolean isNull() {
        return this instanceof Null || this instanceof NullBulk || this instanceof NullArray;
    }

    default boolean isError() {
        return this instanceof SimpleError || this instanceof BulkError;
    }

    /** Prints as {@code +OK}. */
    record SimpleString(String line) implements Resp {
        @Override
        public String text() {
            return utf8(Bytes.latin1(line));
        }

        @Override
        public String toString() {
            return "+" + line;
        }
    }

    /** Prints as {@code -ERR syntax error}. */
    record SimpleError(String line) implements Resp {
        @Override
        public String text() {
            return utf8(Bytes.latin1(line));
        }

        @Override
        public String toString() {
            return "-" + line;
        }
    }

    /** Prints as {@code 42}. */
    record Int(long number) implements Resp {
        @Override
        public String toString() {
            return Long.toString(number);
        }
    }

    /** Prints as {@code "a\x00b"}. */
    record Bulk(Bytes bytes) implements Resp {
        public static Bulk of(String text) {
            return new Bulk(Bytes.utf8(text));
        }

        @Override
        public String text() {
            return utf8(bytes);
        }

        @Override
        public String toString() {
            return quoted(bytes);
        }
    }

    /** Prints as {@code ["a", 1]}. */
    record Array(List<Resp> items) implements Resp {
        @Override
        public String toString() {
            return items.toString();
        }
    }

    /** RESP2's missing string. Prints as {@code nil}. */
    record NullBulk() implements Resp {
        @Override
        public String toString() {
            return "nil";
        }
    }

    /** RESP2's missing array. Prints as {@code nil-array}. */
    record NullArray() implements Resp {
        @Override
        public String toString() {
            return "nil-array";
        }
    }

    /** RESP3's only null. Prints as {@code null}. */
    record Null() implements Resp {
        @Override
        public String toString() {
            return "null";
        }
    }

    /** Prints as {@code true}. */
    record Bool(boolean value) implements Resp {
        @Override
        public String toString() {
            return Boolean.toString(value);
        }
    }

    /** A double, as it was written. Prints as {@code ,1.5}. */
    record Real(String text) implements Resp {
        @Override
        public String toString() {
            return "," + text;
        }
    }

    /** Prints as {@code (12345678901234567890}. */
    record BigNumber(BigInteger value) implements Resp {
        @Override
        public String toString() {
            return "(" + value;
        }
    }

    /** Prints as {@code !"ERR two\nlines"}. */
    record BulkError(Bytes bytes) implements Resp {
        @Override
        public String text() {
            return utf8(bytes);
        }

        @Override
        public String toString() {
            return "!" + quoted(bytes);
        }
    }

    /** Prints as {@code txt:"some text"}. */
    record Verbatim(String format, Bytes bytes) implements Resp {
        @Override
        public String text() {
            return utf8(bytes);
        }

        @Override
        public String toString() {
            return format + ":" + quoted(bytes);
        }
    }

    /** Keys and values in turn. Prints as {@code {"a": 1, "b": 2}}. */
    record Map(List<Resp> items) implements Resp {
        @Override
        public String toString() {
            StringBuilder out = new StringBuilder("{");
            for (int i = 0; i < items.size(); i++) {
                if (i > 0) {
                    out.append(i % 2 == 0 ? ", " : ": ");
                }
                out.append(items.get(i));
            }
            return out.append('}').toString();
        }
    }

    /** Prints as {@code ~["a", "b"]}. */
    record Set(List<Resp> items) implements Resp {
        @Override
        public String toString() {
            return "~" + items;
        }
    }

    /** Prints as {@code >["message", "channel", "hello"]}. */
    record Push(List<Resp> items) implements Resp {
        @Override
        public String toString() {
            return ">" + items;
        }
    }

    /** A value with the attributes that came before it. Prints as {@code |{"ttl": 3} "value"}. */
    record Attributed(Map attributes, Resp value) implements Resp {
        @Override
        public String toString() {
            return "|" + attributes + " " + value;
        }
    }

    private static String utf8(Bytes bytes) {
        return new String(bytes.array(), bytes.offset(), bytes.length(), StandardCharsets.UTF_8);
    }

    private static String quoted(Bytes bytes) {
        return bytes.toString().chars().mapToObj(Resp::escaped).collect(Collectors.joining("", "\"", "\""));
    }

    private static String escaped(int c) {
        return switch (c) {
            case '"' -> "\\\"";
            case '\\' -> "\\\\";
            case '\r' -> "\\r";
            case '\n' -> "\\n";
            default -> c < ' ' || c > '~' ? String.format("\\x%02x", c) : Character.toString(c);
        };
    }
}
