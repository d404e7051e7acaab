package io.russet.server.commands.info;

import io.russet.protocol.acl.Denial;
import io.russet.server.client.ChannelKind;
import io.russet.server.client.Client;
import io.russet.server.client.Clients;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.pubsub.PubSub;
import io.russet.server.stats.ServerStats;
import io.russet.server.tracking.Tracking;
import io.russet.server.waiting.BlockedClients;
import io.russet.storage.keyspace.KeyspaceStats;

/** The sections about what clients do. */
public final class ActivitySections {
    private final Config config;
    private final ServerStats stats;
    private final KeyspaceStats keys;
    private final Clients clients;
    private final BlockedClients blocked;
    private final PubSub pubSub;
    private final Tracking tracking;

    public ActivitySections(
            Config config,
            ServerStats stats,
            KeyspaceStats keys,
            Clients clients,
            BlockedClients blocked,
            PubSub pubSub,
            Tracking tracking) {
        this.config = config;
        this.stats = stats;
        this.keys = keys;
        this.clients = clients;
        this.blocked = blocked;
        this.pubSub = pubSub;
        this.tracking = tracking;
    }

    void clients(Fields fields, int busLinks) {
        fields.put(
                "connected_clients",
                clients.all().stream()
                        .filter(client -> client.origin != Client.Origin.REPLICA)
                        .count());
        fields.put("maxclients", config.get(NetworkDirectives.MAXCLIENTS));
        fields.put("cluster_connections", busLinks);
        fields.put(
                "client_recent_max_input_buffer",
                clients.all().stream()
                        .mapToLong(client -> client.link.inputBytes())
                        .max()
                        .orElse(0));
        fields.put(
                "client_recent_max_output_buffer",
                clients.all().stream().mapToLong(Client::unsentBytes).max().orElse(0));
        fields.put(
                "blocked_clients",
                blocked.count()
                        + clients.all().stream().filter(client -> client.paused).count());
        fields.put("tracking_clients", tracking.clientCount());
        fields.put("clients_in_timeout_table", blocked.countWithDeadline());
        fields.put("total_blocking_keys", blocked.keyCount());
        fields.put("total_blocking_keys_on_nokey", blocked.neededKeyCount());
    }

    void stats(Fields fields, int migrateSockets) {
        fields.put("total_connections_received", stats.connectionsReceived);
        fields.put("total_commands_processed", stats.commandsProcessed);
        fields.put("instantaneous_ops_per_sec", Math.round(stats.commandRate.perSecond()));
        fields.put("total_net_input_bytes", stats.inputBytes.sum());
        fields.put("total_net_output_bytes", stats.outputBytes);
        fields.put("total_net_repl_input_bytes", stats.replicationInputBytes);
        fields.put("total_net_repl_output_bytes", stats.replicationOutputBytes);
        fields.put("instantaneous_input_kbps", Fields.decimal(stats.inputRate.perSecond() / 1024, 2));
        fields.put("instantaneous_output_kbps", Fields.decimal(stats.outputRate.perSecond() / 1024, 2));
        fields.put("instantaneous_input_repl_kbps", Fields.decimal(stats.replicationInputRate.perSecond() / 1024, 2));
        fields.put("instantaneous_output_repl_kbps", Fields.decimal(stats.replicationOutputRate.perSecond() / 1024, 2));
        fields.put("rejected_connections", stats.connectionsRejected);
        fields.put("sync_full", stats.fullSyncs);
        fields.put("sync_partial_ok", stats.partialSyncs);
        fields.put("sync_partial_err", stats.refusedPartialSyncs);
        fields.put("expired_keys", keys.expiredKeys);
        fields.put("expired_subkeys", keys.expiredFields);
        fields.put("expire_cycle_cpu_milliseconds", stats.expiryNanos / 1_000_000);
        fields.put("evicted_keys", keys.evictedKeys);
        fields.put("evicted_clients", stats.evictedClients);
        fields.put("keyspace_hits", keys.hits);
        fields.put("keyspace_misses", keys.misses);
        fields.put("pubsub_channels", pubSub.names(ChannelKind.CHANNEL).size());
        fields.put("pubsub_patterns", pubSub.names(ChannelKind.PATTERN).size());
        fields.put(
                "pubsubshard_channels", pubSub.names(ChannelKind.SHARD_CHANNEL).size());
        fields.put("latest_fork_usec", 0);
        fields.put("total_forks", 0);
        fields.put("migrate_cached_sockets", migrateSockets);
        fields.put("total_active_defrag_time", stats.compactionNanos / 1_000_000);
        fields.put("tracking_total_keys", tracking.keyCount());
        fields.put("tracking_total_items", tracking.itemCount());
        fields.put("tracking_total_prefixes", tracking.prefixCount());
        fields.put("unexpected_error_replies", stats.unexpectedErrors);
        fields.put("total_error_replies", stats.errorReplies);
        fields.put("total_reads_processed", stats.reads.sum());
        fields.put("total_writes_processed", stats.writes);
        fields.put("eventloop_cycles", stats.turns);
        fields.put("instantaneous_eventloop_cycles_per_sec", Math.round(stats.turnRate.perSecond()));
        fields.put("client_query_buffer_limit_disconnections", stats.queryBufferDisconnections.sum());
        fields.put("client_output_buffer_limit_disconnections", stats.outputBufferDisconnections);
        fields.put("acl_access_denied_auth", stats.denials.getOrDefault(Denial.Reason.AUTH, 0L));
        fields.put("acl_access_denied_cmd", stats.denials.getOrDefault(Denial.Reason.COMMAND, 0L));
        fields.put("acl_access_denied_key", stats.denials.getOrDefault(Denial.Reason.KEY, 0L));
        fields.put("acl_access_denied_channel", stats.denials.getOrDefault(Denial.Reason.CHANNEL, 0L));
    }

    void errors(Fields fields) {
        stats.errors.forEach((code, count) -> fields.put("errorstat_" + code, "count=" + count));
    }
}
