package io.russet.server.script;

import io.russet.server.command.Command;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a script or function declares of itself. */
public enum ScriptFlag {
    NO_WRITES,
    ALLOW_OOM,
    ALLOW_STALE,
    NO_CLUSTER,
    ALLOW_CROSS_SLOT_KEYS;

    static @Nullable ScriptFlag named(String word) {
        return Arrays.stream(values())
                .filter(flag -> flag.word().equals(word))
                .findFirst()
                .orElse(null);
    }

    /** What a request to run something with these flags is admitted as. */
    public static Command.Traits traits(Set<ScriptFlag> flags) {
        boolean writes = !flags.contains(NO_WRITES);
        return new Command.Traits(writes, writes && !flags.contains(ALLOW_OOM), writes, flags.contains(ALLOW_STALE));
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
