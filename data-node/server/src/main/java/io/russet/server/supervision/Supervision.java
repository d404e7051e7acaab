package io.russet.server.supervision;

import io.russet.server.changes.DataMark;
import io.russet.server.changes.History;
import io.russet.server.client.Client;
import io.russet.server.config.SupervisionDirectives;
import io.russet.server.replica.Overseer;
import io.russet.server.replica.PrimaryLink;
import io.russet.server.shutdown.Shutdown;
import io.russet.server.system.Host;
import io.russet.server.tls.Tls;
import org.jspecify.annotations.Nullable;

/** Takes the Sentinels' orders, and passes each fact in them to the part that acts on it. It belongs to the command thread. */
public final class Supervision {
    private final Ward ward;
    private final Watch watch = new Watch();
    private final Lease lease = new Lease();
    private final Guard guard;
    private final Fence fence;
    private final Departure departure;
    private final Stamp stamp;
    private final Asking asking;
    private boolean confirmed;
    private long startOffset;

    /** In lower case these are the words of {@code INFO}. */
    public enum State {
        NONE,
        ASKING,
        WATCHED,
        LEAVING
    }

    /** The figures of {@code INFO}. */
    public record Status(State state, boolean confirmed, long epoch, long startOffset, boolean fenced) {}

    /** The answer to an order. */
    public record Receipt(long clockMs, long stamp) {}

    /** What a node needs to ask its Sentinels, and to know itself in their answers. */
    public record Identity(String runId, Host host, Tls tls) {}

    public Supervision(Ward ward, Identity identity) {
        this.ward = ward;
        guard = new Guard(ward);
        fence = new Fence(ward, watch, lease);
        departure = new Departure(ward, watch, lease);
        stamp = new Stamp(ward);
        asking = new Asking(ward, identity, guard);
        ward.role().setOverseer(new RoleEvents());
        ward.shutdown().setSuccession(departure);
        ward.replicas().whenAcknowledged(fence::acknowledged);
        ward.config().watch(SupervisionDirectives.SENTINEL_FENCE, on -> fence.review());
    }

    /** The node's files have put its data at this offset. */
    public void loadedAt(long offset) {
        startOffset = offset;
    }

    /** The data is loaded. */
    public void start() {
        review();
        asking.start();
    }

    public void stop() {
        asking.stop();
    }

    /** The only group whose orders the node takes, or null if it takes any group's. */
    public @Nullable String ownGroup() {
        return ward.config().get(SupervisionDirectives.SENTINEL_ADDRESSES).isEmpty()
                ? null
                : ward.config().get(SupervisionDirectives.SENTINEL_GROUP);
    }

    /** Due between units. */
    public Receipt obey(Client sentinel, Order order) {
        if (!watch.isOn()) {
            ward.log().notice("Supervised by Sentinels, in the group " + order.group());
        }
        watch.heard(sentinel, order, ward.nowMs());
        if (order instanceof Order.AsPrimary primary) {
            takenForPrimary(primary);
        } else if (order instanceof Order.AsReplica replica) {
            takenForReplica(replica);
        }
        review();
        return new Receipt(ward.nowMs(), stamp.of(status()));
    }

    /** The Sentinels of that group no longer watch the node. */
    public void end(String group) {
        if (watch.isOn() && !watch.isFor(group)) {
            return;
        }
        if (watch.isOn()) {
            ward.log().notice("No longer supervised");
        }
        release();
    }

    /** Whether Sentinels decide the node's role, so that a {@code FAILOVER} has to give way to their {@code REPLICAOF}. */
    public boolean isOn() {
        return watch.isOn();
    }

    /** Somebody has named the node's primary on purpose. */
    public void liftGuard() {
        guard.lift();
    }

    public Status status() {
        return new Status(
                state(), confirmed && ward.role().link() == null, ward.history().epoch(), startOffset, fence.isUp());
    }

    /** What the append-only file has to record, or null. */
    public @Nullable DataMark markToKeep() {
        History history = ward.history();
        return watch.isOn() || history.epoch() != 0 ? new DataMark(history.epoch(), history.offset()) : null;
    }

    public void tick() {
        if (watch.isOn()) {
            watch.forgetClosed();
            review();
            PrimaryLink link = ward.role().link();
            if (link != null) {
                link.limitConnecting(watch.downAfterMs(), ward.nowMs());
            }
            lapseIfAbandoned();
        }
    }

    /**
     * Otherwise a group whose Sentinels were retired long ago would stop taking writes on the day that a replica goes. It never
     * lapses while the fence or the guard may be at work.
     */
    private void lapseIfAbandoned() {
        if (watch.isAbandoned(ward.nowMs())
                && (ward.role().link() == null ? !fence.isUp() : ward.role().isLinkUp())) {
            ward.log().warning("No longer supervised, as no Sentinel has been in touch for a long time");
            release();
        }
    }

    private void release() {
        watch.end();
        guard.lift();
        fence.restart();
        review();
    }

    private State state() {
        if (ward.isAsking()) {
            return State.ASKING;
        }
        Shutdown shutdown = ward.shutdown();
        boolean leaving = shutdown.awaitsSuccessor()
                || (shutdown.isUnderWay() && ward.role().link() != null);
        return !watch.isOn() ? State.NONE : leaving ? State.LEAVING : State.WATCHED;
    }

    /** Data that is still loading has no mark yet, so no Sentinel can have confirmed it. */
    private void takenForPrimary(Order.AsPrimary order) {
        lease.extend(order, ward.nowMs());
        fence.reinstate(order.epoch());
        if (order.confirmed() && ward.standsAsPrimary()) {
            confirmed = true;
            ward.history().setEpoch(Math.max(ward.history().epoch(), order.epoch()));
        }
    }

    private void takenForReplica(Order.AsReplica order) {
        if (ward.servesAsPrimary() && order.epoch() > ward.history().epoch()) {
            fence.depose(order.epoch());
        }
        guard.raise(order.primary());
        String id = order.historyId();
        if (id != null) {
            guard.vouchFor(id);
            compareHistory(order, id);
        }
        departure.takenForReplica();
    }

    /** A silent link in another history than the primary's leads to a process that is gone, and would take repl-timeout to fail. */
    private void compareHistory(Order.AsReplica order, String id) {
        PrimaryLink link = ward.role().link();
        if (link == null || !ward.role().isLinkUp()) {
            return;
        }
        if (id.equalsIgnoreCase(ward.history().id())) {
            ward.history().setEpoch(order.epoch());
        } else if (ward.follows(order.primary()) && ward.role().msSinceInput() > order.downAfterMs()) {
            link.drop("it is silent, and the Sentinels see another history at its address");
        }
    }

    private void review() {
        ward.replicas().keepBacklog(watch.isOn());
        fence.review();
    }

    private final class RoleEvents implements Overseer {
        @Override
        public @Nullable String objectionTo(String id, long offset) {
            return guard.objectionTo(id, offset);
        }

        /** A FAILOVER that is turned back is no promotion: with a fresh lease, a primary cut off meanwhile would never be fenced. */
        @Override
        public void roleChanged(boolean wasReplica) {
            guard.lift();
            asking.roleChanged();
            if (wasReplica && ward.role().link() == null && !ward.failover().isRunning()) {
                confirmed = true;
                fence.restart();
            }
            review();
        }
    }
}
