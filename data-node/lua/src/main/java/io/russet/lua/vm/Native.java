package io.russet.lua.vm;

import io.russet.lua.value.Census;
import org.jspecify.annotations.Nullable;

/** A function written in Java. */
public final class Native extends Callable {
    public static final int BYTES = 96;

    final Body body;
    private final @Nullable Object[] held;

    /** Returns the results in the form that {@link Values} describes. */
    @FunctionalInterface
    public interface Body {
        @Nullable
        Object run(Args args);
    }

    /** {@code held} are the values that the body keeps alive. */
    public Native(Body body, @Nullable Object... held) {
        this.body = body;
        this.held = held;
    }

    @Override
    protected long count(Census census) {
        census.reach(held);
        return BYTES;
    }
}
