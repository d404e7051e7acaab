package io.russet.server.gossip;

import java.util.List;
import java.util.Map;

/**
 * All that a node keeps of the cluster across a restart.
 *
 * @param migrating for each slot that is on its way out, the target's id
 * @param importing for each that is on its way in, the source's
 */
public record NodesFile(
        List<NodeLine> nodes,
        Map<Integer, String> migrating,
        Map<Integer, String> importing,
        long currentEpoch,
        long lastVoteEpoch) {

    /** Of a node that has yet to draw its id. */
    public static final NodesFile EMPTY = new NodesFile(List.of(), Map.of(), Map.of(), 0, 0);
}
