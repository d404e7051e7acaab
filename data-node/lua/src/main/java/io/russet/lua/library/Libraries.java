package io.russet.lua.library;

import io.russet.lua.codec.JsonLibrary;
import io.russet.lua.codec.MessagePackLibrary;
import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.vm.Lua;

/** Puts the libraries together. None of them reaches a file, a clock or the JVM. */
public final class Libraries {
    private Libraries() {}

    /** Returns new globals, which the caller may add to and should then freeze. */
    public static Table open(Lua lua, MathLibrary math) {
        Meter meter = lua.meter;
        Table strings = new StringLibrary().open(meter);
        Table stringMetatable = new Table(meter).with("__index", strings);
        stringMetatable.freeze();
        lua.setStringMetatable(stringMetatable);
        Table globals = BaseLibrary.open(meter)
                .with("coroutine", CoroutineLibrary.open(meter))
                .with("string", strings)
                .with("table", TableLibrary.open(meter))
                .with("math", math.open(meter))
                .with("bit", BitLibrary.open(meter))
                .with("struct", StructLibrary.open(meter))
                .with("cjson", JsonLibrary.open(meter))
                .with("cmsgpack", MessagePackLibrary.open(meter));
        return globals.with("_G", globals);
    }
}
