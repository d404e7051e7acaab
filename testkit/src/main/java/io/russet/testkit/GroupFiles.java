package io.russet.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/** Writes the files of a new group as if its members had already met, so that none has to discover another. */
record GroupFiles(String name, List<DataServer> nodes, List<SentinelServer> sentinels) {
    private static final int DOWN_AFTER_MS = 1000;
    private static final int FAILOVER_TIMEOUT_MS = 5000;
    /** These differ between members, or tie them together. */
    private static final Set<String> RESERVED =
            Set.of("bind", "port", "tls-port", "unixsocket", "dir", "replicaof", "slaveof", "sentinel-addresses");

    void write(List<String> nodeDirectives, List<String> sentinelDirectives) {
        Stream.concat(nodeDirectives.stream(), sentinelDirectives.stream())
                .forEach(directive -> Directives.refuseReserved(directive, "A group", RESERVED));
        // A port that a killed member has left may pass to a group in another JVM, which must not join this one.
        String deployment = "deployment-id " + UUID.randomUUID();
        Optional<String> nodePassword = Directives.quotedPassword(nodeDirectives);
        for (DataServer node : nodes) {
            List<String> lines = new ArrayList<>(DataServer.DEFAULTS);
            lines.addAll(List.of(deployment, "sentinel-group " + name));
            if (!node.equals(nodes.get(0))) {
                lines.add("replicaof " + place(nodes.get(0)));
            }
            nodePassword.ifPresent(word -> lines.add("masterauth " + word));
            Directives.quotedPassword(sentinelDirectives).ifPresent(word -> lines.add("sentinel-pass " + word));
            lines.addAll(nodeDirectives);
            node.configure(lines);
            node.askOnRestart(sentinels.stream().map(Member::address).toList());
        }
        for (SentinelServer sentinel : sentinels) {
            List<String> lines = new ArrayList<>(List.of(deployment));
            lines.addAll(state(sentinel));
            nodePassword.ifPresent(word -> lines.add(setting("auth-pass", word)));
            lines.addAll(sentinelDirectives);
            sentinel.configure(lines);
        }
    }

    private List<String> state(SentinelServer sentinel) {
        List<String> lines = new ArrayList<>(List.of(
                "sentinel myid " + sentinel.id(),
                setting("monitor", place(nodes.get(0)) + " " + (sentinels.size() / 2 + 1)),
                setting("down-after-milliseconds", DOWN_AFTER_MS),
                setting("failover-timeout", FAILOVER_TIMEOUT_MS),
                setting("parallel-syncs", nodes.size()),
                setting("leader-epoch", 0)));
        nodes.stream().skip(1).forEach(replica -> lines.add(setting("known-replica", place(replica))));
        sentinels.stream()
                .filter(peer -> !peer.equals(sentinel))
                .forEach(peer -> lines.add(setting("known-sentinel", place(peer) + " " + peer.id())));
        return lines;
    }

    private String setting(String option, Object value) {
        return "sentinel " + option + " " + name + " " + value;
    }

    private static String place(Member member) {
        return member.host() + " " + member.port();
    }
}
