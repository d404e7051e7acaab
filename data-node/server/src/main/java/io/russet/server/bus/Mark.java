package io.russet.server.bus;

/** What a packet says of its sender's present state. The first three are Redis's; the rest travel in bytes that Redis ignores. */
public enum Mark {
    /** A primary has stopped its writes for a manual failover, at the packet's offset. */
    PAUSED(1),
    /** A candidate wants votes though its primary has not failed. */
    FORCED(2),
    CLUSTER_DOWN(4),
    RUSSET(1 << 8),
    LOADING(1 << 9),
    /** It has been told to stop. */
    LEAVING(1 << 10),
    /** A replica has had its shard's data since it started. */
    SYNCED(1 << 11),
    /** A primary has restarted, and wants a replica to take its place. */
    YIELDING(1 << 12),
    /** A replica has keys from a file that does not say how new they are. */
    UNDATED(1 << 13),
    /** Its command thread is held by a script or command, so its replicas hear nothing and miss nothing. */
    BUSY(1 << 14);

    private final int bit;

    Mark(int bit) {
        this.bit = bit;
    }

    public boolean isIn(int marks) {
        return (marks & bit) != 0;
    }

    /** Its bit, or 0. */
    public int when(boolean condition) {
        return condition ? bit : 0;
    }
}
