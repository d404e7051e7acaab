package io.russet.app.metrics;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.russet.server.Node;
import io.russet.server.stats.LatencyFigures;
import io.russet.server.stats.NodeDetails;
import io.russet.server.stats.NodeSnapshot;
import io.russet.server.stats.NodeSnapshot.CommandFigures;
import io.russet.server.stats.NodeSnapshot.DatabaseFigures;
import io.russet.service.metrics.Families;
import java.util.List;
import java.util.Map;

/**
 * Turns the node's last published snapshot into metrics. It is a collector, not a set of Micrometer meters, so that a
 * scrape shows a single moment, and series come and go with their commands and databases.
 */
public final class NodeMetrics implements MultiCollector {
    private static final List<Double> LATENCY_BOUNDS =
            LatencyFigures.BOUNDS_NANOS.stream().map(nanos -> nanos / 1e9).toList();

    private final Node node;

    public NodeMetrics(Node node) {
        this.node = node;
    }

    @Override
    public MetricSnapshots collect() {
        NodeSnapshot snapshot = node.snapshot();
        Families out = new Families();
        loop(out, node);
        connections(out, snapshot.connections());
        traffic(out, snapshot.traffic());
        memory(out, snapshot.memory());
        keys(out, snapshot.keys());
        persistence(out, snapshot.persistence());
        replication(out, snapshot.replication());
        if (snapshot.cluster() != null) {
            cluster(out, snapshot.cluster());
        }
        commands(out, snapshot.commands());
        databases(out, snapshot.databases());
        supervision(out, snapshot.supervision());
        NodeDetails details = snapshot.details();
        if (details != null) {
            details(out, details);
            ExporterMetrics.describe(out.under("redis_"), snapshot, details, node.runId());
        }
        return out.build();
    }

    public static void loop(Families out, Node node) {
        out.gauge("loop_stalled_seconds", "Time since the command loop last finished a tick.", node.stalledMs() / 1e3);
    }

    public static void connections(Families out, NodeSnapshot.Connections connections) {
        out.gauge("connected_clients", "Open client connections.", connections.connected());
        out.gauge("blocked_clients", "Clients waiting in a blocking command.", connections.blocked());
        out.gauge("max_clients", "The limit on client connections.", connections.max());
        out.counter("connections_received", "Connections accepted.", connections.received());
        out.counter("rejected_connections", "Connections refused.", connections.rejected());
        out.counter("evicted_clients", "Clients closed to free memory.", connections.evicted());
    }

    private static void traffic(Families out, NodeSnapshot.Traffic traffic) {
        out.counter("commands_processed", "Commands run.", traffic.commands());
        out.counter("error_replies", "Error replies sent.", traffic.errorReplies());
        out.counter("net_input_bytes", "Bytes read from clients.", traffic.inputBytes());
        out.counter("net_output_bytes", "Bytes written to clients.", traffic.outputBytes());
        out.gauge("pubsub_channels", "Channels with a subscriber.", traffic.channels());
        out.gauge("pubsub_patterns", "Patterns with a subscriber.", traffic.patterns());
    }

    private static void memory(Families out, NodeSnapshot.MemoryUse memory) {
        out.gauge("memory_used_bytes", "Memory that data takes, which maxmemory limits.", memory.usedBytes());
        out.gauge("memory_committed_bytes", "Memory taken from the system to hold data.", memory.committedBytes());
        out.gauge("memory_capacity_bytes", "The most memory that can be taken for data.", memory.capacityBytes());
        out.gauge("memory_max_bytes", "The maxmemory setting; 0 for none.", memory.maxmemoryBytes());
    }

    static void keys(Families out, NodeSnapshot.Keys keys) {
        out.counter("keyspace_hits", "Reads that found their key.", keys.hits());
        out.counter("keyspace_misses", "Reads that did not find their key.", keys.misses());
        out.counter("expired_keys", "Keys removed because their time had come.", keys.expired());
        out.counter("evicted_keys", "Keys removed to stay within maxmemory.", keys.evicted());
    }

    private static void persistence(Families out, NodeSnapshot.Persistence persistence) {
        NodeSnapshot.Rdb rdb = persistence.rdb();
        NodeSnapshot.Aof aof = persistence.aof();
        out.flag("loading", "Whether clients are refused while the data loads.", persistence.loading());
        out.gauge(
                "loading_progress_ratio",
                "How much of the file or snapshot being loaded has been read.",
                persistence.loadedFraction());
        out.flag("rdb_bgsave_in_progress", "Whether the RDB file is being saved.", rdb.saving());
        out.flag("rdb_last_bgsave_failed", "Whether the last save failed.", rdb.failed());
        out.gauge("rdb_changes_since_last_save", "Changes that the RDB file does not hold.", rdb.unsavedChanges());
        out.gauge(
                "rdb_last_save_timestamp_seconds",
                "When the last save succeeded, or else the node started.",
                rdb.lastSaveSeconds());
        out.flag("aof_enabled", "Whether appendonly is on.", aof.enabled());
        out.flag(
                "aof_write_failed",
                "Whether writes are refused because the append-only file cannot be written.",
                aof.failed());
        out.flag("aof_rewrite_in_progress", "Whether the append-only file is being rewritten.", aof.rewriting());
        out.flag("aof_last_rewrite_failed", "Whether the last rewrite failed.", aof.rewriteFailed());
        out.gauge("aof_current_size_bytes", "The size of all parts of the append-only file.", aof.bytes());
    }

    private static void replication(Families out, NodeSnapshot.Replication replication) {
        NodeSnapshot.Followers followers = replication.followers();
        out.flag("replica", "Whether the node is a replica.", replication.replica());
        out.flag("primary_link_up", "Whether it is a replica and connected to its primary.", replication.linkUp());
        out.gauge("replication_offset_bytes", "The node's place in the replication stream.", replication.offset());
        out.gauge("connected_replicas", "Replicas that are online.", followers.online());
        out.gauge(
                "replica_max_lag_bytes",
                "How far the slowest replica was behind when it last said.",
                followers.mostBehindBytes());
        out.gauge("replication_spilled_bytes", "Changes that wait on disk for a replica.", followers.spilledBytes());
        out.counter("full_syncs", "Full syncs that replicas have asked for.", followers.fullSyncs());
        out.counter("partial_syncs", "Replicas that went on where they had left off.", followers.partialSyncs());
    }

    private static void supervision(Families out, NodeSnapshot.Supervised supervision) {
        out.flag("supervised", "Whether Russet's Sentinels watch the node.", supervision.watched());
        out.flag("fenced", "Whether it refuses writes, as it may have been replaced.", supervision.fenced());
    }

    private static void details(Families out, NodeDetails details) {
        out.labelled("cmd", List.copyOf(details.latency().entrySet()), Map.Entry::getKey)
                .histogram(
                        "commands_latency_seconds",
                        "Time spent running one call of a command.",
                        row -> new Families.Distribution(
                                LATENCY_BOUNDS,
                                row.getValue().buckets(),
                                row.getValue().nanos() / 1e9));
        NodeDetails.Bus bus = details.bus();
        if (bus != null) {
            out.gauge(
                    "cluster_slots_open",
                    "Slots that this node has open for moving key by key.",
                    bus.slots().open());
        }
    }

    static void commands(Families out, List<CommandFigures> figures) {
        Families.Rows<CommandFigures> commands = out.labelled("cmd", figures, CommandFigures::name);
        commands.counter("commands", "Calls of a command.", CommandFigures::calls);
        commands.counter("commands_duration_seconds", "Time spent running a command.", row -> row.nanos() / 1e9);
        commands.counter("commands_rejected_calls", "Calls refused before they ran.", CommandFigures::rejected);
        commands.counter("commands_failed_calls", "Calls that ran and replied with an error.", CommandFigures::failed);
    }

    private static void databases(Families out, List<DatabaseFigures> figures) {
        Families.Rows<DatabaseFigures> databases = out.labelled("db", figures, row -> "db" + row.index());
        databases.gauge("db_keys", "Keys in a database.", DatabaseFigures::keys);
        databases.gauge("db_keys_expiring", "Keys with an expiry time in a database.", DatabaseFigures::expiringKeys);
    }

    private static void cluster(Families out, NodeSnapshot.Cluster cluster) {
        out.gauge("cluster_state_ok", "1 while this node finds the cluster able to serve.", cluster.serving() ? 1 : 0);
        out.gauge("cluster_known_nodes", "Nodes in the cluster, this one included.", cluster.nodes());
        out.gauge("cluster_slots_owned", "Slots of which this node is the primary.", cluster.ownSlots());
        out.gauge("cluster_slots_assigned", "Slots that have an owner.", cluster.assignedSlots());
        out.gauge("cluster_slots_failed", "Slots whose owner has failed.", cluster.failedSlots());
        out.gauge("cluster_config_epoch", "The epoch in which this node's shard has its slots.", cluster.epoch());
    }
}
