package io.russet.server.access;

import java.util.List;
import java.util.Locale;

/** The subcommands of CLUSTER, which Russet lacks. Rules brought from Redis may name them, and are kept as they are. */
final class UnbuiltCommands {
    private static final List<String> OF_CLUSTER = List.of("""
            addslots addslotsrange bumpepoch count-failure-reports countkeysinslot delslots delslotsrange failover \
            flushslots forget getkeysinslot help info keyslot links meet myid myshardid nodes replicas replicate reset \
            saveconfig set-config-epoch setslot shards slaves slots""".split(" ", -1));

    private UnbuiltCommands() {}

    /** A subcommand's name is like {@code cluster|reset}. */
    static boolean has(String name) {
        String[] parts = name.toLowerCase(Locale.ROOT).split("\\|", 2);
        return parts.length == 2 && parts[0].equals("cluster") && OF_CLUSTER.contains(parts[1]);
    }
}
