package io.russet.server.script;

import io.russet.lua.value.Text;
import io.russet.lua.vm.Callable;
import io.russet.protocol.bytes.Bytes;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A loaded library of functions. Its source is all that is saved and replicated. */
public record Library(String name, Bytes source, List<Entry> functions) {
    /** One function. */
    public record Entry(
            String name, Callable callback, @Nullable Text description, Set<ScriptFlag> flags) {}

    /** For a library or a function. */
    static boolean isName(String name) {
        return !name.isEmpty()
                && name.chars().allMatch(code -> code == '_' || (code < 0x80 && Character.isLetterOrDigit(code)));
    }

    static String badName() {
        return "Library names can only contain letters, numbers, or underscores(_) and must be at least one character long";
    }
}
