package io.russet.server.stats;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node's figures as of its last tick, for other threads. Counts start again from 0 at {@code CONFIG RESETSTAT}.
 *
 * @param stopping whether it has been told to stop, even if it still serves while a replica takes over
 * @param cluster null outside cluster mode
 * @param commands those that have been called or refused
 * @param databases those that hold keys
 * @param details up to a second older than the rest, and null before the first tick
 */
public record NodeSnapshot(
        Connections connections,
        Traffic traffic,
        MemoryUse memory,
        Keys keys,
        boolean stopping,
        Persistence persistence,
        Replication replication,
        Supervised supervision,
        @Nullable Cluster cluster,
        List<CommandFigures> commands,
        List<DatabaseFigures> databases,
        @Nullable NodeDetails details) {

    public record Connections(int connected, int blocked, long max, long received, long rejected, long evicted) {}

    public record Traffic(
            long commands, long errorReplies, long inputBytes, long outputBytes, int channels, int patterns) {}

    /**
     * Memory outside the Java heap.
     *
     * @param usedBytes what data takes, and what {@code maxmemory} limits
     * @param committedBytes what has been taken from the system to hold that
     * @param capacityBytes the most that can be taken
     * @param maxmemoryBytes 0 for no limit
     */
    public record MemoryUse(long usedBytes, long committedBytes, long capacityBytes, long maxmemoryBytes) {}

    public record Keys(long hits, long misses, long expired, long evicted) {}

    /** {@code loading} is whether clients are refused for that, and {@code loadedFraction} how far any load has got. */
    public record Persistence(boolean loading, double loadedFraction, Rdb rdb, Aof aof) {}

    public record Rdb(boolean saving, boolean failed, long unsavedChanges, long lastSaveSeconds) {}

    public record Aof(boolean enabled, boolean failed, boolean rewriting, boolean rewriteFailed, long bytes) {}

    /** A primary is always {@code synced}, and a node that is asking never. A replica is once it has had its primary's data, even if the link is down now. */
    public record Replication(boolean replica, boolean linkUp, boolean synced, long offset, Followers followers) {}

    /**
     * The node and its Sentinels.
     *
     * @param asking it has yet to learn its role
     * @param watched it has been sent {@code SUPERVISE}, and is neither asking nor leaving
     * @param fenced it takes no writes, as it may have been replaced as the primary
     */
    public record Supervised(boolean asking, boolean watched, boolean leaving, boolean fenced, long epoch) {}

    /** As this node sees it. The epoch is that of its shard. */
    public record Cluster(boolean serving, int nodes, int ownSlots, int assignedSlots, int failedSlots, long epoch) {}

    /** The node's own replicas. */
    public record Followers(int online, long mostBehindBytes, long spilledBytes, long fullSyncs, long partialSyncs) {}

    /** A subcommand is named like {@code config|get}. */
    public record CommandFigures(String name, long calls, long nanos, long rejected, long failed) {}

    public record DatabaseFigures(int index, long keys, long expiringKeys, long averageTtlMs) {}
}
