package io.russet.server.system;

/**
 * How much memory a node may take.
 *
 * @param directBytes outside the Java heap, for data and for replies on their way out
 * @param heapBytes the Java heap, for requests and temporary results
 */
public record MemoryBudget(long directBytes, long heapBytes) {
    private static final long MIN_NETWORK_BYTES = 20L << 20;

    /** Read buffers, the spare chunk and the allocators' slack, which no client is charged for. */
    private static final long UNCOUNTED_NETWORK_BYTES = 12L << 20;

    /** The most that data may take. The rest is kept so that a full node can still answer. */
    public long storageBytes() {
        return directBytes - Math.min(directBytes / 2, Math.max(MIN_NETWORK_BYTES, directBytes / 16));
    }

    /** What unsent replies may take while data takes so much. */
    public long replyBytes(long storageCommittedBytes) {
        long free = directBytes - storageCommittedBytes;
        return free - Math.min(free / 2, UNCOUNTED_NETWORK_BYTES + free / 8);
    }

    /** What all sessions may keep: queued commands, watched keys, subscriptions and keys to wait on. */
    public long sessionBytes() {
        return heapBytes / 5;
    }

    /** What each of the two Lua states may hold: that of scripts, and that of functions. */
    public long luaBytes() {
        return heapBytes / 5;
    }

    /** What a script's effects may come to. Whoever reads them back holds them whole, with an index of about their size. */
    public long scriptEffectBytes() {
        return heapBytes / 8;
    }

    /** What compiled scripts may take. */
    public long scriptCacheBytes() {
        return heapBytes / 16;
    }

    /** What the table of client-side caching may take. */
    public long trackingBytes() {
        return heapBytes / 6;
    }

    /** What requests that have not run yet may take. Growing a buffer needs the old and the new one at once. */
    public long requestBytes() {
        return heapBytes * 2 / 5;
    }
}
