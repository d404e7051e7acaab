package io.russet.testkit;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.config.ConfigLine;
import io.russet.protocol.config.ConfigText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
        Stream.concat(nodeDirectives.stream(), sentinelDirectives.stream()).forEach(GroupFiles::refuseReserved);
        // A port that a killed member has left may pass to a group in another JVM, which must not join this one.
        String deployment = "deployment-id " + UUID.randomUUID();
        Optional<String> nodePassword = password(nodeDirectives);
        for (DataServer node : nodes) {
            List<String> lines = new ArrayList<>(DataServer.DEFAULTS);
            lines.addAll(List.of(deployment, "sentinel-group " + name));
            if (!node.equals(nodes.get(0))) {
                lines.add("replicaof " + place(nodes.get(0)));
            }
            nodePassword.ifPresent(word -> lines.add("masterauth " + word));
            password(sentinelDirectives).ifPresent(word -> lines.add("sentinel-pass " + word));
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

    /** That of the last {@code requirepass}, quoted. */
    private static Optional<String> password(List<String> directives) {
        return directives.stream()
                .flatMap(GroupFiles::wordsByLine)
                .filter(words -> words.size() == 2 && words.get(0).equalsIgnoreCase("requirepass"))
                .map(words -> words.get(1))
                .reduce((earlier, later) -> later)
                .filter(word -> !word.isEmpty())
                .map(word -> Words.quote(Bytes.latin1(word)));
    }

    private static void refuseReserved(String directive) {
        wordsByLine(directive).map(words -> words.get(0)).forEach(first -> {
            if (RESERVED.contains(first.toLowerCase(Locale.ROOT))) {
                throw new IllegalArgumentException("A group sets '" + first + "' for each member: leave it out");
            }
        });
    }

    /** A line that cannot be split is left for the server to refuse. */
    private static Stream<List<String>> wordsByLine(String text) {
        return text.lines()
                .flatMap(line -> Stream.ofNullable(ConfigLine.split(ConfigText.encode(line))))
                .filter(words -> !words.isEmpty());
    }
}
