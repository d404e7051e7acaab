package io.russet.lua.vm;

import io.russet.lua.value.Census;
import io.russet.lua.value.Counted;
import org.jspecify.annotations.Nullable;

/** A local variable that closures share. */
final class Box extends Counted {
    static final int BYTES = 24;

    @Nullable
    Object value;

    Box(@Nullable Object value) {
        this.value = value;
    }

    @Override
    protected long count(Census census) {
        census.reach(value);
        return BYTES;
    }
}
