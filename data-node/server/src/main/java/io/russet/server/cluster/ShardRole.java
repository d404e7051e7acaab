package io.russet.server.cluster;

import io.russet.server.availability.Availability;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.gossip.DataState;
import io.russet.server.gossip.Gossip;
import io.russet.server.gossip.Topology;
import io.russet.server.replica.Overseer;
import io.russet.server.replica.PrimaryLink;
import io.russet.server.replica.Role;
import io.russet.server.shutdown.Shutdown;
import org.jspecify.annotations.Nullable;

/** Makes the node the primary or replica that the cluster says it is, and tells the bus how far its data has got. */
final class ShardRole implements Overseer, Shutdown.Succession {
    /** For the clients whose writes were paused to be told where to go. */
    private static final long LINGER_MS = 300;

    private static final long NOT_YET = -1;

    private final Membership.Setting setting;
    private final Membership.Served node;
    private final BusDriver bus;
    private final Sweeper sweeper;
    private @Nullable String followedId;
    private long steppedDownMs = NOT_YET;

    ShardRole(Membership.Setting setting, Membership.Served node, BusDriver bus, Sweeper sweeper) {
        this.sweeper = sweeper;
        this.setting = setting;
        this.node = node;
        this.bus = bus;
    }

    void follow(Topology topology) {
        Topology.Node primary = topology.primary();
        if (primary != null) {
            follow(primary);
        } else if (topology.decided()) {
            followedId = null;
            node.role().lead();
        }
        // A successor would not know of the keys that are left to sweep, or of a switch that is under way.
        boolean mayPause = (sweeper.isIdle() && topology.switching().slots().isEmpty())
                || node.availability().isPaused(Availability.Pause.FAILOVER);
        node.availability().pauseWrites(Availability.Pause.FAILOVER, topology.pausesWrites() && mayPause);
    }

    void report(Topology topology) {
        Role role = node.role();
        Availability availability = node.availability();
        // Without a backlog the offset would stand still, and a replica that has long been away would seem to be ahead.
        node.replicas().keepBacklog(topology.tally().replicas() > 0);
        bus.report(new DataState(
                availability.isLoading(),
                node.keyspace().keyCount() == 0,
                node.history().offset(),
                role.isLinkUp() ? followedId : null,
                role.msSinceInput(),
                // A MIGRATE that is under way has yet to delete its keys.
                availability.isPaused(Availability.Pause.FAILOVER) && !availability.isPaused(Availability.Pause.MIGRATE)
                        ? topology.version()
                        : 0,
                role.link() == null
                        ? node.shutdown().awaitsSuccessor()
                        : node.shutdown().isUnderWay()));
    }

    /** Another node may have been given the primary's address, and would replace this shard's data with its own. */
    @Override
    public @Nullable String objectionTo(String id, long offset) {
        return node.keyspace().keyCount() == 0 || bus.ask(Gossip::reachesPrimary)
                ? null
                : "keeping this node's data, as the cluster bus has not confirmed that its primary is at that address";
    }

    @Override
    public boolean begin() {
        steppedDownMs = NOT_YET;
        boolean worthwhile = node.replicas().count(replica -> true) > 0 && bus.ask(Gossip::expectsSuccessor);
        if (worthwhile) {
            setting.io().log().notice("Handing over to a replica before shutting down");
        }
        return worthwhile;
    }

    @Override
    public boolean isOver() {
        if (node.role().link() == null) {
            // The topology may be a moment behind the bus.
            return bus.ask(
                    gossip -> !gossip.expectsSuccessor() && gossip.topology().primary() == null);
        }
        steppedDownMs = steppedDownMs == NOT_YET ? bus.nowMs() : steppedDownMs;
        return bus.nowMs() - steppedDownMs >= LINGER_MS;
    }

    private void follow(Topology.Node primary) {
        PrimaryLink link = node.role().link();
        String host = primary.endpoint().ip().isEmpty()
                ? primary.hostname()
                : primary.endpoint().ip();
        int port = primary.endpoint().port(setting.config().get(SecurityDirectives.TLS_REPLICATION));
        boolean isSame = link != null
                && primary.id().equals(followedId)
                && (host.isEmpty() || (link.host().equals(host) && link.port() == port));
        if (!isSame) {
            followedId = primary.id();
            node.role().follow(host.isEmpty() ? "?" : host, port, null);
        }
    }
}
