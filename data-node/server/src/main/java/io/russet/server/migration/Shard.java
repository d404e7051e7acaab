package io.russet.server.migration;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.aof.AppendOnlyFile;
import io.russet.server.changes.ChangeStream;
import io.russet.server.cluster.Membership;
import io.russet.server.cluster.Sweeper;
import io.russet.server.gossip.Topology;
import io.russet.server.snapshot.Snapshotter;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of the node that a migration works with. */
public record Shard(
        Membership.Setting setting,
        Membership.Served node,
        Membership membership,
        Snapshotter snapshotter,
        AppendOnlyFile aof,
        ChangeStream stream,
        Losses losses) {
    Topology topology() {
        return membership.router().topology();
    }

    Sweeper sweeper() {
        return membership.sweeper();
    }

    long nowMs() {
        return setting.clock().nanos() / 1_000_000;
    }

    /** Why this node can take part in no migration of these slots now, or null. */
    @Nullable
    String obstacle(SlotSet slots) {
        Topology topology = topology();
        if (topology.primary() != null) {
            return "this node is a replica";
        } else if (node.availability().isLoading() || !topology.decided()) {
            return "this node has not finished starting";
        } else if (topology.handsOver() || node.shutdown().isUnderWay()) {
            return "this node is handing over or stopping";
        }
        return Stream.concat(topology.migrating().keySet().stream(), topology.importing().stream())
                .filter(slots::has)
                .findFirst()
                .map(slot -> "slot " + slot + " is open for moving key by key")
                .orElse(null);
    }
}
