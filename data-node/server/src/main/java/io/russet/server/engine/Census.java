package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.aof.Rewriter;
import io.russet.server.bus.NodeFlag;
import io.russet.server.bus.Packet;
import io.russet.server.client.Client;
import io.russet.server.cluster.Membership;
import io.russet.server.command.Command;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.config.MonitoringDirectives;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.gossip.NodeLine;
import io.russet.server.gossip.Overview;
import io.russet.server.gossip.Topology;
import io.russet.server.observe.SlowLog;
import io.russet.server.persistence.Saver;
import io.russet.server.primary.Backlog;
import io.russet.server.replica.PrimaryLink;
import io.russet.server.replica.Role;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.stats.LatencyFigures;
import io.russet.server.stats.NodeDetails;
import io.russet.storage.keyspace.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes the {@link NodeDetails}. That walks the clients, the cluster's members and the histograms that have changed. */
final class Census {
    /** Each costs a pass over every histogram that has changed. */
    private static final int MAX_PERCENTILES = 8;

    private final Parts parts;
    private final Durability durability;
    private final Scripting scripting;
    private final List<Command> commands;
    private final long startUnixMs;

    Census(Parts parts, Durability durability, Scripting scripting) {
        this.parts = parts;
        this.durability = durability;
        this.scripting = scripting;
        commands = parts.commands.commandsAndSubcommands();
        startUnixMs = parts.environment.clock().unixMs() - parts.time.uptimeMs();
    }

    NodeDetails take() {
        return new NodeDetails(
                setup(),
                clients(),
                new NodeDetails.Activity(
                        parts.stats.reads.sum(),
                        parts.stats.writes,
                        parts.stats.unexpectedErrors,
                        parts.stats.refusedPartialSyncs,
                        durability.couriers.keptConnections()),
                memory(),
                scripts(),
                saves(),
                rewrites(),
                backlog(),
                replicas(),
                primary(),
                bus(),
                delays(),
                Map.copyOf(parts.stats.errors),
                latency());
    }

    private NodeDetails.Setup setup() {
        return new NodeDetails.Setup(
                startUnixMs,
                parts.time.uptimeMs(),
                parts.environment.host().port(),
                parts.config.get(MemoryDirectives.MAXMEMORY_POLICY).toString(),
                parts.config.get(NetworkDirectives.IO_THREADS),
                parts.keyspace.isBySlot() ? 1 : parts.keyspace.databaseCount());
    }

    private NodeDetails.ClientLoad clients() {
        int connected = 0;
        int paused = 0;
        long bytes = 0;
        long replicaBytes = 0;
        long largestInput = 0;
        long largestOutput = 0;
        for (Client client : parts.clients.all()) {
            if (client.origin == Client.Origin.REPLICA) {
                replicaBytes += client.memoryBytes();
            } else {
                connected++;
                bytes += client.memoryBytes();
            }
            paused += client.paused ? 1 : 0;
            largestInput = Math.max(largestInput, client.link.inputBytes());
            largestOutput = Math.max(largestOutput, client.unsentBytes());
        }
        return new NodeDetails.ClientLoad(
                connected,
                parts.blocked.count() + paused,
                parts.blocked.countWithDeadline(),
                bytes,
                replicaBytes,
                largestInput,
                largestOutput,
                new NodeDetails.Tracked(
                        parts.tracking.clientCount(),
                        parts.tracking.keyCount(),
                        parts.tracking.itemCount(),
                        parts.tracking.prefixCount()));
    }

    private NodeDetails.MemoryParts memory() {
        long slots = 0;
        for (int i = 0; i < parts.keyspace.databaseCount(); i++) {
            Database database = parts.keyspace.database(i);
            slots += database.size() + database.expiringSize() + database.expiringHashes();
        }
        long used = parts.keyspace.memory().usedBytes();
        return new NodeDetails.MemoryParts(
                used,
                Math.max(used, parts.stats.peakMemoryBytes),
                slots * Long.BYTES,
                parts.keyspace.store().pins().heldBytes(),
                parts.keyspace.lazyFreePending(),
                parts.compactor.isRunning());
    }

    private NodeDetails.Scripts scripts() {
        long libraryBytes = scripting.functions().sources().stream()
                .mapToLong(Bytes::length)
                .sum();
        return new NodeDetails.Scripts(
                scripting.scripts().cache().size(), scripting.scripts().cache().bytes() + libraryBytes);
    }

    private NodeDetails.Saves saves() {
        Saver.Status status = durability.saver.status();
        return new NodeDetails.Saves(
                durability.saver.isRunning() || durability.snapshotter.isRunning(Snapshotter.Purpose.SYNC),
                status.lastSeconds(),
                status.currentSeconds());
    }

    private NodeDetails.Rewrites rewrites() {
        Rewriter.Status status = durability.rewriter.status();
        return new NodeDetails.Rewrites(
                status.scheduled(),
                status.lastSeconds(),
                status.currentSeconds(),
                status.bytesAfterRewrite(),
                durability.aof.isEnabled() ? durability.aof.pendingBytes() : 0);
    }

    private NodeDetails.Backlog backlog() {
        Backlog backlog = durability.replicas.backlog();
        return new NodeDetails.Backlog(
                backlog.isActive(),
                parts.config.get(ReplicationDirectives.REPL_BACKLOG_SIZE),
                backlog.isActive() ? backlog.start() + 1 : 0,
                backlog.isActive() ? durability.history.offset() - backlog.start() : 0,
                durability.history.previousEnd());
    }

    private List<NodeDetails.Follower> replicas() {
        return durability.replicas.attached().stream()
                .filter(replica -> !replica.client.isClosed())
                .map(replica -> new NodeDetails.Follower(
                        replica.host(),
                        replica.port,
                        replica.state().label,
                        replica.ackedOffset(),
                        replica.lagSeconds(parts.time.uptimeMs())))
                .toList();
    }

    private NodeDetails.@Nullable Primary primary() {
        Role role = durability.role;
        PrimaryLink link = role.link();
        if (link == null) {
            return null;
        }
        return new NodeDetails.Primary(
                link.host(),
                link.port(),
                role.isLinkUp(),
                link.state() == PrimaryLink.State.SYNC,
                role.isLinkUp() ? role.secondsSinceInput() : -1,
                parts.config.get(ReplicationDirectives.REPLICA_PRIORITY),
                parts.config.get(ReplicationDirectives.REPLICA_READ_ONLY));
    }

    private NodeDetails.@Nullable Bus bus() {
        Membership membership = durability.membership;
        Topology topology = membership == null ? null : membership.topology();
        if (membership == null || topology == null) {
            return null;
        }
        Overview overview = membership.overview();
        List<NodeLine> nodes = overview.file().nodes();
        return new NodeDetails.Bus(
                new NodeDetails.Slots(
                        slotsOf(nodes, line -> true),
                        slotsOf(nodes, line -> line.is(NodeFlag.SUSPECTED)),
                        slotsOf(nodes, line -> line.is(NodeFlag.FAILED)),
                        topology.migrating().size() + topology.importing().size(),
                        durability.migrations == null ? 0 : durability.migrations.running(),
                        membership.sweeper().dueCount()),
                nodes.size(),
                nodes.stream().filter(line -> !line.slots().isEmpty()).count(),
                overview.file().currentEpoch(),
                nodes.get(0).configEpoch(),
                membership.linkCount(),
                byWord(overview.sent()),
                byWord(overview.received()));
    }

    private static int slotsOf(List<NodeLine> nodes, Predicate<NodeLine> owners) {
        return nodes.stream()
                .filter(owners)
                .mapToInt(line -> line.slots().size())
                .sum();
    }

    private static Map<String, Long> byWord(Map<Packet.Type, Long> counts) {
        return counts.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(entry -> entry.getKey().word, Map.Entry::getValue));
    }

    private NodeDetails.Delays delays() {
        SlowLog log = parts.observers.slowLog;
        List<SlowLog.Entry> newest = log.newest(1);
        return new NodeDetails.Delays(
                log.size(),
                newest.isEmpty() ? 0 : newest.get(0).id(),
                newest.isEmpty() ? 0 : newest.get(0).micros(),
                parts.observers.latency.byEvent().entrySet().stream()
                        .map(event -> new NodeDetails.Spike(
                                event.getKey(),
                                event.getValue().latest().unixSeconds(),
                                event.getValue().latest().ms()))
                        .toList());
    }

    private Map<String, LatencyFigures> latency() {
        if (!parts.config.get(MonitoringDirectives.LATENCY_TRACKING)) {
            return Map.of();
        }
        List<Double> ranks = parts.config.get(MonitoringDirectives.LATENCY_TRACKING_INFO_PERCENTILES).stream()
                .limit(MAX_PERCENTILES)
                .toList();
        Map<String, LatencyFigures> byCommand = new HashMap<>();
        for (Command command : commands) {
            LatencyFigures figures = command.stats().latencyFigures(ranks);
            if (figures != null) {
                byCommand.put(command.fullName(), figures);
            }
        }
        return Map.copyOf(byCommand);
    }
}
