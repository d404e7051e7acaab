package io.russet.server.script;

import io.russet.lua.value.Text;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.server.command.CommandError;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A first line such as {@code #!lua name=lib}. The code keeps that line's end, so its line numbers hold. */
record Shebang(String engine, List<String> options, Text code) {
    private static final int MAX_BYTES = 4096;

    static boolean begins(Bytes source) {
        return source.length() >= 2 && source.at(0) == '#' && source.at(1) == '!';
    }

    /** The error is for a line that has no end, or cannot be split into words. */
    static Shebang of(Bytes source, String error) {
        int end = lineEnd(source, error);
        List<String> words = words(source, end, error);
        return new Shebang(
                words.get(0).substring(2),
                words.subList(1, words.size()),
                new Text(source.slice(end, source.length()).toArray()));
    }

    /** The flags of a script for {@code EVAL}, or null if it has no such line. */
    static @Nullable Set<ScriptFlag> scriptFlags(Bytes source) {
        if (!begins(source)) {
            return null;
        }
        List<String> words =
                words(source, lineEnd(source, "Invalid script shebang"), "Invalid engine in script shebang");
        if (!words.get(0).equals("#!lua")) {
            throw CommandError.of("Unexpected engine in script shebang: " + words.get(0));
        }
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        for (String option : words.subList(1, words.size())) {
            if (!option.startsWith("flags=")) {
                throw CommandError.of("Unknown lua shebang option: " + option);
            }
            String list = option.substring("flags=".length());
            for (String word : list.isEmpty() ? new String[0] : list.split(",", -1)) {
                ScriptFlag flag = ScriptFlag.named(word);
                if (flag == null) {
                    throw CommandError.of("Unexpected flag in script shebang: " + word);
                }
                flags.add(flag);
            }
        }
        return flags;
    }

    private static int lineEnd(Bytes source, String error) {
        for (int i = 0; i < Math.min(MAX_BYTES, source.length()); i++) {
            if (source.at(i) == '\n') {
                return i;
            }
        }
        throw CommandError.of(error);
    }

    private static List<String> words(Bytes source, int end, String error) {
        List<Bytes> words = Words.split(source.slice(0, end));
        if (words == null) {
            throw CommandError.of(error);
        }
        return words.stream().map(Bytes::toString).toList();
    }
}
