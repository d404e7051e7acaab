package io.russet.lua.vm;

import io.russet.lua.value.Counted;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import org.jspecify.annotations.Nullable;

/**
 * What holds for any value. The results of a call are one value as itself, or any number of them as an {@code Object[]}, which
 * nobody changes.
 */
public final class Values {
    public static final @Nullable Object[] NONE = {};

    private Values() {}

    public static Object several(@Nullable Object... values) {
        return values;
    }

    public static @Nullable Object first(@Nullable Object results) {
        return results instanceof Object[] values ? (values.length == 0 ? null : values[0]) : results;
    }

    public static @Nullable Object[] all(@Nullable Object results) {
        return results instanceof Object[] values ? values : new Object[] {results};
    }

    public static @Nullable Object[] prepend(@Nullable Object value, @Nullable Object results) {
        @Nullable Object[] rest = all(results);
        @Nullable Object[] values = new Object[rest.length + 1];
        values[0] = value;
        System.arraycopy(rest, 0, values, 1, rest.length);
        return values;
    }

    public static boolean isTrue(@Nullable Object value) {
        return value instanceof Boolean truth ? truth : value != null;
    }

    /** Null unless it is a number, or a string that spells one. */
    public static @Nullable Double toNumber(@Nullable Object value) {
        return value instanceof Double number ? number : value instanceof Text text ? Numbers.parse(text) : null;
    }

    /** Null unless it is a string or a number. */
    public static @Nullable Text toText(@Nullable Object value) {
        return value instanceof Text text
                ? text
                : value instanceof Double number ? Text.of(Numbers.format(number)) : null;
    }

    public static String typeName(@Nullable Object value) {
        if (value instanceof Counted) {
            return value instanceof Text
                    ? "string"
                    : value instanceof Table
                            ? "table"
                            : value instanceof Callable
                                    ? "function"
                                    : value instanceof Coroutine ? "thread" : "userdata";
        }
        return value == null ? "nil" : value instanceof Double ? "number" : "boolean";
    }
}
