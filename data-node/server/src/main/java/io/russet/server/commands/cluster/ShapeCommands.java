package io.russet.server.commands.cluster;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.bus.NodeFlag;
import io.russet.server.bus.Packet;
import io.russet.server.cluster.Membership;
import io.russet.server.cluster.Router;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Declaration;
import io.russet.server.command.Flag;
import io.russet.server.command.Tip;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.gossip.NodeLine;
import io.russet.server.gossip.NodesFile;
import io.russet.server.gossip.NodesWriter;
import io.russet.server.gossip.Overview;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The subcommands of CLUSTER that describe it. */
final class ShapeCommands {
    private final Config config;

    private record Served(SlotSet.Range range, NodeLine owner) {}

    ShapeCommands(Config config) {
        this.config = config;
    }

    void declare(Subcommands cluster) {
        cluster.query("myid", 2, "", "Gives this node's id.")
                .runs(cluster.with((call, node) ->
                        call.reply().bulk(node.router().topology().me().id())));
        varying(cluster, "myshardid", "Gives the id of this node's shard.")
                .runs(cluster.with((call, node) ->
                        call.reply().bulk(myself(node.overview()).shardId())));
        varying(cluster, "info", "Gives the cluster's state and figures.").runs(cluster.with(ShapeCommands::info));
        varying(cluster, "nodes", "Lists all nodes, one on each line.").runs(cluster.with(ShapeCommands::nodes));
        varying(cluster, "links", "Lists the connections of the bus.").runs(cluster.with(ShapeCommands::links));
        varying(cluster, "slots", "Lists the ranges of slots with their nodes.")
                .with(Flag.LOADING)
                .runs(cluster.with(this::slots));
        varying(cluster, "shards", "Lists the shards with their slots and nodes.")
                .with(Flag.LOADING)
                .runs(cluster.with(ShapeCommands::shards));
        for (String name : List.of("replicas", "slaves")) {
            cluster.query(name, 3, "<node-id>", "Lists a primary's replicas.")
                    .with(Flag.ADMIN)
                    .tips(Tip.RANDOM_OUTPUT)
                    .runs(cluster.with(ShapeCommands::replicas));
        }
    }

    private static Declaration varying(Subcommands cluster, String name, String purpose) {
        return cluster.query(name, 2, "", purpose).tips(Tip.RANDOM_OUTPUT);
    }

    private static NodeLine myself(Overview overview) {
        return overview.file().nodes().get(0);
    }

    private static void info(Call call, Membership node) {
        Overview overview = node.overview();
        List<NodeLine> nodes = overview.file().nodes();
        int assigned = slotsOf(nodes, line -> true);
        int suspected = slotsOf(nodes, line -> line.is(NodeFlag.SUSPECTED));
        int failed = slotsOf(nodes, line -> line.is(NodeFlag.FAILED));
        StringBuilder text = new StringBuilder();
        BiConsumer<String, Object> put =
                (name, value) -> text.append(name).append(':').append(value).append("\r\n");
        put.accept("cluster_state", overview.serving() ? "ok" : "fail");
        put.accept("cluster_slots_assigned", assigned);
        put.accept("cluster_slots_ok", assigned - suspected - failed);
        put.accept("cluster_slots_pfail", suspected);
        put.accept("cluster_slots_fail", failed);
        put.accept("cluster_known_nodes", nodes.size());
        put.accept(
                "cluster_size",
                nodes.stream().filter(line -> !line.slots().isEmpty()).count());
        put.accept("cluster_current_epoch", overview.file().currentEpoch());
        put.accept("cluster_my_epoch", myself(overview).configEpoch());
        traffic(overview.sent(), "sent", put);
        traffic(overview.received(), "received", put);
        put.accept("total_cluster_links_buffer_limit_exceeded", node.overflows());
        call.reply().verbatim(text.toString());
    }

    private static int slotsOf(List<NodeLine> nodes, Predicate<NodeLine> owners) {
        return nodes.stream()
                .filter(owners)
                .mapToInt(line -> line.slots().size())
                .sum();
    }

    private static void traffic(Map<Packet.Type, Long> counts, String way, BiConsumer<String, Object> put) {
        counts.forEach((type, count) -> put.accept("cluster_stats_messages_" + type.word + "_" + way, count));
        put.accept(
                "cluster_stats_messages_" + way,
                counts.values().stream().mapToLong(Long::longValue).sum());
    }

    private static void nodes(Call call, Membership node) {
        NodesFile file = node.overview().file();
        boolean tls = node.router().givesTlsPorts(call.client());
        call.reply()
                .verbatim(file.nodes().stream()
                        .map(line -> NodesWriter.describe(file, line, tls) + "\n")
                        .collect(Collectors.joining()));
    }

    private static void replicas(Call call, Membership node) {
        NodesFile file = node.overview().file();
        String id = Subcommands.idAt(call, 2);
        NodeLine primary = file.nodes().stream()
                .filter(line -> line.id().equals(id))
                .findFirst()
                .orElseThrow(() -> CommandError.of("Unknown node " + id));
        if (primary.is(NodeFlag.REPLICA)) {
            throw CommandError.of("The specified node is not a master");
        }
        List<NodeLine> replicas = file.nodes().stream()
                .filter(line -> id.equals(line.primaryId()))
                .toList();
        call.reply().array(replicas.size());
        replicas.forEach(line ->
                call.reply().bulk(NodesWriter.describe(file, line, node.router().givesTlsPorts(call.client()))));
    }

    private static void links(Call call, Membership node) {
        List<Overview.Connection> links = node.overview().links();
        call.reply().array(links.size());
        for (Overview.Connection link : links) {
            long unsent = node.unsentBytes(link);
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("direction", link.inbound() ? "from" : "to");
            fields.put("node", link.nodeId());
            fields.put("create-time", link.openedUnixMs());
            fields.put("events", unsent > 0 ? "rw" : "r");
            fields.put("send-buffer-allocated", unsent);
            fields.put("send-buffer-used", unsent);
            write(call.reply(), fields);
        }
    }

    private void slots(Call call, Membership node) {
        Overview overview = node.overview();
        List<Served> served = new ArrayList<>();
        Map<String, List<NodeLine>> readable = new HashMap<>();
        for (NodeLine line : overview.file().nodes()) {
            line.slots().ranges().forEach(range -> served.add(new Served(range, line)));
            if (line.primaryId() != null
                    && !line.is(NodeFlag.FAILED)
                    && overview.progressOf(line).hasData()) {
                readable.computeIfAbsent(line.primaryId(), id -> new ArrayList<>())
                        .add(line);
            }
        }
        // All nodes give the same reply, so a client that compares them sees no change where there is none.
        readable.values().forEach(replicas -> replicas.sort(Comparator.comparing(NodeLine::id)));
        served.sort(Comparator.comparingInt(each -> each.range.first()));
        call.reply().array(served.size());
        for (Served each : served) {
            List<NodeLine> replicas = readable.getOrDefault(each.owner.id(), List.of());
            call.reply().array(3L + replicas.size());
            call.reply().integer(each.range.first());
            call.reply().integer(each.range.last());
            address(call, node.router(), each.owner);
            replicas.forEach(replica -> address(call, node.router(), replica));
        }
    }

    private void address(Call call, Router router, NodeLine line) {
        String preferred = config.get(ClusterDirectives.CLUSTER_PREFERRED_ENDPOINT_TYPE);
        ReplyWriter reply = call.reply();
        reply.array(4);
        reply.bulkOrNil(
                preferred.equals("unknown-endpoint")
                        ? null
                        : Bytes.latin1(router.endpointOf(line.endpoint(), line.hostname())));
        reply.integer(line.endpoint().port(router.givesTlsPorts(call.client())));
        reply.bulk(line.id());
        Map<String, Object> others = new LinkedHashMap<>();
        others.put("ip", line.endpoint().ip());
        if (!line.hostname().isEmpty()) {
            others.put("hostname", line.hostname());
        }
        others.remove(preferred);
        write(reply, others);
    }

    private static void shards(Call call, Membership node) {
        Overview overview = node.overview();
        Map<String, List<NodeLine>> shards = new LinkedHashMap<>();
        for (NodeLine line : overview.file().nodes()) {
            if (!line.is(NodeFlag.HANDSHAKE)) {
                shards.computeIfAbsent(line.shardId(), id -> new ArrayList<>()).add(line);
            }
        }
        ReplyWriter reply = call.reply();
        reply.array(shards.size());
        for (List<NodeLine> members : shards.values()) {
            List<SlotSet.Range> ranges = members.stream()
                    .map(NodeLine::slots)
                    .reduce(SlotSet.NONE, SlotSet::plus)
                    .ranges();
            reply.map(2);
            reply.bulk("slots");
            reply.array(2L * ranges.size());
            for (SlotSet.Range range : ranges) {
                reply.integer(range.first());
                reply.integer(range.last());
            }
            reply.bulk("nodes");
            reply.array(members.size());
            members.forEach(line -> write(reply, details(line, overview.progressOf(line), node.router())));
        }
    }

    private static Map<String, Object> details(NodeLine line, Overview.Progress progress, Router router) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("id", line.id());
        fields.put("port", line.endpoint().plainPort());
        fields.put("tls-port", line.endpoint().tlsPort());
        fields.values().removeIf(Integer.valueOf(0)::equals);
        fields.put("ip", line.endpoint().ip());
        fields.put("endpoint", router.endpointOf(line.endpoint(), line.hostname()));
        if (!line.hostname().isEmpty()) {
            fields.put("hostname", line.hostname());
        }
        fields.put("role", line.is(NodeFlag.REPLICA) ? "replica" : "master");
        fields.put("replication-offset", progress.offset());
        fields.put("health", line.is(NodeFlag.FAILED) ? "fail" : progress.hasData() ? "online" : "loading");
        return fields;
    }

    private static void write(ReplyWriter reply, Map<String, Object> fields) {
        reply.map(fields.size());
        fields.forEach((name, value) -> {
            reply.bulk(name);
            if (value instanceof Number number) {
                reply.integer(number.longValue());
            } else {
                reply.bulk(value.toString());
            }
        });
    }
}
