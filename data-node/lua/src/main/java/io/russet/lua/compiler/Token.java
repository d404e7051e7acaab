package io.russet.lua.compiler;

import org.jspecify.annotations.Nullable;

/** {@code text} is how an error quotes it, and {@code line} is where it ends. Keywords are symbols. */
record Token(Kind kind, String text, @Nullable Object value, int line) {
    enum Kind {
        NAME,
        CONSTANT,
        SYMBOL,
        END
    }

    boolean is(String symbol) {
        return kind == Kind.SYMBOL && text.equals(symbol);
    }
}
