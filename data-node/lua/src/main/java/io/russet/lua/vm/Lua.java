package io.russet.lua.vm;

import io.russet.lua.compiler.ChunkName;
import io.russet.lua.compiler.Prototype;
import io.russet.lua.value.Census;
import io.russet.lua.value.LuaError;
import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.Userdata;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A state in which programs run, one at a time.
 *
 * <p>An error leaves the frames as they were when it was raised, so whoever catches it can see where that was. It must then
 * {@link #unwind} them.
 */
public final class Lua {
    /** How deep calls may go. */
    static final int MAX_DEPTH = 20_000;

    /** How often Java and Lua may call each other in turn, which takes the thread's own stack. */
    private static final int MAX_NESTING = 200;

    public final Meter meter;
    public final Operations operations = new Operations(this);

    final Interpreter interpreter;

    @Nullable
    Frame frame;

    @Nullable
    Coroutine running;

    @Nullable
    Table stringMetatable;

    int nesting;

    private Table globals;

    /** {@code hostRoots} shows a census the values that the host keeps. */
    public Lua(long limitBytes, Consumer<Census> hostRoots) {
        meter = new Meter(limitBytes, census -> {
            census.reach(Values.several(frame, running, stringMetatable, globals()));
            hostRoots.accept(census);
        });
        globals = new Table(meter);
        interpreter = new Interpreter(this);
    }

    /** What new chunks get as their environment. */
    public Table globals() {
        return globals;
    }

    public void setGlobals(Table table) {
        globals = table;
    }

    public void setStringMetatable(Table table) {
        stringMetatable = table;
    }

    public @Nullable Table metatableOf(@Nullable Object value) {
        if (value instanceof Table table) {
            return table.metatable();
        }
        return value instanceof Text
                ? stringMetatable
                : value instanceof Userdata userdata ? userdata.metatable() : null;
    }

    /** The innermost call. */
    public @Nullable Frame frame() {
        return frame;
    }

    public @Nullable Coroutine running() {
        return running;
    }

    /** Drops the frames above this one, or all. */
    public void unwind(@Nullable Frame catcher) {
        frame = catcher;
    }

    /** Source is the only form of a chunk: there is no way to load instructions. */
    public Prototype compile(Text source, String chunkName) {
        meter.charge(source.length());
        return Prototype.compile(source, new ChunkName(chunkName), meter.limitBytes());
    }

    /** Returns the results in the form that {@link Values} describes. */
    public @Nullable Object call(@Nullable Object callee, @Nullable Object... arguments) {
        if (!(callee instanceof Callable)) {
            return call(operations.callHandler(callee, null), Values.prepend(callee, arguments));
        }
        nest();
        try {
            meter.step();
            if (callee instanceof Native function) {
                return callNative(function, arguments, 0, arguments.length);
            }
            LuaFrame entered = enter(frame, (Closure) callee, arguments, 0, arguments.length);
            entered.returnsToJava = true;
            return interpreter.run(entered);
        } finally {
            nesting--;
        }
    }

    /** An error of the running function, with its position. */
    public LuaError error(String message) {
        return new LuaError(frame == null ? message : frame.position() + message);
    }

    int nest() {
        if (nesting == MAX_NESTING) {
            throw error("C stack overflow");
        }
        return ++nesting;
    }

    LuaFrame enter(@Nullable Frame caller, Closure closure, @Nullable Object[] arguments, int from, int count) {
        if (caller != null && caller.depth >= MAX_DEPTH) {
            throw error("stack overflow");
        }
        return new LuaFrame(caller, closure, meter, arguments, from, count);
    }

    @Nullable
    Object callNative(Native function, @Nullable Object[] arguments, int from, int count) {
        Frame caller = frame;
        Args args = new Args(this, caller, arguments, from, count);
        frame = args;
        Object results = function.body.run(args);
        frame = caller;
        return results;
    }
}
