package io.russet.lua.value;

import org.jspecify.annotations.Nullable;

/** A value with an identity and nothing else, unless it is given a metatable. */
public final class Userdata extends Counted {
    public static final int BYTES = 24;

    /** The null pointer, which {@code cjson.null} is. */
    public static final Userdata NULL = shared();

    private final @Nullable Table metatable;

    public Userdata(@Nullable Table metatable) {
        this.metatable = metatable;
    }

    public @Nullable Table metatable() {
        return metatable;
    }

    @Override
    protected long count(Census census) {
        census.reach(metatable);
        return BYTES;
    }

    private static Userdata shared() {
        Userdata value = new Userdata(null);
        value.mark = SHARED;
        return value;
    }
}
