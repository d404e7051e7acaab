package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.protocol.number.ExtendedFloat;
import io.russet.protocol.number.Integers;
import java.util.List;

/** Reads a request's arguments, the name being number 0, and answers a bad one with Redis's error. */
public abstract class Request {
    /** Users' text in an error reply is cut at this length, or as in Redis at a zero byte. */
    private static final int MAX_QUOTED_BYTES = 64 * 1024;

    private static final int MAX_NAME_BYTES = 128;

    private final Arguments arguments = new Arguments();

    Request() {}

    public static String excerpt(Bytes text) {
        return excerpt(text, MAX_QUOTED_BYTES);
    }

    /** The shorter form in which Redis quotes an unknown command. */
    public static String shortExcerpt(Bytes text) {
        return excerpt(text, MAX_NAME_BYTES);
    }

    private static String excerpt(Bytes text, int maxBytes) {
        String start = text.slice(0, Math.min(text.length(), maxBytes)).toString();
        return start.indexOf(0) < 0 ? start : start.substring(0, start.indexOf(0));
    }

    public final Arguments arguments() {
        return arguments;
    }

    public final int count() {
        return arguments.size();
    }

    /** Valid until the command ends. */
    public final Bytes arg(int index) {
        return arguments.get(index);
    }

    public final List<Bytes> args(int from, int to) {
        return arguments.subList(from, to);
    }

    public final List<Bytes> argsFrom(int from) {
        return args(from, count());
    }

    /** Whether the argument is this keyword, with at least so many more after it. */
    public final boolean isOption(int index, String keyword, int values) {
        return index + values < count() && arg(index).is(keyword);
    }

    public final long longAt(int index) {
        return longAt(index, CommandError.NOT_AN_INTEGER);
    }

    public final long longAt(int index, String error) {
        return integer(arg(index), error);
    }

    public static long integer(Bytes text, String error) {
        long value = Integers.parse(text);
        if (!Integers.isInteger(text, value)) {
            throw CommandError.of(error);
        }
        return value;
    }

    public final long longAt(int index, long min, long max) {
        long value = longAt(index);
        if (value < min || value > max) {
            throw CommandError.of("value is out of range, value must between " + min + " and " + max);
        }
        return value;
    }

    /** One error serves both for what is no integer and for what is too small. */
    public final long longAtLeast(int index, long min, String error) {
        long value = longAt(index, error);
        if (value < min) {
            throw CommandError.of(error);
        }
        return value;
    }

    public final long countAt(int index) {
        return longAtLeast(index, 0, "value is out of range, must be positive");
    }

    /** Any integer that can be negated. */
    public final long signedCountAt(int index) {
        return longAt(index, -Long.MAX_VALUE, Long.MAX_VALUE);
    }

    public final double doubleAt(int index, String error) {
        double value = Doubles.parse(arg(index));
        if (Double.isNaN(value)) {
            throw CommandError.of(error);
        }
        return value;
    }

    public static ExtendedFloat extendedFloat(Bytes text, String error) {
        ExtendedFloat value = ExtendedFloat.parse(text);
        if (value == null) {
            throw CommandError.of(error);
        }
        return value;
    }

    /** Which of two keywords the argument is: true for the first. */
    public final boolean choiceAt(int index, String first, String second) {
        if (!arg(index).is(first) && !arg(index).is(second)) {
            throw CommandError.syntax();
        }
        return arg(index).is(first);
    }
}
