package io.russet.lua.compiler;

import io.russet.lua.value.LuaError;

/** A chunk's name: a file's after {@code @}, a literal one after {@code =}, or else the source itself. */
public record ChunkName(String source) {
    private static final int AT_RUN_TIME = 60;
    private static final int AT_COMPILE_TIME = 80;

    public ChunkName {
        source = source.substring(0, Math.min(source.length(), 2 * AT_COMPILE_TIME));
    }

    /** What a message begins with. */
    public String position(int line) {
        return shortened(AT_RUN_TIME) + ":" + line + ": ";
    }

    LuaError syntaxError(int line, String message) {
        return new LuaError(shortened(AT_COMPILE_TIME) + ":" + line + ": " + message);
    }

    private String shortened(int width) {
        if (source.startsWith("=")) {
            return source.substring(1, Math.min(source.length(), width));
        }
        if (source.startsWith("@")) {
            int room = width - 8;
            return source.length() - 1 > room ? "..." + source.substring(source.length() - room) : source.substring(1);
        }
        int length = Math.min(width - 17, source.lines().findFirst().orElse("").length());
        return "[string \"" + source.substring(0, length) + (length < source.length() ? "...\"]" : "\"]");
    }
}
