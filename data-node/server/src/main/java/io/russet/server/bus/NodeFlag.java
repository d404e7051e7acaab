package io.russet.server.bus;

/** What a packet or {@code nodes.conf} says of a node. They are in the order in which that file has them. */
public enum NodeFlag {
    MYSELF(16, "myself"),
    PRIMARY(1, "master"),
    REPLICA(2, "slave"),
    SUSPECTED(4, "fail?"),
    FAILED(8, "fail"),
    HANDSHAKE(32, "handshake"),
    NO_ADDRESS(64, "noaddr"),
    NO_FAILOVER(512, "nofailover");

    public final String word;

    private final int bit;

    NodeFlag(int bit, String word) {
        this.bit = bit;
        this.word = word;
    }

    public boolean isIn(int flags) {
        return (flags & bit) != 0;
    }

    /** Its bit, or 0. */
    public int when(boolean condition) {
        return condition ? bit : 0;
    }
}
