package io.russet.lua.vm;

import io.russet.lua.compiler.ChunkName;
import io.russet.lua.compiler.Op;
import io.russet.lua.compiler.Origin;
import io.russet.lua.compiler.Prototype;
import io.russet.lua.value.Census;
import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A call of a Lua function. */
public final class LuaFrame extends Frame {
    private static final int BYTES_PER_REGISTER = 20;
    private static final Text COUNT = Text.constant("n");

    public final Closure closure;

    final @Nullable Object[] registers;
    final @Nullable Object[] varargs;

    /** Whether its results leave the interpreter's loop, as Java has called it. */
    boolean returnsToJava;

    /** The next instruction. */
    int pc;

    long tailCalls;

    /** The results of the last call or {@code ...} that gave all of them. */
    @Nullable
    Object open;

    LuaFrame(@Nullable Frame caller, Closure closure, Meter meter, @Nullable Object[] arguments, int from, int count) {
        super(caller);
        this.closure = closure;
        Prototype prototype = closure.prototype;
        int extra = prototype.keepsVarargs || prototype.needsArg ? Math.max(0, count - prototype.parameters) : 0;
        meter.charge(BYTES + (long) BYTES_PER_REGISTER * (prototype.registers + extra));
        registers = new Object[prototype.registers];
        for (int i = Math.min(count, prototype.parameters) - 1; i >= 0; i--) {
            registers[i] = arguments[from + i];
        }
        varargs = extra == 0 ? Values.NONE : Arrays.copyOfRange(arguments, from + count - extra, from + count);
        if (prototype.needsArg) {
            Table arg = new Table(meter, extra, 1);
            for (int i = 0; i < extra; i++) {
                arg.set(i + 1, varargs[i]);
            }
            arg.put(COUNT, (double) extra);
            registers[prototype.parameters] = arg;
        }
    }

    public ChunkName chunk() {
        return closure.prototype.chunk;
    }

    public int line() {
        return closure.prototype.line(Math.max(0, pc - 1));
    }

    @Override
    public String position() {
        return chunk().position(line());
    }

    /** The one that is running. */
    long instruction() {
        return closure.prototype.code[Math.max(0, pc - 1)];
    }

    @Nullable
    Origin origin(int operand) {
        return closure.prototype.origin(pc - 1, operand);
    }

    /** Takes so many results, or all as the open ones. */
    void receive(int register, int wanted, @Nullable Object results) {
        if (wanted == 1) {
            registers[register] = Values.first(results);
        } else if (wanted == Op.ALL) {
            open = results;
        } else if (wanted > 0) {
            @Nullable Object[] values = Values.all(results);
            for (int i = 0; i < wanted; i++) {
                registers[register + i] = i < values.length ? values[i] : null;
            }
        }
    }

    /** The values from a register on, for a count as instructions have it. */
    @Nullable
    Object gather(int from, int count) {
        if (count >= 0) {
            return count == 1
                    ? registers[from]
                    : count == 0 ? Values.NONE : Arrays.copyOfRange(registers, from, from + count);
        }
        Object results = open;
        open = null;
        int fixed = ~count;
        if (fixed == 0) {
            return results;
        }
        @Nullable Object[] rest = Values.all(results);
        @Nullable Object[] values = Arrays.copyOfRange(registers, from, from + fixed + rest.length);
        System.arraycopy(rest, 0, values, fixed, rest.length);
        return values;
    }

    @Override
    protected long count(Census census) {
        census.reach(caller);
        census.reach(closure);
        census.reach(registers);
        census.reach(varargs);
        census.reach(open);
        return BYTES;
    }
}
