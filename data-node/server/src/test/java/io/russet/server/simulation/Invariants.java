package io.russet.server.simulation;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.bus.Claim;
import io.russet.server.bus.NodeFlag;
import io.russet.server.bus.Packet;
import io.russet.server.gossip.NodeLine;
import io.russet.server.gossip.NodesFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What must hold for every packet that leaves a node, every file that it writes, and every change to its data. */
final class Invariants {
    /** An operator's takeover or move of a slot takes an epoch without a vote, which another may have too. */
    boolean epochsAreElected = true;

    private final Map<Long, Map<String, SlotSet>> claims = new HashMap<>();
    private final Map<String, SimulatedNode> votes = new HashMap<>();

    /** For each primary that has started empty: its epoch then, and the replicas that its file names. */
    private final Map<SimulatedNode, EmptyStart> emptyStarts = new HashMap<>();

    private record EmptyStart(long epoch, List<String> replicaIds) {}

    void onStart(SimulatedNode node) {
        emptyStarts.remove(node);
        if (node.writes == 0 && !node.topology().me().slots().isEmpty()) {
            List<String> replicaIds = node.disk().nodes().stream()
                    .filter(line -> node.id().equals(line.primaryId()))
                    .map(NodeLine::id)
                    .toList();
            emptyStarts.put(node, new EmptyStart(node.topology().tally().configEpoch(), replicaIds));
        }
    }

    /** The replica is about to take the source's data. */
    void onSync(SimulatedNode replica, SimulatedNode source) {
        EmptyStart start = emptyStarts.get(source);
        boolean first = start != null
                && source.isPrimary()
                && start.epoch == source.topology().tally().configEpoch()
                && start.replicaIds.contains(replica.id());
        if (first) {
            emptyStarts.put(
                    source,
                    new EmptyStart(
                            start.epoch,
                            start.replicaIds.stream()
                                    .filter(id -> !id.equals(replica.id()))
                                    .toList()));
            require(
                    replica.writes == 0 || !epochsAreElected,
                    "AnEmptyPrimaryWipesNoReplica",
                    replica,
                    () -> "loses its data to " + source);
        }
    }

    void onAcknowledged(SimulatedNode node) {
        require(
                node.disk().nodes().stream().anyMatch(line -> line.is(NodeFlag.MYSELF) && line.primaryId() == null),
                "NothingIsForgotten",
                node,
                () -> "takes a write while its file calls it a replica");
    }

    void onSend(SimulatedNode from, SimulatedNode to, Packet packet) {
        Claim claim = packet.claim();
        NodesFile disk = from.disk();
        if (packet.type() == Packet.Type.VOTE) {
            SimulatedNode earlier = votes.putIfAbsent(claim.id() + " " + claim.currentEpoch(), to);
            require(
                    earlier == null || earlier == to,
                    "OneVoteInEachEpoch",
                    from,
                    () -> "voted for " + earlier + " and " + to + " in " + claim.currentEpoch());
            require(
                    disk.lastVoteEpoch() >= claim.currentEpoch(),
                    "NothingIsForgotten",
                    from,
                    () -> "sent a vote that is not on disk");
        }
        require(
                disk.currentEpoch() >= Math.max(claim.currentEpoch(), claim.configEpoch()),
                "NothingIsForgotten",
                from,
                () -> "sent an epoch that is not on disk");
        if (claim.primaryId() == null && epochsAreElected) {
            Map<String, SlotSet> ofEpoch = claims.computeIfAbsent(claim.configEpoch(), epoch -> new HashMap<>());
            if (!claim.slots().equals(ofEpoch.put(claim.id(), claim.slots()))) {
                ofEpoch.forEach((id, slots) -> require(
                        id.equals(claim.id()) || slots.minus(claim.slots()).equals(slots),
                        "OneOwnerInEachEpoch",
                        from,
                        () -> "claims slots of " + id + " in " + claim.configEpoch()));
            }
        }
    }

    void onWrite(SimulatedNode node, NodesFile before, NodesFile after) {
        require(
                after.currentEpoch() >= before.currentEpoch() && after.lastVoteEpoch() >= before.lastVoteEpoch(),
                "NothingIsForgotten",
                node,
                () -> "has gone back to an earlier epoch");
    }

    private static void require(boolean holds, String invariant, SimulatedNode node, Supplier<String> breach) {
        if (!holds) {
            throw new AssertionError(invariant + ": " + node + " " + breach.get() + "\n" + node.world.trace());
        }
    }
}
