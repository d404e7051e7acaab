package io.russet.app.metrics;

import io.prometheus.metrics.model.snapshots.Labels;
import io.russet.server.stats.NodeDetails;
import io.russet.server.stats.NodeDetails.Follower;
import io.russet.server.stats.NodeDetails.Primary;
import io.russet.server.stats.NodeSnapshot;
import io.russet.service.metrics.Families;
import java.util.List;
import java.util.Map;

/** The part of {@link ExporterMetrics} about other nodes: the primary, the replicas and the cluster. */
final class ExporterTopology {
    /** So many have series of their own. Any client with the permission can attach as one, under any address. */
    private static final int MAX_REPLICAS = 64;

    private ExporterTopology() {}

    static void describe(Families out, NodeSnapshot snapshot, NodeDetails details) {
        NodeSnapshot.Replication replication = snapshot.replication();
        out.gauge("master_repl_offset", "The node's place in the replication stream.", replication.offset());
        out.gauge(
                "replica_resyncs_full",
                "Full syncs that replicas have asked for.",
                replication.followers().fullSyncs());
        out.gauge(
                "replica_partial_resync_accepted",
                "Replicas that went on where they had left off.",
                replication.followers().partialSyncs());
        out.gauge(
                "replica_partial_resync_denied",
                "Replicas that could not.",
                details.activity().refusedPartialSyncs());
        backlog(out, details.backlog());
        replicas(out, details.replicas());
        Primary primary = details.primary();
        if (primary != null) {
            primary(out, primary, replication.offset());
        }
        NodeSnapshot.Cluster cluster = snapshot.cluster();
        NodeDetails.Bus bus = details.bus();
        out.flag("cluster_enabled", "Whether the node is in cluster mode.", cluster != null);
        out.gauge("cluster_connections", "Links of the cluster bus.", bus == null ? 0 : bus.links());
        if (cluster != null && bus != null) {
            out.flag("cluster_state", "1 while this node finds the cluster able to serve.", cluster.serving());
            cluster(out, bus);
        }
    }

    private static void backlog(Families out, NodeDetails.Backlog backlog) {
        out.flag("repl_backlog_is_active", "Whether a backlog is kept.", backlog.active());
        out.gauge("replication_backlog_bytes", "The repl-backlog-size setting.", backlog.sizeBytes());
        out.gauge("repl_backlog_first_byte_offset", "Where the backlog begins.", backlog.firstOffset());
        out.gauge("repl_backlog_history_bytes", "What the backlog holds.", backlog.heldBytes());
        out.gauge("second_repl_offset", "Up to where the previous replication id holds, or -1.", backlog.previousEnd());
    }

    private static void replicas(Families out, List<Follower> all) {
        out.gauge("connected_slaves", "Replicas, with those that are syncing.", all.size());
        Families.Rows<Follower> replicas = out.labelled(
                all.stream().limit(MAX_REPLICAS).toList(),
                row -> Labels.of(
                        "slave_ip",
                        row.host(),
                        "slave_port",
                        Integer.toString(row.port()),
                        "slave_state",
                        row.state()));
        replicas.gauge("connected_slave_offset_bytes", "What a replica has acknowledged.", Follower::offset);
        replicas.gauge("connected_slave_lag_seconds", "Time since it last did.", Follower::lagSeconds);
    }

    private static void primary(Families out, Primary primary, long offset) {
        Labels address = Labels.of("master_host", primary.host(), "master_port", Integer.toString(primary.port()));
        Families.Rows<Primary> link = out.labelled(List.of(primary), row -> address);
        link.flag("master_link_up", "Whether the replica is connected to its primary.", Primary::up);
        link.flag("master_sync_in_progress", "Whether it is taking a full sync.", Primary::syncing);
        link.gauge(
                "master_last_io_seconds_ago", "Time since the primary sent something, or -1.", Primary::silentSeconds);
        link.gauge("slave_repl_offset", "The replica's place in the replication stream.", row -> offset);
        out.labelled(List.of(primary), row -> address.add("read_only", row.readOnly() ? "1" : "0"))
                .gauge("slave_info", "Whose replica the node is.", row -> 1);
        out.gauge("slave_priority", "The replica-priority setting.", primary.priority());
    }

    private static void cluster(Families out, NodeDetails.Bus bus) {
        NodeDetails.Slots slots = bus.slots();
        out.gauge("cluster_slots_assigned", "Slots that have an owner.", slots.assigned());
        out.gauge(
                "cluster_slots_ok",
                "Slots whose owner answers.",
                slots.assigned() - slots.suspected() - slots.failed());
        out.gauge("cluster_slots_pfail", "Slots whose owner this node suspects.", slots.suspected());
        out.gauge("cluster_slots_fail", "Slots whose owner has failed.", slots.failed());
        out.gauge("cluster_slot_migrations_running", "Atomic migrations that this node is in.", slots.migrations());
        out.gauge(
                "cluster_slots_sweeping", "Slots of other nodes whose keys are being removed here.", slots.sweeping());
        out.gauge("cluster_known_nodes", "Nodes in the cluster, this one included.", bus.nodes());
        out.gauge("cluster_size", "Primaries that have slots.", bus.shards());
        out.gauge("cluster_current_epoch", "The highest epoch that this node knows of.", bus.currentEpoch());
        out.gauge("cluster_my_epoch", "The epoch in which this node's shard has its slots.", bus.ownEpoch());
        messages(out, "sent", bus.sent());
        messages(out, "received", bus.received());
    }

    private static void messages(Families out, String way, Map<String, Long> byType) {
        out.counter(
                "cluster_messages_" + way,
                "Messages " + way + " over the bus.",
                byType.values().stream().mapToLong(Long::longValue).sum());
        byType.forEach((type, count) ->
                out.gauge("cluster_stats_messages_" + type.replace('-', '_') + "_" + way, "Those of one type.", count));
    }
}
