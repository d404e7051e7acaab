package io.russet.server.gossip;

import static java.util.Objects.requireNonNull;

import io.russet.server.bus.Packet;
import java.util.List;
import java.util.Map;

/**
 * The cluster as the commands that describe it need it. Immutable.
 *
 * @param file this node first, and with those that are still in their handshake
 * @param progress for each node's id
 * @param sent for each type of packet
 */
public record Overview(
        NodesFile file,
        Map<String, Progress> progress,
        List<Connection> links,
        Map<Packet.Type, Long> sent,
        Map<Packet.Type, Long> received,
        boolean serving) {

    /** {@code hasData} is whether a client may read from it. */
    public record Progress(long offset, boolean hasData) {}

    public record Connection(long number, String nodeId, boolean inbound, long openedUnixMs) {}

    public Progress progressOf(NodeLine node) {
        return requireNonNull(progress.get(node.id()));
    }
}
