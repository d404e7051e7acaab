package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.access.Accounts;
import io.russet.server.access.Authentication;
import io.russet.server.availability.Availability;
import io.russet.server.changes.ChangeStream;
import io.russet.server.changes.Deletions;
import io.russet.server.changes.History;
import io.russet.server.client.Client;
import io.russet.server.client.ClientLimits;
import io.russet.server.client.Clients;
import io.russet.server.cluster.Router;
import io.russet.server.command.CommandTable;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.config.KeyspaceDirectives;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.disk.FileClaims;
import io.russet.server.disk.Io;
import io.russet.server.disk.Pages;
import io.russet.server.migration.Losses;
import io.russet.server.observe.Observers;
import io.russet.server.pubsub.KeyNotifier;
import io.russet.server.pubsub.PubSub;
import io.russet.server.replica.LocalDeadlines;
import io.russet.server.session.Transactions;
import io.russet.server.stats.ServerStats;
import io.russet.server.system.Allowance;
import io.russet.server.system.Workers;
import io.russet.server.tls.Tls;
import io.russet.server.tracking.Tracking;
import io.russet.server.waiting.BlockedClients;
import io.russet.server.waiting.Watches;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.Memory;
import io.russet.storage.upkeep.ActiveExpiry;
import io.russet.storage.upkeep.Compactor;
import io.russet.storage.upkeep.Evictor;
import io.russet.storage.value.EncodingLimits;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Makes an engine's parts and ties them to their directives. It is for constructors in this package to pick from. */
final class Parts {
    final ServerStats stats = new ServerStats();
    final CommandTable commands = new CommandTable();
    final ChangeStream stream = new ChangeStream();
    final Losses losses = new Losses();
    final Watches watches = new Watches();
    final BlockedClients blocked = new BlockedClients();
    final PubSub pubSub = new PubSub();
    final KeyNotifier notifier = new KeyNotifier(pubSub);

    final Config config;
    final Environment environment;
    final Keyspace keyspace;
    final Availability availability;
    final LocalDeadlines localDeadlines;
    final Io io;
    final EngineTime time;
    final ActiveExpiry expiry;
    final Evictor evictor;
    final Compactor compactor;
    final Allowance requestMemory;
    final Transactions transactions;
    final ClientLimits clientLimits;
    final Clients clients;
    final Accounts accounts;
    final Authentication authentication;
    final Observers observers;
    final Tracking tracking;
    final Tls tls;

    /** Null outside cluster mode. */
    final @Nullable Router router;

    /** New at each start, which is how a Sentinel notices one. */
    final String runId;

    /** Set only by tests. */
    boolean ticksPaused;

    /** Likewise. */
    boolean scriptsMayDebug;

    Parts(Config config, Environment environment) {
        this.config = config;
        this.environment = environment;
        tls = new Tls(config);
        runId = History.newId(environment.secrets());
        Memory memory = new Memory(environment.chunks(), environment.budget().storageBytes());
        keyspace = new Keyspace(
                memory,
                config.get(KeyspaceDirectives.DATABASES),
                config.get(ClusterDirectives.CLUSTER_ENABLED),
                environment.secrets(),
                new SplittableRandom(environment.secrets().nextLong()));
        router = keyspace.isBySlot() ? new Router(config, commands, keyspace) : null;
        availability = new Availability(keyspace);
        io = new Io(
                environment.disk(),
                new Workers(environment.scheduler(), environment.log()),
                new Pages(environment.chunks()),
                new FileClaims(),
                environment.log());
        localDeadlines = new LocalDeadlines(keyspace, availability, environment.log());
        time = new EngineTime(environment.clock(), keyspace);
        expiry = new ActiveExpiry(keyspace);
        evictor = new Evictor(keyspace);
        compactor = new Compactor(keyspace);
        requestMemory = new Allowance(environment.budget().requestBytes());
        transactions = new Transactions(config, watches);
        clientLimits = new ClientLimits(
                config,
                stats,
                environment.log(),
                time::uptimeMs,
                () -> environment.budget().replyBytes(memory.committedBytes()));
        clients = new Clients(
                environment.scheduler(),
                stats,
                clientLimits,
                environment.budget().sessionBytes(),
                stream.file()::offset);
        accounts = new Accounts(config, commands, clients);
        authentication = new Authentication(config, accounts, stats, keyspace::nowMs, time::uptimeMs);
        observers = new Observers(config, environment.clock(), keyspace.random());
        tracking = new Tracking(config, clients, environment.budget().trackingBytes());
        stream.afterUnit(clients::endTurnSoon);
        clients.whenLeaving(pubSub::unsubscribeAll);
        followDirectives();
    }

    /** Forgets all that is kept for a client that leaves, or starts afresh. */
    void endSession(Client client) {
        transactions.end(client);
        pubSub.unsubscribeAll(client);
        tracking.disable(client);
        observers.monitors.remove(client);
    }

    private void followDirectives() {
        EncodingLimits limits = keyspace.limits();
        config.watch(KeyspaceDirectives.HASH_MAX_LISTPACK_ENTRIES, value -> limits.hashEntries = value);
        config.watch(KeyspaceDirectives.HASH_MAX_LISTPACK_VALUE, value -> limits.hashValueBytes = value);
        config.watch(KeyspaceDirectives.SET_MAX_INTSET_ENTRIES, value -> limits.integerSetEntries = value);
        config.watch(KeyspaceDirectives.SET_MAX_LISTPACK_ENTRIES, value -> limits.setEntries = value);
        config.watch(KeyspaceDirectives.SET_MAX_LISTPACK_VALUE, value -> limits.setValueBytes = value);
        config.watch(KeyspaceDirectives.ZSET_MAX_LISTPACK_ENTRIES, value -> limits.sortedSetEntries = value);
        config.watch(KeyspaceDirectives.ZSET_MAX_LISTPACK_VALUE, value -> limits.sortedSetValueBytes = value);
        config.watch(KeyspaceDirectives.LIST_MAX_LISTPACK_SIZE, value -> limits.listFill = value);
        config.watch(KeyspaceDirectives.STREAM_NODE_MAX_BYTES, value -> limits.streamBlockBytes = value);
        config.watch(KeyspaceDirectives.STREAM_NODE_MAX_ENTRIES, value -> limits.streamBlockEntries = value);
        config.watch(KeyspaceDirectives.EXPIRE_JITTER_PERCENT, value -> keyspace.jitter().percent = value);
        config.watch(
                KeyspaceDirectives.EXPIRE_JITTER_PATTERN, value -> keyspace.jitter().pattern = Bytes.latin1(value));
        config.watch(KeyspaceDirectives.LIST_COMPRESS_DEPTH, value -> limits.listCompressDepth = value);
        config.watch(KeyspaceDirectives.NOTIFY_KEYSPACE_EVENTS, notifier::setMask);
        Deletions deletions = stream.deletions();
        config.watch(MemoryDirectives.LAZYFREE_LAZY_EXPIRE, lazy -> deletions.byExpiry = Deletions.command(lazy));
        config.watch(MemoryDirectives.LAZYFREE_LAZY_EVICTION, lazy -> deletions.byEviction = Deletions.command(lazy));
        config.watch(
                MemoryDirectives.LAZYFREE_LAZY_SERVER_DEL, lazy -> deletions.bySideEffect = Deletions.command(lazy));
        config.watch(MemoryDirectives.MAXMEMORY_POLICY, evictor::setPolicy);
        config.watch(MemoryDirectives.MAXMEMORY_SAMPLES, evictor::setSamples);
        config.watch(MemoryDirectives.LFU_LOG_FACTOR, value -> keyspace.access().logFactor = value);
        config.watch(MemoryDirectives.LFU_DECAY_TIME, value -> keyspace.access().decayMinutes = value);
        config.watch(MemoryDirectives.ACTIVE_EXPIRE_EFFORT, value -> expiry.effort = value);
    }
}
