package io.russet.server.stats;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The figures that are too dear or too many to copy at every tick. They are taken once a second, and mean what their
 * fields in {@code INFO} do. A time of -1 stands for none.
 *
 * @param primary null on a primary
 * @param bus null outside cluster mode, and until the bus has started
 * @param errors error replies by their code, which a script may have made up
 * @param latency by command
 */
public record NodeDetails(
        Setup setup,
        ClientLoad clients,
        Activity activity,
        MemoryParts memory,
        Scripts scripts,
        Saves saves,
        Rewrites rewrites,
        Backlog backlog,
        List<Follower> replicas,
        @Nullable Primary primary,
        @Nullable Bus bus,
        Delays delays,
        Map<String, Long> errors,
        Map<String, LatencyFigures> latency) {

    public record Setup(
            long startUnixMs, long uptimeMs, int port, String evictionPolicy, long ioThreads, int databases) {}

    /** {@code connected} is without replicas, and {@code blocked} with those that {@code CLIENT PAUSE} holds. */
    public record ClientLoad(
            int connected,
            int blocked,
            long withDeadline,
            long bytes,
            long replicaBytes,
            long largestInputBytes,
            long largestOutputBytes,
            Tracked tracked) {}

    public record Tracked(long clients, long keys, long items, long prefixes) {}

    public record Activity(
            long reads, long writes, long unexpectedErrors, long refusedPartialSyncs, int migrateSockets) {}

    public record MemoryParts(
            long usedBytes, long peakBytes, long indexBytes, long pinnedBytes, long pendingFrees, boolean compacting) {}

    public record Scripts(long cached, long sourceBytes) {}

    /** {@code running} also covers a snapshot for a replica. */
    public record Saves(boolean running, long lastSeconds, long currentSeconds) {}

    public record Rewrites(
            boolean scheduled, long lastSeconds, long currentSeconds, long baseBytes, long unwrittenBytes) {}

    public record Backlog(boolean active, long sizeBytes, long firstOffset, long heldBytes, long previousEnd) {}

    /** A replica of this node, at the address that it announces. Two may announce the same. */
    public record Follower(String host, int port, String state, long offset, long lagSeconds) {}

    /** The link of this replica. */
    public record Primary(
            String host, int port, boolean up, boolean syncing, long silentSeconds, long priority, boolean readOnly) {}

    /** The messages are counted by their type. */
    public record Bus(
            Slots slots,
            int nodes,
            long shards,
            long currentEpoch,
            long ownEpoch,
            int links,
            Map<String, Long> sent,
            Map<String, Long> received) {}

    /** {@code open} are this node's that are migrating or importing key by key. */
    public record Slots(int assigned, int suspected, int failed, int open, long migrations, long sweeping) {}

    /** The id and the time are of the slow log's newest entry, and 0 while it has none. */
    public record Delays(int slowLogLength, long lastSlowId, long lastSlowMicros, List<Spike> spikes) {}

    /** The latest of an event in {@code LATENCY LATEST}. */
    public record Spike(String event, long unixSeconds, long ms) {}
}
