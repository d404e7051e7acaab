package io.russet.server.engine;

import io.russet.server.aof.Rewriter;
import io.russet.server.client.ChannelKind;
import io.russet.server.command.Command;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.gossip.Topology;
import io.russet.server.persistence.Saver;
import io.russet.server.replica.Role;
import io.russet.server.stats.CommandStats;
import io.russet.server.stats.NodeDetails;
import io.russet.server.stats.NodeSnapshot;
import io.russet.server.stats.ServerStats;
import io.russet.server.supervision.Supervision;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.KeyspaceStats;
import io.russet.storage.memory.Memory;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies the counters for readers on other threads, who then never wait for a slow command. */
final class Figures {
    private static final long CENSUS_INTERVAL_MS = 1000;

    private final Parts parts;
    private final Durability durability;
    private final List<Command> commands;
    private final Census census;
    private @Nullable NodeDetails details;

    Figures(Parts parts, Durability durability, Scripting scripting) {
        this.durability = durability;
        this.parts = parts;
        commands = parts.commands.commandsAndSubcommands();
        census = new Census(parts, durability, scripting);
    }

    /** Like {@link #take}, and renews the details if they are due. */
    NodeSnapshot tick() {
        if (details == null || parts.time.uptimeMs() - details.setup().uptimeMs() >= CENSUS_INTERVAL_MS) {
            details = census.take();
        }
        return take();
    }

    NodeSnapshot take() {
        ServerStats stats = parts.stats;
        KeyspaceStats keys = parts.keyspace.stats();
        Memory memory = parts.keyspace.memory();
        return new NodeSnapshot(
                new NodeSnapshot.Connections(
                        parts.clients.count(),
                        parts.blocked.count(),
                        parts.config.get(NetworkDirectives.MAXCLIENTS),
                        stats.connectionsReceived,
                        stats.connectionsRejected,
                        stats.evictedClients),
                new NodeSnapshot.Traffic(
                        stats.commandsProcessed,
                        stats.errorReplies,
                        stats.inputBytes.sum(),
                        stats.outputBytes,
                        parts.pubSub.names(ChannelKind.CHANNEL).size(),
                        parts.pubSub.names(ChannelKind.PATTERN).size()),
                new NodeSnapshot.MemoryUse(
                        memory.usedBytes(),
                        memory.committedBytes(),
                        memory.capacityBytes(),
                        parts.config.get(MemoryDirectives.MAXMEMORY)),
                new NodeSnapshot.Keys(keys.hits, keys.misses, keys.expiredKeys, keys.evictedKeys),
                durability.shutdown.isUnderWay(),
                persistence(),
                replication(),
                supervision(),
                cluster(),
                commandFigures(),
                databaseFigures(),
                details);
    }

    private NodeSnapshot.Persistence persistence() {
        Saver.Status rdb = durability.saver.status();
        Rewriter.Status rewrite = durability.rewriter.status();
        return new NodeSnapshot.Persistence(
                parts.availability.isLoading(),
                durability.progress.fraction(),
                new NodeSnapshot.Rdb(
                        durability.saver.isRunning(), rdb.failed(), rdb.unsavedChanges(), rdb.lastSaveSeconds()),
                new NodeSnapshot.Aof(
                        durability.aof.isEnabled(),
                        durability.aof.failure() != null,
                        durability.rewriter.isRunning(),
                        rewrite.failuresInARow() > 0,
                        durability.aof.isEnabled() ? rewrite.totalBytes() : 0));
    }

    private NodeSnapshot.Replication replication() {
        long offset = durability.history.offset();
        Role role = durability.role;
        long behind = durability.replicas.attached().stream()
                .filter(replica -> replica.hasApplied(0))
                .mapToLong(replica -> offset - replica.ackedOffset())
                .max()
                .orElse(0);
        return new NodeSnapshot.Replication(
                role.link() != null,
                role.isLinkUp(),
                role.isSynced(),
                offset,
                new NodeSnapshot.Followers(
                        durability.replicas.count(replica -> true),
                        behind,
                        durability.replicas.backlog().diskBytes(),
                        parts.stats.fullSyncs,
                        parts.stats.partialSyncs));
    }

    private NodeSnapshot.Supervised supervision() {
        Supervision.Status status = durability.supervision.status();
        return new NodeSnapshot.Supervised(
                status.state() == Supervision.State.ASKING,
                status.state() == Supervision.State.WATCHED,
                status.state() == Supervision.State.LEAVING,
                status.fenced(),
                status.epoch());
    }

    private NodeSnapshot.@Nullable Cluster cluster() {
        if (durability.membership == null) {
            return null;
        }
        Topology topology = durability.membership.topology();
        if (topology == null) {
            return new NodeSnapshot.Cluster(false, 0, 0, 0, 0, 0);
        }
        Topology.Tally tally = topology.tally();
        return new NodeSnapshot.Cluster(
                topology.serving(),
                tally.nodes(),
                topology.me().slots().size(),
                tally.assignedSlots(),
                tally.failedSlots(),
                tally.configEpoch());
    }

    private List<NodeSnapshot.CommandFigures> commandFigures() {
        List<NodeSnapshot.CommandFigures> figures = new ArrayList<>();
        for (Command command : commands) {
            CommandStats own = command.stats();
            if (own.isUsed()) {
                figures.add(new NodeSnapshot.CommandFigures(
                        command.fullName(), own.calls, own.nanos, own.rejected, own.failed));
            }
        }
        return List.copyOf(figures);
    }

    private List<NodeSnapshot.DatabaseFigures> databaseFigures() {
        List<NodeSnapshot.DatabaseFigures> figures = new ArrayList<>();
        for (int i = 0; i < parts.keyspace.databaseCount(); i++) {
            Database database = parts.keyspace.database(i);
            if (database.size() > 0) {
                figures.add(new NodeSnapshot.DatabaseFigures(
                        i, database.size(), database.expiringSize(), database.averageTtlMs()));
            }
        }
        return List.copyOf(figures);
    }
}
