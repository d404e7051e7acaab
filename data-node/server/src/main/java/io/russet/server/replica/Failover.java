package io.russet.server.replica;

import io.russet.server.availability.Availability;
import io.russet.server.changes.History;
import io.russet.server.config.HostAndPort;
import io.russet.server.log.Log;
import io.russet.server.primary.Replica;
import io.russet.server.primary.Replicas;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Hands the primary's role to one of its replicas with nothing lost: writes wait, the replica catches up, and this node
 * then becomes its replica. The writes that waited are refused as by any replica.
 */
public final class Failover {
    private final Role role;
    private final Replicas replicas;
    private final History history;
    private final Availability availability;
    private final Log log;
    private final LongSupplier nowMs;
    private @Nullable Plan plan;
    private boolean switching;

    /** The node stays a replica whatever the target answers. */
    private boolean bound;

    /**
     * What {@code FAILOVER} asked for.
     *
     * @param host empty for whichever replica catches up first
     * @param timeoutMs 0 for none
     * @param force whether to go ahead at the timeout, and not give up
     */
    public record Order(String host, int port, long timeoutMs, boolean force) {
        public boolean isFor(Replica replica) {
            return host.isEmpty() ? replica.port != 0 : replica.host().equalsIgnoreCase(host) && replica.port == port;
        }
    }

    private record Plan(Order order, long startMs) {}

    public Failover(
            Role role, Replicas replicas, History history, Availability availability, Log log, LongSupplier nowMs) {
        this.role = role;
        this.replicas = replicas;
        this.history = history;
        this.availability = availability;
        this.log = log;
        this.nowMs = nowMs;
    }

    public boolean isRunning() {
        return plan != null;
    }

    /** As {@code INFO} has it. */
    public String state() {
        return plan == null ? "no-failover" : switching ? "failover-in-progress" : "waiting-for-sync";
    }

    /** {@link #review} goes on with it. */
    public void begin(Order order) {
        log.notice("FAILOVER requested to " + (order.host.isEmpty() ? "any replica" : order.host + ":" + order.port));
        plan = new Plan(order, nowMs.getAsLong());
        availability.pauseWrites(Availability.Pause.FAILOVER, true);
    }

    public void abort(String reason) {
        log.warning("FAILOVER aborted: " + reason);
        if (switching && !bound) {
            role.lead();
        }
        end();
    }

    /**
     * Makes way for a role that has been decided elsewhere, which the caller then gives the node. If that is to follow the very
     * replica that is being asked to take over, the request is left to arrive, but the node no longer turns back.
     */
    public void yieldTo(@Nullable HostAndPort primary) {
        PrimaryLink link = role.link();
        if (link != null && primary != null && primary.is(link.host(), link.port())) {
            bound = true;
        } else {
            log.notice("FAILOVER ended by REPLICAOF");
            end();
        }
    }

    /** Due between commands, after each acknowledgement and tick. */
    public void review() {
        // A MIGRATE that is under way has yet to delete its keys.
        if (plan == null || switching || availability.isPaused(Availability.Pause.MIGRATE)) {
            return;
        }
        Order order = plan.order;
        for (Replica replica : replicas.attached()) {
            if (order.isFor(replica)
                    && replica.state() == Replica.State.ONLINE
                    && replica.client.isOpen()
                    && replica.hasApplied(history.offset())) {
                switchTo(replica.host(), replica.port);
                return;
            }
        }
        if (order.timeoutMs > 0 && nowMs.getAsLong() - plan.startMs >= order.timeoutMs) {
            if (order.force) {
                switchTo(order.host, order.port);
            } else {
                abort("Replica never caught up before timeout");
            }
        }
    }

    private void switchTo(String host, int port) {
        switching = true;
        role.follow(host, port, failure -> {
            if (failure == null) {
                end();
            } else {
                abort("the replica did not take over: " + failure);
            }
        });
    }

    private void end() {
        plan = null;
        switching = false;
        bound = false;
        availability.pauseWrites(Availability.Pause.FAILOVER, false);
    }
}
