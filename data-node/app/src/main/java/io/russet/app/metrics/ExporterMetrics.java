package io.russet.app.metrics;

import io.prometheus.metrics.model.snapshots.Labels;
import io.russet.server.stats.NodeDetails;
import io.russet.server.stats.NodeSnapshot;
import io.russet.server.stats.NodeSnapshot.DatabaseFigures;
import io.russet.server.system.ProcessFigures;
import io.russet.server.system.Version;
import io.russet.service.metrics.Families;
import java.util.ArrayList;
import java.util.List;

/** The node's figures under the names, labels and units that redis_exporter gives them, however odd those are. */
final class ExporterMetrics {
    private static final String OS = System.getProperty("os.name") + " " + System.getProperty("os.version") + " "
            + System.getProperty("os.arch");

    private ExporterMetrics() {}

    static void describe(Families out, NodeSnapshot snapshot, NodeDetails details, String runId) {
        instance(out, snapshot, details, runId);
        clients(out, snapshot.connections(), details.clients());
        memory(out, snapshot.memory(), details.memory());
        ProcessFigures.read()
                .ifPresent(figures -> process(out, figures, snapshot.memory().usedBytes()));
        scripts(out, details.scripts());
        NodeMetrics.keys(out, snapshot.keys());
        databases(out, snapshot.databases(), details.setup().databases());
        out.flag(
                "loading_dump_file",
                "Whether clients are refused while the data loads.",
                snapshot.persistence().loading());
        rdb(out, snapshot.persistence().rdb(), details.saves());
        aof(out, snapshot.persistence().aof(), details.rewrites());
        ExporterTraffic.describe(out, snapshot, details);
        ExporterTopology.describe(out, snapshot, details);
    }

    private static void instance(Families out, NodeSnapshot snapshot, NodeDetails details, String runId) {
        NodeDetails.Setup setup = details.setup();
        long pid = ProcessHandle.current().pid();
        Labels labels = Labels.builder()
                .label("maxmemory_policy", setup.evictionPolicy())
                .label("os", OS)
                .label("process_id", Long.toString(pid))
                .label("redis_mode", snapshot.cluster() == null ? "standalone" : "cluster")
                .label("redis_version", Version.REDIS)
                .label("role", details.primary() == null ? "master" : "slave")
                .label("run_id", runId)
                .label("tcp_port", Integer.toString(setup.port()))
                .build();
        out.labelled(List.of(labels), row -> row).gauge("instance_info", "What the node is.", row -> 1);
        out.gauge("up", "1 whenever the node can be scraped; Prometheus's own up tells when it cannot.", 1);
        out.gauge("uptime_in_seconds", "Time since the start.", setup.uptimeMs() / 1000);
        out.gauge("start_time_seconds", "When the node started.", setup.startUnixMs() / 1000);
        out.gauge("process_id", "The id of the process.", pid);
        out.gauge("config_io_threads", "The io-threads setting.", setup.ioThreads());
        out.flag(
                "io_threads_active",
                "Whether other threads read and write for the command thread.",
                setup.ioThreads() > 1);
    }

    private static void clients(Families out, NodeSnapshot.Connections connections, NodeDetails.ClientLoad clients) {
        out.gauge("config_maxclients", "The limit on client connections.", connections.max());
        out.counter("connections_received", "Connections accepted.", connections.received());
        out.counter("rejected_connections", "Connections refused.", connections.rejected());
        out.gauge("connected_clients", "Open connections, without those of replicas.", clients.connected());
        out.gauge("blocked_clients", "Clients that are blocked or paused.", clients.blocked());
        out.gauge("clients_in_timeout_table", "Blocked clients that have a timeout.", clients.withDeadline());
        out.gauge("client_recent_max_input_buffer_bytes", "The largest input buffer.", clients.largestInputBytes());
        out.gauge(
                "client_recent_max_output_buffer_bytes",
                "The most that one client has yet to be sent.",
                clients.largestOutputBytes());
        out.gauge("mem_clients_normal", "Bytes held for clients.", clients.bytes());
        out.gauge("mem_clients_slaves", "Bytes held for the connections of replicas.", clients.replicaBytes());
        NodeDetails.Tracked tracked = clients.tracked();
        out.gauge("tracking_clients", "Clients with tracking on.", tracked.clients());
        out.gauge("tracking_total_keys", "Keys that are tracked.", tracked.keys());
        out.gauge("tracking_total_items", "Pairs of a tracked key and a client.", tracked.items());
        out.gauge("tracking_total_prefixes", "Prefixes that are tracked.", tracked.prefixes());
    }

    private static void memory(Families out, NodeSnapshot.MemoryUse memory, NodeDetails.MemoryParts parts) {
        long used = memory.usedBytes();
        out.gauge("memory_used_bytes", "Memory that data takes, which maxmemory limits.", used);
        out.gauge("memory_used_peak_bytes", "The most that data has taken.", Math.max(used, parts.peakBytes()));
        out.gauge("memory_used_overhead_bytes", "The part that points to keys.", parts.indexBytes());
        out.gauge("memory_used_dataset_bytes", "The part that does not.", parts.usedBytes() - parts.indexBytes());
        out.gauge("memory_max_bytes", "The maxmemory setting; 0 for none.", memory.maxmemoryBytes());
        out.gauge("config_maxmemory", "The maxmemory setting; 0 for none.", memory.maxmemoryBytes());
        out.gauge("mem_not_counted_for_eviction_bytes", "Memory that maxmemory leaves out.", parts.pinnedBytes());
        out.gauge("allocator_allocated_bytes", "Memory that data takes.", used);
        out.gauge("allocator_resident_bytes", "Memory taken from the system to hold data.", memory.committedBytes());
        out.gauge("allocator_frag_bytes", "Memory taken for data, less that used.", memory.committedBytes() - used);
        out.gauge(
                "allocator_frag_ratio",
                "Memory taken for data, over that used.",
                (double) memory.committedBytes() / used);
        out.flag("active_defrag_running", "Whether sparse pages are being compacted.", parts.compacting());
        out.gauge("lazyfree_pending_objects", "Values that wait to be freed.", parts.pendingFrees());
    }

    private static void process(Families out, ProcessFigures process, long usedBytes) {
        long resident = process.residentBytes();
        out.counter("cpu_user_seconds", "CPU time of all threads in user mode.", process.userSeconds());
        out.counter("cpu_sys_seconds", "CPU time of all threads in the kernel.", process.systemSeconds());
        out.gauge("memory_used_rss_bytes", "Resident memory of the process, with the JVM.", resident);
        out.gauge("mem_fragmentation_bytes", "Resident memory, less what data takes.", resident - usedBytes);
        out.gauge("mem_fragmentation_ratio", "Resident memory, over what data takes.", (double) resident / usedBytes);
        out.gauge("total_system_memory_bytes", "The machine's memory.", process.systemMemoryBytes());
    }

    private static void scripts(Families out, NodeDetails.Scripts scripts) {
        out.gauge("number_of_cached_scripts", "Scripts in the cache.", scripts.cached());
        out.gauge("memory_used_scripts_bytes", "The source of scripts and functions.", scripts.sourceBytes());
    }

    private static void databases(Families out, List<DatabaseFigures> withKeys, int count) {
        List<DatabaseFigures> all = new ArrayList<>(withKeys);
        for (int i = 0; i < count; i++) {
            // This shows only if the database has no row yet.
            all.add(new DatabaseFigures(i, 0, 0, 0));
        }
        Families.Rows<DatabaseFigures> databases = out.labelled(all, row -> Labels.of("db", "db" + row.index()));
        databases.gauge("db_keys", "Keys in a database.", DatabaseFigures::keys);
        databases.gauge("db_keys_expiring", "Keys with an expiry time in a database.", DatabaseFigures::expiringKeys);
        out.labelled("db", withKeys, row -> "db" + row.index())
                .gauge(
                        "db_avg_ttl_seconds",
                        "An estimate of the time that expiring keys have left.",
                        row -> row.averageTtlMs() / 1e3);
    }

    private static void rdb(Families out, NodeSnapshot.Rdb rdb, NodeDetails.Saves saves) {
        out.gauge("rdb_changes_since_last_save", "Changes that the RDB file does not hold.", rdb.unsavedChanges());
        out.gauge(
                "rdb_last_save_timestamp_seconds",
                "When the last save succeeded, or else the node started.",
                rdb.lastSaveSeconds());
        out.flag("rdb_last_bgsave_status", "0 if the last save failed.", !rdb.failed());
        out.flag("rdb_bgsave_in_progress", "Whether the file or a replica's snapshot is being made.", saves.running());
        out.gauge("rdb_last_bgsave_duration_sec", "How long the last save took, or -1.", saves.lastSeconds());
        out.gauge(
                "rdb_current_bgsave_duration_sec",
                "How long the save has been running, or -1.",
                saves.currentSeconds());
    }

    private static void aof(Families out, NodeSnapshot.Aof aof, NodeDetails.Rewrites rewrites) {
        out.flag("aof_enabled", "Whether appendonly is on.", aof.enabled());
        out.flag("aof_last_write_status", "0 while the append-only file cannot be written.", !aof.failed());
        out.flag("aof_last_bgrewrite_status", "0 if the last rewrite failed.", !aof.rewriteFailed());
        out.flag("aof_rewrite_in_progress", "Whether the append-only file is being rewritten.", aof.rewriting());
        out.flag("aof_rewrite_scheduled", "Whether a rewrite waits for its turn.", rewrites.scheduled());
        out.gauge("aof_last_rewrite_duration_sec", "How long the last rewrite took, or -1.", rewrites.lastSeconds());
        out.gauge(
                "aof_current_rewrite_duration_sec",
                "How long the rewrite has been running, or -1.",
                rewrites.currentSeconds());
        if (aof.enabled()) {
            out.gauge("aof_current_size_bytes", "The size of all parts of the append-only file.", aof.bytes());
            out.gauge("aof_base_size_bytes", "Its size after the last rewrite.", rewrites.baseBytes());
            out.gauge("aof_buffer_length", "Bytes that wait to be written to it.", rewrites.unwrittenBytes());
            out.flag("aof_pending_rewrite", "Whether a rewrite waits for its turn.", rewrites.scheduled());
        }
    }
}
