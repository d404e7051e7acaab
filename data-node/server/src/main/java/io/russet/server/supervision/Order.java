package io.russet.server.supervision;

import io.russet.server.config.HostAndPort;
import org.jspecify.annotations.Nullable;

/** What one {@code SUPERVISE} says. */
public sealed interface Order {
    String group();

    long downAfterMs();

    /**
     * The Sentinel takes this node for the primary.
     *
     * @param leaseClockMs a time on this node's clock as of which no failover can have begun, or -1
     * @param replicas how many of the group's replicas were up at that time
     */
    record AsPrimary(String group, long downAfterMs, long epoch, boolean confirmed, long leaseClockMs, int replicas)
            implements Order {}

    /**
     * The Sentinel takes another node for the primary.
     *
     * @param historyId that node's replication id, if the Sentinel vouches for its data
     * @param primary its address, in the words of this node's own {@code INFO}
     */
    record AsReplica(
            String group,
            long downAfterMs,
            long epoch,
            @Nullable String historyId,
            @Nullable HostAndPort primary) implements Order {}
}
