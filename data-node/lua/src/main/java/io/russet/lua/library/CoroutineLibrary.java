package io.russet.lua.library;

import io.russet.lua.value.LuaError;
import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Closure;
import io.russet.lua.vm.Coroutine;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import java.util.Locale;

/** The table {@code coroutine}. */
final class CoroutineLibrary {
    private CoroutineLibrary() {}

    static Table open(Meter meter) {
        return new Table(meter)
                .with("create", new Native(CoroutineLibrary::create))
                .with("resume", new Native(CoroutineLibrary::resume))
                .with("running", new Native(args -> args.lua().running()))
                .with(
                        "status",
                        new Native(
                                args -> Text.of(coroutine(args).status().name().toLowerCase(Locale.ROOT))))
                .with("wrap", new Native(CoroutineLibrary::wrap))
                .with("yield", new Native(Coroutine::suspend));
    }

    private static Coroutine create(Args args) {
        if (args.get(1) instanceof Closure body) {
            return new Coroutine(args.lua(), body);
        }
        throw args.bad(1, "Lua function expected");
    }

    private static Object resume(Args args) {
        Coroutine coroutine = coroutine(args);
        try {
            return Values.prepend(true, coroutine.resume(args.from(2)));
        } catch (LuaError e) {
            return Values.several(false, e.value());
        }
    }

    private static Object wrap(Args args) {
        Coroutine coroutine = create(args);
        args.meter().charge(Native.BYTES);
        Native.Body resumer = call -> {
            try {
                return coroutine.resume(call.from(1));
            } catch (LuaError e) {
                throw BaseLibrary.positioned(call, e.value(), 1);
            }
        };
        return new Native(resumer, coroutine);
    }

    private static Coroutine coroutine(Args args) {
        if (args.get(1) instanceof Coroutine coroutine) {
            return coroutine;
        }
        throw args.bad(1, "coroutine expected");
    }
}
