package io.russet.lua.library;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.lua.compiler.Prototype;
import io.russet.lua.value.LuaError;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Callable;
import io.russet.lua.vm.Closure;
import io.russet.lua.vm.Frame;
import io.russet.lua.vm.LuaFrame;
import io.russet.lua.vm.Values;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Compiling at run time, and the environments of functions. */
final class ChunkFunctions {
    private ChunkFunctions() {}

    static Object loadString(Args args) {
        Text source = args.text(1);
        Text name = args.get(2) == null ? source : args.text(2);
        return load(args, () -> source, name);
    }

    static Object loadPieces(Args args) {
        Text name = args.get(2) == null ? Text.of("=(load)") : args.text(2);
        Callable reader = args.function(1);
        return load(args, () -> gather(args, reader), name);
    }

    static Object getEnvironment(Args args) {
        Closure closure = closureOf(args, args.get(1) instanceof Callable ? 0 : args.intValue(1, 1));
        return closure == null ? args.lua().globals() : closure.environment;
    }

    static Object setEnvironment(Args args) {
        Table environment = args.table(2);
        boolean byLevel = !(args.get(1) instanceof Callable);
        Closure closure = closureOf(args, byLevel ? args.intValue(1) : 0);
        if (byLevel && args.number(1) == 0) {
            args.lua().setGlobals(environment);
            return Values.NONE;
        }
        if (closure == null) {
            throw args.error("'setfenv' cannot change environment of given object");
        }
        closure.environment = environment;
        return closure;
    }

    private static Object load(Args args, Supplier<Text> source, Text name) {
        try {
            Prototype prototype =
                    args.lua().compile(source.get(), new String(name.bytes(), 0, name.lengthBeforeZero(), ISO_8859_1));
            args.meter().charge(prototype.bytes());
            return new Closure(prototype, args.lua().globals());
        } catch (LuaError e) {
            args.lua().unwind(args);
            return Values.several(null, e.value());
        }
    }

    private static Text gather(Args args, Callable reader) {
        TextBuilder source = args.newBuilder();
        while (true) {
            Object piece = Values.first(args.lua().call(reader));
            Text text = piece == null ? Text.EMPTY : Values.toText(piece);
            if (text == null) {
                throw args.error("reader function must return a string");
            }
            if (text.length() == 0) {
                return source.build();
            }
            source.add(text);
        }
    }

    /** The first argument if that is a function, or else the one at the level. Null for a native one. */
    private static @Nullable Closure closureOf(Args args, int level) {
        if (args.get(1) instanceof Closure closure) {
            return closure;
        }
        args.check(level >= 0, 1, "level must be non-negative");
        Frame frame = args.up(level);
        args.check(frame != null, 1, "invalid level");
        if (frame instanceof Args other && other.isLost()) {
            throw args.error("no function environment for tail call at level " + level);
        }
        return frame instanceof LuaFrame lua ? lua.closure : null;
    }
}
