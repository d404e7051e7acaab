package io.russet.server.commands.info;

import io.russet.server.client.ChannelKind;
import io.russet.server.client.Client;
import io.russet.server.client.Clients;
import io.russet.server.command.Command;
import io.russet.server.command.CommandTable;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.pubsub.PubSub;
import io.russet.server.stats.CommandStats;
import io.russet.server.stats.ServerStats;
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
    private final CommandTable table;

    public ActivitySections(
            Config config,
            ServerStats stats,
            KeyspaceStats keys,
            Clients clients,
            BlockedClients blocked,
            PubSub pubSub,
            CommandTable table) {
        this.config = config;
        this.stats = stats;
        this.keys = keys;
        this.clients = clients;
        this.blocked = blocked;
        this.pubSub = pubSub;
        this.table = table;
    }

    void clients(Fields fields) {
        fields.put(
                "connected_clients",
                clients.all().stream()
                        .filter(client -> client.origin != Client.Origin.REPLICA)
                        .count());
        fields.put("maxclients", config.get(NetworkDirectives.MAXCLIENTS));
        fields.put("blocked_clients", blocked.count());
        fields.put("clients_in_timeout_table", blocked.countWithDeadline());
        fields.put("total_blocking_keys", blocked.keyCount());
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
        fields.put("rejected_connections", stats.connectionsRejected);
        fields.put("sync_full", stats.fullSyncs);
        fields.put("sync_partial_ok", stats.partialSyncs);
        fields.put("sync_partial_err", stats.refusedPartialSyncs);
        fields.put("expired_keys", keys.expiredKeys);
        fields.put("evicted_keys", keys.evictedKeys);
        fields.put("evicted_clients", stats.evictedClients);
        fields.put("keyspace_hits", keys.hits);
        fields.put("keyspace_misses", keys.misses);
        fields.put("pubsub_channels", pubSub.names(ChannelKind.CHANNEL).size());
        fields.put("pubsub_patterns", pubSub.names(ChannelKind.PATTERN).size());
        fields.put(
                "pubsubshard_channels", pubSub.names(ChannelKind.SHARD_CHANNEL).size());
        fields.put("migrate_cached_sockets", migrateSockets);
        fields.put("unexpected_error_replies", stats.unexpectedErrors);
        fields.put("total_error_replies", stats.errorReplies);
        fields.put("client_query_buffer_limit_disconnections", stats.queryBufferDisconnections.sum());
        fields.put("client_output_buffer_limit_disconnections", stats.outputBufferDisconnections);
        fields.put("acl_access_denied_auth", stats.failedSignIns);
    }

    void commands(Fields fields) {
        for (Command command : table.commandsAndSubcommands()) {
            CommandStats own = command.stats();
            if (own.isUsed()) {
                fields.put(
                        "cmdstat_" + command.fullName(),
                        "calls=" + own.calls + ",usec=" + own.nanos / 1000
                                + ",usec_per_call="
                                + Fields.decimal(own.calls == 0 ? 0 : own.nanos / 1000.0 / own.calls, 2)
                                + ",rejected_calls=" + own.rejected + ",failed_calls=" + own.failed);
            }
        }
    }

    void errors(Fields fields) {
        stats.errors.forEach((code, count) -> fields.put("errorstat_" + code, "count=" + count));
    }
}
