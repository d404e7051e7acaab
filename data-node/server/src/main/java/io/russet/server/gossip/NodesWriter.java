package io.russet.server.gossip;

import io.russet.server.bus.Endpoint;
import io.russet.server.bus.NodeFlag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes Redis 7.2's {@code nodes.conf}, and the lines of {@code CLUSTER NODES}, which lack only its further fields. */
public final class NodesWriter {
    private NodesWriter() {}

    /** {@code tls} is whether the bus speaks it. */
    public static List<String> lines(NodesFile file, boolean tls) {
        List<String> lines = new ArrayList<>();
        for (NodeLine node : file.nodes()) {
            String fields = "," + node.hostname()
                    + (tls ? ",tcp-port=" : ",tls-port=") + node.endpoint().port(!tls)
                    + (node.name().isEmpty() ? "" : ",nodename=" + node.name())
                    + ",shard-id=" + node.shardId();
            lines.add(line(file, node, tls, fields));
        }
        lines.add("vars currentEpoch " + file.currentEpoch() + " lastVoteEpoch " + file.lastVoteEpoch());
        return lines;
    }

    /** {@code tls} is whether the client speaks it. */
    public static String describe(NodesFile file, NodeLine node, boolean tls) {
        return line(file, node, tls, node.hostname().isEmpty() ? "" : "," + node.hostname());
    }

    private static String line(NodesFile file, NodeLine node, boolean tls, String fields) {
        Endpoint endpoint = node.endpoint();
        String flags = Arrays.stream(NodeFlag.values())
                .filter(node::is)
                .map(flag -> flag.word)
                .collect(Collectors.joining(","));
        StringJoiner line = new StringJoiner(" ")
                .add(node.id())
                .add(endpoint.ip() + ":" + endpoint.port(tls) + "@" + endpoint.busPort() + fields)
                .add(flags.isEmpty() ? "noflags" : flags)
                .add(Objects.requireNonNullElse(node.primaryId(), "-"))
                .add(node.pingMs() + " " + node.pongMs() + " " + node.configEpoch())
                .add(node.connected() ? "connected" : "disconnected");
        node.slots().ranges().forEach(range -> line.add(range.toString()));
        if (node.is(NodeFlag.MYSELF)) {
            Map<Integer, String> open = new TreeMap<>();
            file.importing().forEach((slot, id) -> open.put(slot, "-<-" + id));
            file.migrating().forEach((slot, id) -> open.put(slot, "->-" + id));
            open.forEach((slot, way) -> line.add("[" + slot + way + "]"));
        }
        return line.toString();
    }
}
