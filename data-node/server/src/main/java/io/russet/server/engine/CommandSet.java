package io.russet.server.engine;

import io.russet.server.command.CommandTable;
import io.russet.server.command.Runner;
import io.russet.server.commands.admin.CommandCommands;
import io.russet.server.commands.admin.ConfigCommands;
import io.russet.server.commands.admin.DebugCommands;
import io.russet.server.commands.admin.NodeCommands;
import io.russet.server.commands.connection.ClientCommands;
import io.russet.server.commands.connection.ClientSelection;
import io.russet.server.commands.connection.ConnectionCommands;
import io.russet.server.commands.connection.PubSubCommands;
import io.russet.server.commands.connection.TransactionCommands;
import io.russet.server.commands.hash.HashCommands;
import io.russet.server.commands.info.ActivitySections;
import io.russet.server.commands.info.DataSections;
import io.russet.server.commands.info.InfoCommand;
import io.russet.server.commands.info.PersistenceSection;
import io.russet.server.commands.info.ProcessSections;
import io.russet.server.commands.info.ReplicationSection;
import io.russet.server.commands.key.DatabaseCommands;
import io.russet.server.commands.key.ExpiryCommands;
import io.russet.server.commands.key.KeyCommands;
import io.russet.server.commands.key.ObjectCommands;
import io.russet.server.commands.key.SortCommand;
import io.russet.server.commands.list.ListCommands;
import io.russet.server.commands.list.ListPopCommands;
import io.russet.server.commands.persistence.DumpCommands;
import io.russet.server.commands.persistence.MigrateCommand;
import io.russet.server.commands.persistence.SaveCommands;
import io.russet.server.commands.replication.RoleCommands;
import io.russet.server.commands.replication.SyncCommands;
import io.russet.server.commands.replication.WaitCommands;
import io.russet.server.commands.set.SetAlgebraCommands;
import io.russet.server.commands.set.SetCommands;
import io.russet.server.commands.string.CounterCommands;
import io.russet.server.commands.string.LcsCommand;
import io.russet.server.commands.string.StringCommands;
import io.russet.server.commands.string.SubstringCommands;
import io.russet.server.commands.zset.SortedSetAlgebraCommands;
import io.russet.server.commands.zset.SortedSetCommands;
import io.russet.server.commands.zset.SortedSetPopCommands;
import io.russet.server.commands.zset.SortedSetRangeCommands;
import io.russet.server.rdb.Payload;

/** Every group of commands, each given only what it needs. A new group is added here. */
final class CommandSet {
    private CommandSet() {}

    static void declare(Parts parts, Durability durability, Runner runner) {
        declareData(parts, durability, parts.commands);
        declareConnection(parts, parts.commands, runner);
        declareDurability(parts, durability, parts.commands);
        declareAdministration(parts, durability, parts.commands);
    }

    private static void declareDurability(Parts parts, Durability durability, CommandTable table) {
        Payload payloads = new Payload();
        new DumpCommands(parts.config, payloads).declare(table);
        new MigrateCommand(parts.config, payloads, parts.availability, durability.couriers).declare(table);
        new SaveCommands(durability.saver, durability.rewriter, durability.snapshotter).declare(table);
        new SyncCommands(
                        durability.replicas,
                        durability.fullSyncs,
                        durability.role,
                        durability.failover,
                        durability.history,
                        parts.stats,
                        parts.environment.log())
                .declare(table);
        new RoleCommands(
                        durability.role,
                        durability.replicas,
                        durability.failover,
                        durability.history,
                        parts.environment.scheduler())
                .declare(table);
        new WaitCommands(durability.replicas, durability.ackWaits, durability.aof, parts.availability).declare(table);
    }

    private static void declareData(Parts parts, Durability durability, CommandTable table) {
        StringCommands.declare(table);
        CounterCommands.declare(table);
        new SubstringCommands(parts.config).declare(table);
        new LcsCommand(parts.config).declare(table);
        KeyCommands.declare(table);
        ExpiryCommands.declare(table);
        ObjectCommands.declare(table);
        SortCommand.declare(table);
        new DatabaseCommands(parts.config, durability.saver).declare(table);
        ListCommands.declare(table);
        ListPopCommands.declare(table);
        SetCommands.declare(table);
        SetAlgebraCommands.declare(table);
        HashCommands.declare(table);
        SortedSetCommands.declare(table);
        SortedSetRangeCommands.declare(table);
        SortedSetPopCommands.declare(table);
        SortedSetAlgebraCommands.declare(table);
    }

    private static void declareConnection(Parts parts, CommandTable table, Runner runner) {
        new ConnectionCommands(parts.authentication, parts.transactions, parts.pubSub, parts.availability)
                .declare(table);
        new ClientCommands(new ClientSelection(parts.clients), runner, parts.time::uptimeMs).declare(table);
        new TransactionCommands(parts.transactions, parts.watches, runner).declare(table);
        new PubSubCommands(parts.pubSub).declare(table);
    }

    private static void declareAdministration(Parts parts, Durability durability, CommandTable table) {
        Environment environment = parts.environment;
        new CommandCommands(table).declare();
        new ConfigCommands(parts.config, parts.stats, table).declare();
        new NodeCommands(environment.clock(), durability.shutdown, environment.log()).declare(table);
        new DebugCommands(parts.expiry, durability.reloader, durability.history).declare(table);
        new InfoCommand(
                        new ProcessSections(
                                parts.config,
                                environment.host(),
                                environment.clock(),
                                environment.secrets(),
                                durability.shutdown),
                        new DataSections(
                                parts.config,
                                parts.keyspace,
                                parts.compactor,
                                parts.clients,
                                parts.stats,
                                environment.host(),
                                () -> durability.replicas.backlog().memoryBytes() + durability.fullSyncs.memoryBytes()),
                        new ActivitySections(
                                parts.config,
                                parts.stats,
                                parts.keyspace.stats(),
                                parts.clients,
                                parts.blocked,
                                parts.pubSub,
                                table),
                        new PersistenceSection(
                                durability.saver,
                                durability.aof,
                                durability.rewriter,
                                durability.snapshotter,
                                durability.progress,
                                parts.availability,
                                environment.clock()),
                        new ReplicationSection(
                                parts.config,
                                durability.role,
                                durability.replicas,
                                durability.failover,
                                durability.history,
                                durability.progress,
                                parts.time::uptimeMs),
                        durability.couriers::keptConnections)
                .declare(table);
    }
}
