package io.russet.lua.value;

import org.jspecify.annotations.Nullable;

/** An error that a program can catch. */
public final class LuaError extends RuntimeException {
    private final @Nullable Object value;

    /** The message gets no position. */
    public LuaError(String message) {
        this(Text.of(message), message);
    }

    private LuaError(@Nullable Object value, @Nullable String message) {
        super(message, null, false, false);
        this.value = value;
    }

    public static LuaError carrying(@Nullable Object value) {
        return new LuaError(value, null);
    }

    public @Nullable Object value() {
        return value;
    }
}
