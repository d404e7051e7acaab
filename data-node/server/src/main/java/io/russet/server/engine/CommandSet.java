package io.russet.server.engine;

import io.russet.server.command.Category;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Runner;
import io.russet.server.commands.admin.AbsentFeatureCommands;
import io.russet.server.commands.admin.AclCommands;
import io.russet.server.commands.admin.CommandCommands;
import io.russet.server.commands.admin.ConfigCommands;
import io.russet.server.commands.admin.DebugCommands;
import io.russet.server.commands.admin.LatencyCommands;
import io.russet.server.commands.admin.NodeCommands;
import io.russet.server.commands.admin.SlowLogCommands;
import io.russet.server.commands.admin.TopKeysCommands;
import io.russet.server.commands.bitmap.BitFieldCommands;
import io.russet.server.commands.bitmap.BitmapCommands;
import io.russet.server.commands.cluster.BusFaults;
import io.russet.server.commands.cluster.ClusterCommands;
import io.russet.server.commands.common.StringLimit;
import io.russet.server.commands.connection.ClientCommands;
import io.russet.server.commands.connection.ClientSelection;
import io.russet.server.commands.connection.ConnectionCommands;
import io.russet.server.commands.connection.PauseCommands;
import io.russet.server.commands.connection.PubSubCommands;
import io.russet.server.commands.connection.TrackingCommands;
import io.russet.server.commands.connection.TransactionCommands;
import io.russet.server.commands.geo.GeoCommands;
import io.russet.server.commands.geo.GeoSearchCommands;
import io.russet.server.commands.hash.FieldExpiryCommands;
import io.russet.server.commands.hash.HashCommands;
import io.russet.server.commands.info.ActivitySections;
import io.russet.server.commands.info.CommandSections;
import io.russet.server.commands.info.DataSections;
import io.russet.server.commands.info.InfoCommand;
import io.russet.server.commands.info.MemoryCommands;
import io.russet.server.commands.info.PersistenceSection;
import io.russet.server.commands.info.ProcessSections;
import io.russet.server.commands.info.ReplicationSection;
import io.russet.server.commands.info.ScriptFigures;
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
import io.russet.server.commands.replication.SuperviseCommands;
import io.russet.server.commands.replication.SyncCommands;
import io.russet.server.commands.replication.WaitCommands;
import io.russet.server.commands.script.EvalCommands;
import io.russet.server.commands.script.FunctionCommands;
import io.russet.server.commands.set.SetAlgebraCommands;
import io.russet.server.commands.set.SetCommands;
import io.russet.server.commands.sketch.BloomCommands;
import io.russet.server.commands.sketch.HyperLogLogCommands;
import io.russet.server.commands.stream.ClaimCommands;
import io.russet.server.commands.stream.DeleteCommands;
import io.russet.server.commands.stream.GroupCommands;
import io.russet.server.commands.stream.PendingCommand;
import io.russet.server.commands.stream.ReadCommands;
import io.russet.server.commands.stream.StreamCommands;
import io.russet.server.commands.stream.StreamInfoCommands;
import io.russet.server.commands.string.CounterCommands;
import io.russet.server.commands.string.LcsCommand;
import io.russet.server.commands.string.StringCommands;
import io.russet.server.commands.string.SubstringCommands;
import io.russet.server.commands.zset.SortedSetAlgebraCommands;
import io.russet.server.commands.zset.SortedSetCommands;
import io.russet.server.commands.zset.SortedSetPopCommands;
import io.russet.server.commands.zset.SortedSetRangeCommands;
import io.russet.server.guest.Guest;
import io.russet.server.guest.Lodging;
import io.russet.server.rdb.Payload;
import java.util.Set;

/** Every group of commands, each given only what it needs. A new group is added here. */
final class CommandSet {
    private static final Set<String> KEPT_FOR_GUEST = Set.of(
            "acl",
            "auth",
            "client",
            "command",
            "echo",
            "hello",
            "ping",
            "psubscribe",
            "punsubscribe",
            "quit",
            "reset",
            "shutdown",
            "subscribe",
            "unsubscribe");

    private CommandSet() {}

    static void declare(Parts parts, Durability durability, Runner runner, Scripting scripting) {
        declareData(parts, durability, parts.commands);
        declareConnection(parts, durability, runner, modeOf(parts));
        ClusterCommands.declare(
                parts.commands,
                durability.membership,
                durability.migrations,
                parts.config,
                parts.environment.clock(),
                parts.environment.scheduler());
        declareDurability(parts, durability, parts.commands);
        declareAdministration(parts, durability, parts.commands);
        new EvalCommands(scripting.scripts(), scripting.host()).declare(parts.commands);
        new FunctionCommands(scripting.functions(), scripting.host()).declare(parts.commands);
        declareFigures(
                parts, durability, new ScriptFigures(scripting.scripts(), scripting.functions()), parts.commands);
    }

    static void declareForGuest(Parts parts, Durability durability, Runner runner, Guest guest) {
        declareConnection(parts, durability, runner, guest.mode());
        declareAdministration(parts, durability, parts.commands);
        parts.commands.retain(command -> KEPT_FOR_GUEST.contains(command.rootName())
                && !command.fullName().equals("client|no-touch"));
        new InfoCommand(process(parts, durability, guest.mode()), activity(parts), guest).declare(parts.commands);
        Environment environment = parts.environment;
        guest.moveIn(new Lodging(
                parts.commands,
                parts.pubSub,
                parts.io,
                environment.scheduler(),
                environment.clock(),
                environment.host(),
                parts.tls,
                parts.accounts::forRewrite));
    }

    private static void declareDurability(Parts parts, Durability durability, CommandTable table) {
        Payload payloads = new Payload();
        new DumpCommands(parts.config, payloads).declare(table);
        new MigrateCommand(parts.config, payloads, parts.availability, durability.couriers).declare(table);
        new SaveCommands(durability.saver, durability.rewriter, durability.snapshotter).declare(table);
        new SyncCommands(
                        parts.config,
                        durability.downstream,
                        durability.fullSyncs,
                        durability.role,
                        durability.failover,
                        parts.stats,
                        parts.environment.log())
                .declare(table);
        new RoleCommands(
                        durability.role,
                        durability.replicas,
                        durability.failover,
                        durability.history,
                        parts.environment.scheduler(),
                        durability.supervision)
                .declare(table);
        new SuperviseCommands(durability.supervision).declare(table);
        new WaitCommands(durability.replicas, durability.ackWaits, durability.aof, parts.availability).declare(table);
    }

    private static void declareData(Parts parts, Durability durability, CommandTable table) {
        StringCommands.declare(table);
        CounterCommands.declare(table);
        StringLimit limit = new StringLimit(parts.config);
        new SubstringCommands(limit).declare(table);
        new BitmapCommands(limit).declare(table);
        new BitFieldCommands(limit).declare(table);
        new HyperLogLogCommands(parts.config, parts.availability).declare(table);
        new BloomCommands(limit).declare(table);
        new LcsCommand(parts.config).declare(table);
        KeyCommands.declare(table);
        ExpiryCommands.declare(table);

        SortCommand.declare(table);
        new DatabaseCommands(parts.config, durability.saver).declare(table);
        ListCommands.declare(table);
        ListPopCommands.declare(table);
        SetCommands.declare(table);
        SetAlgebraCommands.declare(table);
        HashCommands.declare(table);
        FieldExpiryCommands.declare(table);
        SortedSetCommands.declare(table);
        SortedSetRangeCommands.declare(table);
        SortedSetPopCommands.declare(table);
        SortedSetAlgebraCommands.declare(table);
        GeoCommands.declare(table);
        GeoSearchCommands.declare(table);
        StreamCommands.declare(table);
        DeleteCommands.declare(table);
        ReadCommands.declare(table);
        GroupCommands.declare(table);
        ClaimCommands.declare(table);
        PendingCommand.declare(table);
        StreamInfoCommands.declare(table);
    }

    private static void declareConnection(Parts parts, Durability durability, Runner runner, String mode) {
        CommandTable table = parts.commands;
        new ConnectionCommands(parts.authentication, parts::endSession, parts.availability, mode).declare(table);
        Declarations client = table.group(Category.CONNECTION).container("client");
        ClientSelection selection = new ClientSelection(parts.clients, parts.accounts);
        new ClientCommands(selection, runner, parts.time::uptimeMs).declare(client);
        new TrackingCommands(parts.tracking, selection).declare(client);
        new PauseCommands(parts.availability, parts.environment.scheduler(), parts.environment.clock()).declare(client);
        new TransactionCommands(parts.transactions, parts.watches, runner).declare(table);
        new PubSubCommands(parts.pubSub, durability.membership == null ? null : durability.membership.relay())
                .declare(table);
    }

    private static void declareAdministration(Parts parts, Durability durability, CommandTable table) {
        Environment environment = parts.environment;
        new CommandCommands(table).declare();
        ConfigCommands config = new ConfigCommands(parts.config, parts.stats, table, parts.accounts, parts.io);
        config.declare();
        new AclCommands(
                        parts.config,
                        parts.accounts,
                        parts.authentication.log(),
                        table,
                        parts.io,
                        environment.secrets())
                .declare();
        new NodeCommands(environment.clock(), durability.shutdown, environment.log()).declare(table);
        new DebugCommands(
                        parts.expiry,
                        durability.reloader,
                        durability.history,
                        environment.log(),
                        paused -> parts.ticksPaused = paused,
                        allowed -> parts.scriptsMayDebug = allowed,
                        call -> config.rewrite(call, true))
                .declare(table, new BusFaults(durability.membership));
        AbsentFeatureCommands.declare(table);
    }

    private static void declareFigures(Parts parts, Durability durability, ScriptFigures scripts, CommandTable table) {
        Environment environment = parts.environment;
        new SlowLogCommands(parts.observers.slowLog, parts.observers.monitors).declare(table);
        new LatencyCommands(parts.observers.latency, table).declare();
        new TopKeysCommands(parts.observers.hotKeys, environment.clock(), environment.scheduler(), parts.time::uptimeMs)
                .declare(table);
        DataSections data = new DataSections(
                parts.config,
                parts.keyspace,
                parts.compactor,
                parts.clients,
                parts.stats,
                environment.host(),
                () -> durability.replicas.backlog().memoryBytes() + durability.fullSyncs.memoryBytes());
        Declarations memory = table.group().container("memory");
        ObjectCommands.declare(table, memory);
        new MemoryCommands(parts.config, parts.keyspace, parts.compactor, data, parts.stats).declare(memory);
        new InfoCommand(
                        process(parts, durability, modeOf(parts)),
                        data,
                        activity(parts),
                        new CommandSections(parts.config, table),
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
                                durability.supervision,
                                parts.time::uptimeMs),
                        new InfoCommand.Extras(
                                scripts,
                                durability.couriers::keptConnections,
                                durability.membership,
                                durability.migrations))
                .declare(table);
    }

    private static String modeOf(Parts parts) {
        return parts.router == null ? "standalone" : "cluster";
    }

    private static ProcessSections process(Parts parts, Durability durability, String mode) {
        return new ProcessSections(
                parts.config,
                parts.environment.host(),
                parts.environment.clock(),
                parts.runId,
                mode,
                durability.shutdown);
    }

    private static ActivitySections activity(Parts parts) {
        return new ActivitySections(
                parts.config,
                parts.stats,
                parts.keyspace.stats(),
                parts.clients,
                parts.blocked,
                parts.pubSub,
                parts.tracking);
    }
}
