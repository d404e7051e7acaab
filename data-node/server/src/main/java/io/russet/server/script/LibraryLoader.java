package io.russet.server.script;

import io.russet.lua.compiler.Prototype;
import io.russet.lua.value.Census;
import io.russet.lua.value.LuaError;
import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Closure;
import io.russet.lua.vm.Lua;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.CommandError;
import io.russet.server.system.Clock;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a library's source, so that it registers its functions. All libraries have one table of globals, which is empty and
 * looks names up in another: in one with little more than {@code redis.register_function} during a load, and else in the usual one.
 */
final class LibraryLoader {
    private static final Text INDEX = Text.constant("__index");
    private static final int ENTRY_BYTES = 256;

    final Sandbox sandbox;
    final Table environment;

    /** The libraries whose memory counts. */
    Collection<Library> kept = List.of();

    private final Clock clock;
    private final Table lookup;
    private final Table loadingGlobals;

    /** By name in lower case, while a library is loading. */
    private @Nullable Map<String, Library.Entry> registered;

    LibraryLoader(Sandbox.Means means, Clock clock) {
        this.clock = clock;
        sandbox = new Sandbox(means, redis -> {}, this::count);
        Meter meter = sandbox.lua.meter;
        Table redis = sandbox.api.openBasics(meter).with("register_function", new Native(this::register));
        sandbox.seal(redis);
        loadingGlobals = new Table(meter).with("redis", redis);
        sandbox.seal(loadingGlobals);
        lookup = ReplyKeys.table(meter, INDEX, sandbox.globals);
        environment = new Table(meter);
        environment.setMetatable(lookup);
        environment.freeze();
    }

    private static void count(Library.Entry entry, Census census) {
        census.reach(entry.callback());
        census.reach(entry.description());
        census.add(ENTRY_BYTES + (long) entry.name().length());
    }

    /** {@code nameCheck} sees the library's name before its code runs, and may throw. */
    Library load(Bytes source, long timeoutMs, Consumer<String> nameCheck) {
        if (!Shebang.begins(source)) {
            throw CommandError.of("Missing library metadata");
        }
        Shebang shebang = Shebang.of(source, "Invalid library metadata");
        String name = nameIn(shebang);
        if (!shebang.engine().equalsIgnoreCase("lua")) {
            throw CommandError.of("Engine '" + shebang.engine() + "' not found");
        }
        nameCheck.accept(name);
        Prototype code;
        try {
            code = sandbox.lua.compile(shebang.code(), "@user_function");
            sandbox.lua.meter.charge(code.bytes() + source.length());
        } catch (LuaError e) {
            throw CommandError.of("Error compiling function: " + e.value());
        }
        List<Library.Entry> functions = run(code, timeoutMs);
        if (functions.isEmpty()) {
            throw CommandError.of("No functions registered");
        }
        return new Library(name, source.copy(), functions);
    }

    private static String nameIn(Shebang shebang) {
        String name = null;
        for (String option : shebang.options()) {
            if (!option.toLowerCase(Locale.ROOT).startsWith("name=")) {
                throw CommandError.of("Invalid metadata value given: " + option);
            }
            if (name != null) {
                throw CommandError.of("Invalid metadata value, name argument was given multiple times");
            }
            name = option.substring("name=".length());
        }
        if (name == null || !Library.isName(name)) {
            throw CommandError.of(name == null ? "Library name was not given" : Library.badName());
        }
        return name;
    }

    private List<Library.Entry> run(Prototype code, long timeoutMs) {
        Lua lua = sandbox.lua;
        Map<String, Library.Entry> entries = new LinkedHashMap<>();
        long startNanos = clock.nanos();
        lua.meter.setHost(() -> {
            if ((clock.nanos() - startNanos) / 1_000_000 > timeoutMs) {
                throw new Stop("FUNCTION LOAD timeout");
            }
        });
        registered = entries;
        lookup.force(INDEX, loadingGlobals);
        try {
            lua.call(new Closure(code, environment));
            return List.copyOf(entries.values());
        } catch (LuaError e) {
            throw CommandError.of("Error registering functions: " + (e.value() instanceof Table ? "" : "ERR ")
                    + Sandbox.plainError(e.value()));
        } catch (Stop e) {
            throw CommandError.of("Error registering functions: ERR " + e.getMessage());
        } finally {
            lua.unwind(null);
            lookup.force(INDEX, sandbox.globals);
            registered = null;
            sandbox.attendToRuns();
        }
    }

    private Object register(Args args) {
        Map<String, Library.Entry> entries = registered;
        if (entries == null) {
            throw RedisApi.failure(args, "redis.register_function can only be called on FUNCTION LOAD command");
        }
        Library.Entry entry = Registration.read(args);
        args.meter().charge(ENTRY_BYTES + (long) entry.name().length());
        if (entries.putIfAbsent(entry.name().toLowerCase(Locale.ROOT), entry) != null) {
            throw RedisApi.failure(args, "Function already exists in the library");
        }
        return Values.NONE;
    }

    private void count(Census census) {
        for (Library library : kept) {
            census.add(library.source().length());
            library.functions().forEach(entry -> count(entry, census));
        }
        if (registered != null) {
            registered.values().forEach(entry -> count(entry, census));
        }
    }
}
