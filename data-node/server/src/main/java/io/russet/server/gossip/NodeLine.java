package io.russet.server.gossip;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.bus.Endpoint;
import io.russet.server.bus.NodeFlag;
import org.jspecify.annotations.Nullable;

/**
 * One node, as a line of {@code nodes.conf} or {@code CLUSTER NODES} has it. The times are Unix milliseconds, or 0.
 *
 * @param shardId empty in a file of Redis 7.0 or older
 * @param flags of {@link NodeFlag}
 * @param configEpoch for a replica, its primary's
 */
public record NodeLine(
        String id,
        Endpoint endpoint,
        String hostname,
        String name,
        String shardId,
        int flags,
        @Nullable String primaryId,
        long pingMs,
        long pongMs,
        long configEpoch,
        boolean connected,
        SlotSet slots) {

    public boolean is(NodeFlag flag) {
        return flag.isIn(flags);
    }
}
