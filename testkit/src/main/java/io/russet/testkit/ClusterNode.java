package io.russet.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.server.bus.NodeFlag;
import io.russet.server.gossip.NodeLine;
import io.russet.server.gossip.NodesReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** A data node in cluster mode, asked as a client would ask it. */
final class ClusterNode {
    private static final int TIMEOUT_MS = 1000;

    final DataServer server;
    final int busPort;

    private final Optional<String> password;

    ClusterNode(Site site, String name, String deployment, List<String> directives) {
        server = site.add(new DataServer(site, name));
        busPort = site.freePort();
        password = Directives.password(directives);
        List<String> lines = new ArrayList<>(DataServer.DEFAULTS);
        lines.addAll(List.of(
                "cluster-enabled yes",
                "cluster-port " + busPort,
                "cluster-announce-ip " + Site.HOST,
                "cluster-node-timeout " + TIMEOUT_MS,
                "deployment-id " + deployment));
        Directives.quotedPassword(directives).ifPresent(word -> lines.add("masterauth " + word));
        lines.addAll(directives);
        server.configure(lines);
    }

    String id() {
        return myself().id();
    }

    NodeLine myself() {
        return view().values().stream()
                .filter(line -> line.is(NodeFlag.MYSELF))
                .findFirst()
                .orElseThrow();
    }

    /** By id. */
    Map<String, NodeLine> view() {
        String file = call("CLUSTER", "NODES") + "vars currentEpoch 0 lastVoteEpoch 0";
        return NodesReader.read(server.toString(), file.getBytes(ISO_8859_1), false).nodes().stream()
                .collect(Collectors.toMap(NodeLine::id, line -> line));
    }

    /** The first thing that keeps it from being a ready part of a cluster of these nodes. */
    Optional<String> obstacle(List<ClusterNode> running) {
        try {
            if (!call("CLUSTER", "INFO").contains("cluster_state:ok")) {
                return Optional.of(server + " does not serve");
            } else if (call("INFO", "replication").contains("master_link_status:down")) {
                return Optional.of(server + " has no link to its primary");
            }
            Map<String, NodeLine> view = view();
            int slots = 0;
            for (ClusterNode other : running) {
                NodeLine own = other.myself();
                NodeLine seen = view.get(own.id());
                if (seen == null
                        || !seen.connected()
                        || seen.is(NodeFlag.FAILED)
                        || !seen.slots().equals(own.slots())
                        || !Objects.equals(seen.primaryId(), own.primaryId())) {
                    return Optional.of(server + " is not up to date on " + other.server);
                }
                slots += own.slots().size();
            }
            return slots == HashSlot.COUNT ? Optional.empty() : Optional.of("some slots have no running primary");
        } catch (UncheckedIOException | IllegalStateException e) {
            return Optional.of(server + ": " + e.getMessage());
        }
    }

    /** The text of the reply. An error throws an {@link IllegalStateException}. */
    String call(Object... words) {
        try (RespClient client = RespClient.connect(server.port())) {
            password.ifPresent(word -> client.call("AUTH", Bytes.latin1(word)));
            Resp reply = client.call(words);
            if (reply.isError()) {
                throw new IllegalStateException(server + " answered " + reply.text());
            }
            return reply.text();
        }
    }
}
