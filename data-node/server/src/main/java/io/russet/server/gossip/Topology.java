package io.russet.server.gossip;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.bus.Endpoint;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the command thread has to know of the cluster, as of one moment. Immutable.
 *
 * @param owners for each slot, or null
 * @param primary null on a primary
 * @param decided false while a primary that has restarted does not know yet whether it may go on
 * @param pausesWrites for a replica to catch up and take over, or until this node's own promotion is on disk
 * @param handsOver a manual failover is under way, which needs prompt news of the offset
 */
public record Topology(
        long version,
        List<@Nullable Node> owners,
        Map<Integer, Node> migrating,
        Set<Integer> importing,
        Node me,
        @Nullable Node primary,
        boolean serving,
        boolean decided,
        boolean pausesWrites,
        boolean handsOver,
        Switch switching,
        Tally tally) {
    /**
     * This node's own slots that it must not serve, as they are changing their owner in an atomic migration.
     *
     * @param overdue clients are not to be kept waiting any longer
     */
    public record Switch(SlotSet offered, SlotSet taken, boolean overdue) {
        public SlotSet slots() {
            return offered.plus(taken);
        }
    }

    /** {@code replicas} are this node's own. */
    public record Tally(
            int nodes, int replicas, int liveReplicas, int assignedSlots, int failedSlots, long configEpoch) {}

    public record Node(String id, Endpoint endpoint, String hostname, SlotSet slots) {}

    /** The slots whose keys this node holds. */
    public SlotSet shardSlots() {
        return primary == null ? me.slots : primary.slots;
    }
}
