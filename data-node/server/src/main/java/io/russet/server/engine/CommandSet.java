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
import io.russet.server.commands.info.ProcessSections;
import io.russet.server.commands.key.DatabaseCommands;
import io.russet.server.commands.key.ExpiryCommands;
import io.russet.server.commands.key.KeyCommands;
import io.russet.server.commands.key.ObjectCommands;
import io.russet.server.commands.key.SortCommand;
import io.russet.server.commands.list.ListCommands;
import io.russet.server.commands.list.ListPopCommands;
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

/** Every group of commands, each given only what it needs. A new group is added here. */
final class CommandSet {
    private CommandSet() {}

    static void declare(Parts parts, Runner runner) {
        declareData(parts, parts.commands);
        declareConnection(parts, parts.commands, runner);
        declareAdministration(parts, parts.commands);
    }

    private static void declareData(Parts parts, CommandTable table) {
        StringCommands.declare(table);
        CounterCommands.declare(table);
        new SubstringCommands(parts.config).declare(table);
        new LcsCommand(parts.config).declare(table);
        KeyCommands.declare(table);
        ExpiryCommands.declare(table);
        ObjectCommands.declare(table);
        SortCommand.declare(table);
        new DatabaseCommands(parts.config).declare(table);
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
        new ConnectionCommands(parts.authentication, parts.transactions, parts.pubSub).declare(table);
        new ClientCommands(new ClientSelection(parts.clients), runner, parts.time::uptimeMs).declare(table);
        new TransactionCommands(parts.transactions, parts.watches, runner).declare(table);
        new PubSubCommands(parts.pubSub).declare(table);
    }

    private static void declareAdministration(Parts parts, CommandTable table) {
        Environment environment = parts.environment;
        new CommandCommands(table).declare();
        new ConfigCommands(parts.config, parts.stats, table).declare();
        new NodeCommands(environment.clock(), environment.host(), environment.log()).declare(table);
        new DebugCommands(parts.expiry).declare(table);
        new InfoCommand(
                        new ProcessSections(
                                parts.config,
                                environment.host(),
                                environment.clock(),
                                environment.secrets(),
                                parts.stream),
                        new DataSections(
                                parts.config,
                                parts.keyspace,
                                parts.compactor,
                                parts.clients,
                                parts.stats,
                                environment.host()),
                        new ActivitySections(
                                parts.config,
                                parts.stats,
                                parts.keyspace.stats(),
                                parts.clients,
                                parts.blocked,
                                parts.pubSub,
                                table))
                .declare(table);
    }
}
