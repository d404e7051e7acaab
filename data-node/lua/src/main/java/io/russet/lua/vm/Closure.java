package io.russet.lua.vm;

import io.russet.lua.compiler.Prototype;
import io.russet.lua.value.Census;
import io.russet.lua.value.Table;

/** A function written in Lua, with the variables that it shares and the table of its globals. */
public final class Closure extends Callable {
    static final int BYTES = 48;

    public Table environment;

    final Prototype prototype;
    final Box[] upvalues;

    /** Of a whole chunk. */
    public Closure(Prototype prototype, Table environment) {
        this(prototype, new Box[0], environment);
    }

    Closure(Prototype prototype, Box[] upvalues, Table environment) {
        this.prototype = prototype;
        this.upvalues = upvalues;
        this.environment = environment;
    }

    @Override
    protected long count(Census census) {
        census.reach(prototype);
        census.reach(upvalues);
        census.reach(environment);
        return BYTES;
    }
}
