package io.russet.lua.vm;

import static java.util.Objects.requireNonNull;

import io.russet.lua.compiler.Op;
import io.russet.lua.compiler.Origin;
import io.russet.lua.value.Counted;
import io.russet.lua.value.LuaError;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.value.Userdata;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lua's operators for any values, with the conversions and metamethods of the manual's section 2.8. */
public final class Operations {
    private static final int MAX_HANDLER_CHAIN = 100;
    private static final int UNNAMED = Integer.MAX_VALUE;
    private static final Text INDEX = Text.constant("__index");
    private static final Text NEW_INDEX = Text.constant("__newindex");
    private static final Text CALL = Text.constant("__call");
    private static final Text LENGTH = Text.constant("__len");
    private static final Text CONCATENATE = Text.constant("__concat");
    private static final Text EQUAL = Text.constant("__eq");
    private static final Text LESS = Text.constant("__lt");
    private static final Text AT_MOST = Text.constant("__le");
    private static final Text TO_STRING = Text.constant("__tostring");
    private static final List<Text> ARITHMETIC = Stream.of(
                    "__add", "__sub", "__mul", "__div", "__mod", "__pow", "__unm")
            .map(Text::constant)
            .toList();

    private final Lua lua;

    Operations(Lua lua) {
        this.lua = lua;
    }

    /** Unlike Java's, C's {@code pow} gives 1 for any power of 1, and for an infinite power of -1. */
    public static double power(double base, double exponent) {
        return base == 1 || (base == -1 && Double.isInfinite(exponent)) ? 1 : Math.pow(base, exponent);
    }

    static double calculate(int op, double x, double y) {
        return switch (op) {
            case Op.ADD -> x + y;
            case Op.SUBTRACT -> x - y;
            case Op.MULTIPLY -> x * y;
            case Op.DIVIDE -> x / y;
            case Op.MODULO -> x - Math.floor(x / y) * y;
            case Op.POWER -> power(x, y);
            default -> Double.longBitsToDouble(Double.doubleToRawLongBits(x) ^ Long.MIN_VALUE);
        };
    }

    public @Nullable Object handler(@Nullable Object value, Text event) {
        Table metatable = lua.metatableOf(value);
        return metatable == null ? null : metatable.get(event);
    }

    public @Nullable Object get(@Nullable Object start, @Nullable Object key) {
        Object container = start;
        for (int step = 0; step < MAX_HANDLER_CHAIN; step++) {
            Object value = container instanceof Table table ? table.get(key) : null;
            Object handler = value == null ? indexHandler(container, INDEX, step) : null;
            if (handler == null) {
                return value;
            }
            if (handler instanceof Callable) {
                return apply(handler, container, key);
            }
            container = handler;
        }
        throw lua.error("loop in gettable");
    }

    void set(@Nullable Object start, @Nullable Object key, @Nullable Object value) {
        Object container = start;
        for (int step = 0; step < MAX_HANDLER_CHAIN; step++) {
            Object handler = indexHandler(container, NEW_INDEX, step);
            if (container instanceof Table table) {
                String refusal = table.refusal(key);
                if (refusal != null) {
                    throw lua.error(refusal);
                }
                if (handler == null || table.get(key) != null) {
                    table.put(key, value);
                    return;
                }
            }
            if (handler instanceof Callable) {
                lua.call(handler, container, key, value);
                return;
            }
            container = handler;
        }
        throw lua.error("loop in settable");
    }

    @Nullable
    Object arithmetic(int op, @Nullable Object left, @Nullable Object right) {
        Double x = Values.toNumber(left);
        Double y = Values.toNumber(right);
        if (x != null && y != null) {
            return calculate(op, x, y);
        }
        Object handler = eitherHandler(left, right, ARITHMETIC.get(op - Op.ADD));
        if (handler == null) {
            throw misuse("perform arithmetic on", x == null ? left : right, x == null ? 0 : 1);
        }
        return apply(handler, left, right);
    }

    @Nullable
    Object length(@Nullable Object value) {
        if (value instanceof Table table) {
            return (double) table.length();
        }
        if (value instanceof Text text) {
            return (double) text.length();
        }
        Object handler = handler(value, LENGTH);
        if (handler == null) {
            throw misuse("get length of", value, 0);
        }
        return apply(handler, value, null);
    }

    /** From the right, and each run of strings and numbers in one go. It overwrites the registers. */
    @Nullable
    Object concatenate(@Nullable Object[] registers, int first, int last) {
        int end = last;
        while (end > first) {
            int start = end + 1;
            while (start > first && isTextual(registers[start - 1])) {
                start--;
            }
            if (start < end) {
                registers[start] = join(registers, start, end);
                end = start;
                continue;
            }
            Object left = registers[end - 1];
            Object handler = eitherHandler(left, registers[end], CONCATENATE);
            if (handler == null) {
                int culprit = isTextual(left) ? end : end - 1;
                throw misuse("concatenate", registers[culprit], culprit - first);
            }
            registers[end - 1] = apply(handler, left, registers[end]);
            end--;
        }
        Object result = registers[first];
        Arrays.fill(registers, first, last + 1, null);
        return result;
    }

    boolean equal(@Nullable Object left, @Nullable Object right) {
        if (left instanceof Text text) {
            lua.meter.work(text.length());
            return text.equals(right);
        }
        if (Table.isSame(left, right)) {
            return true;
        }
        Object handler = left instanceof Counted ? sharedHandler(left, right, EQUAL) : null;
        return handler != null && Values.isTrue(apply(handler, left, right));
    }

    public boolean less(@Nullable Object left, @Nullable Object right) {
        if (left instanceof Double x && right instanceof Double y) {
            return x < y;
        }
        if (left instanceof Text x && right instanceof Text y) {
            return order(x, y) < 0;
        }
        Object handler = sharedHandler(left, right, LESS);
        if (handler == null) {
            throw unordered(left, right);
        }
        return Values.isTrue(apply(handler, left, right));
    }

    boolean atMost(@Nullable Object left, @Nullable Object right) {
        if (left instanceof Double x && right instanceof Double y) {
            return x <= y;
        }
        if (left instanceof Text x && right instanceof Text y) {
            return order(x, y) <= 0;
        }
        Object handler = sharedHandler(left, right, AT_MOST);
        if (handler == null && sharedHandler(left, right, LESS) == null) {
            throw unordered(left, right);
        }
        return handler == null
                ? !less(/* left= */ right, /* right= */ left)
                : Values.isTrue(apply(handler, left, right));
    }

    /** Lua's {@code tostring}, whose metamethod may return anything. */
    public @Nullable Object describe(@Nullable Object value) {
        Object handler = handler(value, TO_STRING);
        if (handler != null) {
            return Values.first(lua.call(handler, new Object[] {value}));
        }
        if (value instanceof Text || value instanceof Double) {
            return Values.toText(value);
        }
        if (value instanceof Counted) {
            String address =
                    value == Userdata.NULL ? "(nil)" : "0x" + HexFormat.of().toHexDigits(value.hashCode());
            return Text.of(Values.typeName(value) + ": " + address);
        }
        return Text.of(value == null ? "nil" : value.toString());
    }

    /** What is called in the place of a value that is no function. */
    Callable callHandler(@Nullable Object value, @Nullable Origin origin) {
        if (handler(value, CALL) instanceof Callable handler) {
            return handler;
        }
        throw misuse("call", value, origin);
    }

    private @Nullable Object indexHandler(@Nullable Object container, Text event, int step) {
        Object handler = handler(container, event);
        if (handler == null && !(container instanceof Table)) {
            throw misuse("index", container, step == 0 ? 0 : UNNAMED);
        }
        return handler;
    }

    private @Nullable Object eitherHandler(@Nullable Object left, @Nullable Object right, Text event) {
        Object handler = handler(left, event);
        return handler == null ? handler(right, event) : handler;
    }

    private @Nullable Object sharedHandler(@Nullable Object left, @Nullable Object right, Text event) {
        Object handler = handler(left, event);
        return handler != null
                        && Values.typeName(left).equals(Values.typeName(right))
                        && Table.isSame(handler, handler(right, event))
                ? handler
                : null;
    }

    private @Nullable Object apply(Object handler, @Nullable Object left, @Nullable Object right) {
        return Values.first(lua.call(handler, left, right));
    }

    private int order(Text left, Text right) {
        lua.meter.work(left.length());
        return left.compareTo(right);
    }

    private static boolean isTextual(@Nullable Object value) {
        return value instanceof Text || value instanceof Double;
    }

    private Text join(@Nullable Object[] parts, int first, int last) {
        long length = 0;
        for (int i = first; i <= last; i++) {
            Text text = requireNonNull(Values.toText(parts[i]));
            parts[i] = text;
            length += text.length();
        }
        byte[] bytes = TextBuilder.allocate(lua.meter, length);
        int at = 0;
        for (int i = first; i <= last; i++) {
            Text text = (Text) requireNonNull(parts[i]);
            System.arraycopy(text.bytes(), 0, bytes, at, text.length());
            at += text.length();
        }
        return new Text(bytes);
    }

    private LuaError misuse(String action, @Nullable Object value, int operand) {
        return misuse(action, value, lua.frame instanceof LuaFrame frame ? frame.origin(operand) : null);
    }

    private LuaError misuse(String action, @Nullable Object value, @Nullable Origin origin) {
        String type = "a " + Values.typeName(value) + " value";
        return lua.error("attempt to " + action + " " + (origin == null ? type : origin + " (" + type + ")"));
    }

    private LuaError unordered(@Nullable Object left, @Nullable Object right) {
        String first = Values.typeName(left);
        String second = Values.typeName(right);
        return lua.error("attempt to compare "
                + (first.equals(second) ? "two " + first + " values" : first + " with " + second));
    }
}
