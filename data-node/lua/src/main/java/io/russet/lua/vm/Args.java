package io.russet.lua.vm;

import static java.util.Objects.requireNonNull;

import io.russet.lua.compiler.Op;
import io.russet.lua.compiler.Origin;
import io.russet.lua.value.Census;
import io.russet.lua.value.LuaError;
import io.russet.lua.value.Meter;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call of a native function: its arguments, which count from 1, and its ways to complain of them. */
public final class Args extends Frame {
    /** How many values a native function may return. */
    public static final int MAX_RESULTS = 8000;

    private final @Nullable Lua lua;
    private final @Nullable Object[] values;
    private final int from;
    private final int count;
    private @Nullable Object held;

    Args(@Nullable Lua lua, @Nullable Frame caller, @Nullable Object[] values, int from, int count) {
        super(caller);
        this.lua = lua;
        this.values = values;
        this.from = from;
        this.count = count;
    }

    /** Whether it only stands for a frame that a tail call has replaced. */
    public boolean isLost() {
        return lua == null;
    }

    public Lua lua() {
        return requireNonNull(lua);
    }

    public Meter meter() {
        return lua().meter;
    }

    public int count() {
        return count;
    }

    public @Nullable Object get(int index) {
        return index <= count ? values[from + index - 1] : null;
    }

    public @Nullable Object[] from(int index) {
        return index > count ? Values.NONE : Arrays.copyOfRange(values, from + index - 1, from + count);
    }

    /** It may be nil, but must be there. */
    public @Nullable Object any(int index) {
        check(index <= count, index, "value expected");
        return get(index);
    }

    public Text text(int index) {
        Text text = present(Values.toText(get(index)), index, "string");
        meter().work(text.length());
        return text;
    }

    public double number(int index) {
        return present(Values.toNumber(get(index)), index, "number");
    }

    public long longValue(int index) {
        return Numbers.toLong(number(index));
    }

    public long longValue(int index, long otherwise) {
        return get(index) == null ? otherwise : longValue(index);
    }

    public int intValue(int index) {
        return (int) longValue(index);
    }

    public int intValue(int index, int otherwise) {
        return (int) longValue(index, otherwise);
    }

    public Table table(int index) {
        return present(get(index) instanceof Table table ? table : null, index, "table");
    }

    public Callable function(int index) {
        return present(get(index) instanceof Callable function ? function : null, index, "function");
    }

    /** Which of the words the argument is. */
    public int choice(int index, List<String> words) {
        String word = text(index).toString();
        check(words.contains(word), index, "invalid option '" + word + "'");
        return words.indexOf(word);
    }

    /** One that counts as in use for as long as this call lasts. */
    public TextBuilder newBuilder() {
        TextBuilder builder = new TextBuilder(meter());
        held = builder;
        return builder;
    }

    public void check(boolean condition, int index, String complaint) {
        if (!condition) {
            throw bad(index, complaint);
        }
    }

    /** Names the function as its caller did. */
    public LuaError bad(int index, String complaint) {
        Origin origin = null;
        if (caller instanceof LuaFrame frame
                && (Op.op(frame.instruction()) == Op.CALL || Op.op(frame.instruction()) == Op.TAIL_CALL)) {
            origin = frame.origin(0);
        }
        String name = origin == null ? "?" : origin.name();
        int number = origin != null && origin.isMethod() ? index - 1 : index;
        return error((number == 0 && index == 1
                        ? "calling '" + name + "' on bad self"
                        : "bad argument #" + number + " to '" + name + "'")
                + " (" + complaint + ")");
    }

    /** With the position of the call. */
    public LuaError error(String message) {
        return new LuaError(caller == null ? message : caller.position() + message);
    }

    @Override
    public String position() {
        return "";
    }

    @Override
    protected long count(Census census) {
        census.reach(caller);
        census.reach(held);
        // A caller's registers are counted with it.
        if (from == 0) {
            census.reach(values);
        }
        return BYTES;
    }

    private <T> T present(@Nullable T value, int index, String type) {
        if (value == null) {
            throw bad(index, type + " expected, got " + (index > count ? "no value" : Values.typeName(get(index))));
        }
        return value;
    }
}
