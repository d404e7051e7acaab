package io.russet.lua.library;

import io.russet.lua.value.LuaError;
import io.russet.lua.value.Meter;
import io.russet.lua.value.NumberScanner;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.Userdata;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Frame;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The basic functions, less those that use files. */
final class BaseLibrary {
    private static final Text PROTECTION = Text.constant("__metatable");
    private static final List<String> COLLECTOR_OPTIONS =
            List.of("collect", "step", "count", "stop", "restart", "setpause", "setstepmul");

    /** What the collector's two settings are in the reference implementation. They mean nothing here. */
    private static final double COLLECTOR_PERCENT = 200;

    private BaseLibrary() {}

    static Table open(Meter meter) {
        Native pairStep = new Native(BaseLibrary::next);
        Native itemStep = new Native(BaseLibrary::nextItem);
        return new Table(meter)
                .with("_VERSION", Text.of("Lua 5.1"))
                .with("assert", new Native(BaseLibrary::require))
                .with("collectgarbage", new Native(BaseLibrary::collect))
                .with("error", new Native(BaseLibrary::raise))
                .with("gcinfo", new Native(args -> (double) (args.meter().usedBytes() >> 10)))
                .with("getfenv", new Native(ChunkFunctions::getEnvironment))
                .with("getmetatable", new Native(BaseLibrary::getMetatable))
                .with("ipairs", new Native(args -> Values.several(itemStep, args.table(1), 0.0)))
                .with("load", new Native(ChunkFunctions::loadPieces))
                .with("loadstring", new Native(ChunkFunctions::loadString))
                .with("newproxy", new Native(BaseLibrary::newProxy))
                .with("next", new Native(BaseLibrary::next))
                .with("pairs", new Native(args -> Values.several(pairStep, args.table(1), null)))
                .with("pcall", new Native(args -> ProtectedCalls.call(args, error -> error)))
                .with("rawequal", new Native(args -> Table.isSame(args.any(1), args.any(2))))
                .with("rawget", new Native(args -> args.table(1).get(args.any(2))))
                .with("rawset", new Native(BaseLibrary::rawSet))
                .with("select", new Native(BaseLibrary::select))
                .with("setfenv", new Native(ChunkFunctions::setEnvironment))
                .with("setmetatable", new Native(BaseLibrary::setMetatable))
                .with("tonumber", new Native(BaseLibrary::toNumber))
                .with("tostring", new Native(args -> args.lua().operations.describe(args.any(1))))
                .with("type", new Native(args -> Text.of(Values.typeName(args.any(1)))))
                .with("unpack", new Native(BaseLibrary::unpack))
                .with("xpcall", new Native(ProtectedCalls::callWithHandler));
    }

    /** Puts the position of a caller before a string or a number. */
    static LuaError positioned(Args args, @Nullable Object message, int level) {
        Text text = Values.toText(message);
        if (text == null || level <= 0) {
            return LuaError.carrying(message);
        }
        Frame frame = args.up(level);
        return LuaError.carrying(args.newBuilder()
                .add(frame == null ? "" : frame.position())
                .add(text)
                .build());
    }

    private static Object raise(Args args) {
        throw positioned(args, args.get(1), args.intValue(2, 1));
    }

    private static Object require(Args args) {
        if (!Values.isTrue(args.any(1))) {
            throw positioned(args, args.get(2) == null ? Text.of("assertion failed!") : args.text(2), 1);
        }
        return args.from(1);
    }

    private static Object collect(Args args) {
        String option = COLLECTOR_OPTIONS.get(args.get(1) == null ? 0 : args.choice(1, COLLECTOR_OPTIONS));
        args.intValue(2, 0);
        if (option.equals("collect") || option.equals("step")) {
            args.meter().takeCensus();
        }
        return switch (option) {
            case "step" -> true;
            case "count" -> args.meter().usedBytes() / 1024.0;
            case "setpause", "setstepmul" -> COLLECTOR_PERCENT;
            default -> 0.0;
        };
    }

    private static @Nullable Object getMetatable(Args args) {
        Object stated = args.lua().operations.handler(args.any(1), PROTECTION);
        return stated == null ? args.lua().metatableOf(args.get(1)) : stated;
    }

    private static Object setMetatable(Args args) {
        Table table = args.table(1);
        args.check(
                args.count() >= 2 && (args.get(2) == null || args.get(2) instanceof Table), 2, "nil or table expected");
        if (args.lua().operations.handler(table, PROTECTION) != null) {
            throw args.error("cannot change a protected metatable");
        }
        table.setMetatable((Table) args.get(2));
        return table;
    }

    private static Object newProxy(Args args) {
        args.meter().charge(Userdata.BYTES);
        if (args.get(1) instanceof Userdata other && other.metatable() != null) {
            return new Userdata(other.metatable());
        }
        args.check(args.get(1) == null || args.get(1) instanceof Boolean, 1, "boolean or proxy expected");
        return new Userdata(Values.isTrue(args.get(1)) ? new Table(args.meter()) : null);
    }

    private static @Nullable Object next(Args args) {
        Table table = args.table(1);
        Object key = args.get(2);
        int last = key == null ? -1 : table.positionOf(key);
        if (key != null && last == Table.END) {
            throw new LuaError("invalid key to 'next'");
        }
        int at = table.next(last + 1);
        return at == Table.END ? null : Values.several(table.keyAt(at), table.valueAt(at));
    }

    private static Object nextItem(Args args) {
        int index = args.intValue(2) + 1;
        Object item = args.table(1).get(index);
        return item == null ? Values.NONE : Values.several((double) index, item);
    }

    private static Object rawSet(Args args) {
        args.table(1).put(args.any(2), args.any(3));
        return args.table(1);
    }

    private static Object select(Args args) {
        if (args.get(1) instanceof Text text && text.length() > 0 && text.at(0) == '#') {
            return args.count() - 1.0;
        }
        int given = args.intValue(1);
        int index = given < 0 ? args.count() + given : Math.min(given, args.count());
        args.check(index >= 1, 1, "index out of range");
        return args.from(index + 1);
    }

    private static @Nullable Object toNumber(Args args) {
        int radix = args.intValue(2, 10);
        if (radix == 10) {
            return args.any(1) instanceof Text ? Numbers.parse(args.text(1)) : Values.toNumber(args.get(1));
        }
        NumberScanner scanner = new NumberScanner(args.text(1), 0);
        args.check(radix >= Character.MIN_RADIX && radix <= Character.MAX_RADIX, 2, "base out of range");
        Double number = scanner.unsigned(radix);
        return scanner.isAtEnd() ? number : null;
    }

    private static Object unpack(Args args) {
        Table table = args.table(1);
        int first = args.intValue(2, 1);
        long count = (args.get(3) == null ? table.length() : args.intValue(3)) + 1L - first;
        if (count + args.count() > Args.MAX_RESULTS) {
            throw args.error("too many results to unpack");
        }
        @Nullable Object[] items = new Object[(int) Math.max(0, count)];
        for (int i = 0; i < items.length; i++) {
            items[i] = table.get(first + i);
        }
        return items;
    }
}
