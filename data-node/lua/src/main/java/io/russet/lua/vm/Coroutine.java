package io.russet.lua.vm;

import io.russet.lua.compiler.Op;
import io.russet.lua.value.Census;
import io.russet.lua.value.Counted;
import io.russet.lua.value.LuaError;
import io.russet.lua.value.Table;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A chain of frames that can be set aside. As in Lua 5.1, it cannot yield from under a native function or a metamethod. */
public final class Coroutine extends Counted {
    /** What the yield function returns, to have the interpreter's loop end. */
    static final Object YIELD = new Object();

    private static final int BYTES = 48;

    private final Lua lua;
    private final Closure body;
    private Status status = Status.SUSPENDED;
    private Table globals;
    private @Nullable LuaFrame waiting;
    private @Nullable Frame resumerFrame;
    private @Nullable Coroutine resumer;
    private @Nullable Object yielded;
    private int nestingAtResume;

    /** In lower case, these are Lua's words. */
    public enum Status {
        SUSPENDED,
        RUNNING,
        NORMAL,
        DEAD
    }

    public Coroutine(Lua lua, Closure body) {
        lua.meter.charge(BYTES);
        this.lua = lua;
        this.body = body;
        globals = lua.globals();
    }

    /** A native function returns this at once, to suspend the running coroutine. */
    public static Object suspend(Args args) {
        Lua lua = args.lua();
        Coroutine running = lua.running;
        if (running == null || lua.nesting != running.nestingAtResume) {
            throw new LuaError("attempt to yield across metamethod/C-call boundary");
        }
        running.yielded = args.from(1);
        running.waiting = (LuaFrame) args.caller;
        return YIELD;
    }

    public Status status() {
        return status;
    }

    /** Returns what it yields or returns, and throws its error. */
    public @Nullable Object resume(@Nullable Object[] arguments) {
        if (status != Status.SUSPENDED) {
            throw new LuaError("cannot resume " + status.name().toLowerCase(Locale.ROOT) + " coroutine");
        }
        nestingAtResume = lua.nest();
        Table resumerGlobals = lua.globals();
        enter();
        try {
            Object results = proceed(arguments);
            return results == YIELD ? yielded : results;
        } finally {
            globals = lua.globals();
            lua.setGlobals(resumerGlobals);
            leave();
        }
    }

    @Override
    protected long count(Census census) {
        census.reach(Values.several(body, globals, waiting, resumerFrame, resumer));
        return BYTES;
    }

    private @Nullable Object proceed(@Nullable Object[] arguments) {
        LuaFrame frame = waiting;
        waiting = null;
        if (frame == null) {
            frame = new LuaFrame(null, body, lua.meter, arguments, 0, arguments.length);
            frame.returnsToJava = true;
        } else {
            frame.receive(Op.a(frame.instruction()), Op.c(frame.instruction()), arguments);
        }
        return lua.interpreter.run(frame);
    }

    private void enter() {
        resumer = lua.running;
        resumerFrame = lua.frame;
        if (resumer != null) {
            resumer.status = Status.NORMAL;
        }
        status = Status.RUNNING;
        lua.running = this;
        lua.setGlobals(globals);
    }

    private void leave() {
        status = waiting == null ? Status.DEAD : Status.SUSPENDED;
        if (resumer != null) {
            resumer.status = Status.RUNNING;
        }
        lua.running = resumer;
        lua.frame = resumerFrame;
        lua.nesting--;
        resumer = null;
        resumerFrame = null;
        yielded = null;
    }
}
