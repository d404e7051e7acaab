package io.russet.server.access;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Commands of Redis 7.2 that Russet lacks. Rules brought from Redis may name them, and are kept as they are. */
public final class UnbuiltCommands {
    private static final Map<String, List<String>> SUBCOMMANDS = Map.of(
            "eval", List.of(),
            "eval_ro", List.of(),
            "evalsha", List.of(),
            "evalsha_ro", List.of(),
            "fcall", List.of(),
            "fcall_ro", List.of(),
            "script", words("debug exists flush help kill load"),
            "function", words("delete dump kill list load restore stats"),
            "cluster",
                    words("addslots addslotsrange bumpepoch count-failure-reports countkeysinslot delslots"
                            + " delslotsrange failover flushslots forget getkeysinslot help info keyslot links meet"
                            + " myid myshardid nodes replicas replicate reset saveconfig set-config-epoch setslot"
                            + " shards slaves slots"));

    private UnbuiltCommands() {}

    /** A subcommand's name is like {@code script|kill}. It is also true of a command that is built only in part. */
    public static boolean has(String name) {
        String[] parts = name.toLowerCase(Locale.ROOT).split("\\|", 2);
        List<String> subcommands = SUBCOMMANDS.get(parts[0]);
        return subcommands != null && (parts.length == 1 || subcommands.contains(parts[1]));
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
