package io.russet.server.script;

import io.russet.lua.compiler.Prototype;
import io.russet.lua.value.LuaError;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Closure;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The scripts of {@code EVAL}. Their sandbox is made when it is first needed, and they keep nothing in it between runs. */
public final class Scripts {
    private static final Text KEYS = Text.constant("KEYS");
    private static final Text ARGV = Text.constant("ARGV");

    private final Sandbox.Means means;
    private final ScriptCache cache;
    private final Function<Text, Prototype> compiler = this::compile;
    private @Nullable Sandbox sandbox;

    public Scripts(Sandbox.Means means, long cacheBytes) {
        this.means = means;
        cache = new ScriptCache(cacheBytes);
        means.stats().whenReset(cache::resetStats);
    }

    /** Null if it declares none, or does so wrongly. */
    public static @Nullable Set<ScriptFlag> flagsOf(Bytes source) {
        try {
            return Shebang.scriptFlags(source);
        } catch (CommandError reportedWhenItRuns) {
            return null;
        }
    }

    public ScriptCache cache() {
        return cache;
    }

    /** Unless it {@code keeps} it, the cache may drop it later. */
    public ScriptCache.Script obtain(Bytes source, boolean keeps) {
        return cache.obtain(source, keeps, compiler);
    }

    /** The keys are the arguments from index 3 up to {@code firstValue}. */
    public void run(Call call, ScriptCache.Script script, int firstValue) {
        Sandbox box = sandbox();
        Table globals = box.globals;
        try {
            box.run(call, new ScriptRun(call, script.digest(), false, script.flags()), globals, () -> {
                globals.force(KEYS, box.strings(call.arguments(), 3, firstValue));
                globals.force(ARGV, box.strings(call.arguments(), firstValue, call.count()));
                return box.lua.call(new Closure(script.code(), globals), Values.NONE);
            });
        } finally {
            globals.force(KEYS, null);
            globals.force(ARGV, null);
        }
    }

    public void flush() {
        cache.clear();
        sandbox = null;
    }

    public long luaBytes() {
        return sandbox == null ? 0 : sandbox.usedBytes();
    }

    private Prototype compile(Text code) {
        try {
            return sandbox().lua.compile(code, "@user_script");
        } catch (LuaError e) {
            throw CommandError.of("Error compiling script (new function): " + e.value());
        }
    }

    private Sandbox sandbox() {
        if (sandbox == null) {
            // Effects are always what is replicated, and no debugger is ever attached.
            Consumer<Table> additions = redis -> redis.with("replicate_commands", new Native(args -> true))
                    .with("breakpoint", new Native(args -> false))
                    .with("debug", new Native(args -> Values.NONE));
            sandbox = new Sandbox(means, additions, census -> {});
        }
        return sandbox;
    }
}
