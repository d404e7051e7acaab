package io.russet.server.gossip;

import org.jspecify.annotations.Nullable;

/** One connection of the bus. A node pings over those that it has opened, and answers over those that it has accepted. */
final class Link {
    final long number;
    final boolean inbound;
    final long openedMs;
    final long openedUnixMs;

    /** On an inbound one, null until a known node has spoken. */
    @Nullable
    Member member;

    boolean connected;
    boolean byName;

    /** The node that was called has answered over it. */
    boolean answered;

    String remoteIp = "";
    String localIp = "";

    Link(long number, boolean inbound, long openedMs, long openedUnixMs) {
        this.openedUnixMs = openedUnixMs;
        this.number = number;
        this.inbound = inbound;
        this.openedMs = openedMs;
    }
}
