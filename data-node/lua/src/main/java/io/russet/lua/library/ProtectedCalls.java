package io.russet.lua.library;

import io.russet.lua.value.LuaError;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Callable;
import io.russet.lua.vm.Values;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** {@code pcall} and {@code xpcall}. They catch only Lua's errors, so a program cannot outlast its host's wish to end it. */
public final class ProtectedCalls {
    private ProtectedCalls() {}

    /** The handler sees the error while the frames are still as they were. */
    public static Object call(Args args, UnaryOperator<@Nullable Object> handler) {
        return protect(args, args.any(1), args.from(2), handler);
    }

    static Object callWithHandler(Args args) {
        Object handler = args.any(2);
        return protect(args, args.get(1), Values.NONE, error -> handle(args, handler, error));
    }

    private static Object protect(
            Args args, @Nullable Object callee, @Nullable Object[] arguments, UnaryOperator<@Nullable Object> handler) {
        try {
            return Values.prepend(true, args.lua().call(callee, arguments));
        } catch (LuaError e) {
            Object error = handler.apply(e.value());
            args.lua().unwind(args);
            return Values.several(false, error);
        }
    }

    /** Nothing can look at the frames, so they go first. That leaves the handler room after a stack overflow. */
    private static @Nullable Object handle(Args args, @Nullable Object handler, @Nullable Object error) {
        args.lua().unwind(args);
        try {
            return Values.first(args.lua().call(handler instanceof Callable ? handler : null, new Object[] {error}));
        } catch (LuaError e) {
            return Text.of("error in error handling");
        }
    }
}
