package io.russet.server.supervision;

import io.russet.server.shutdown.Shutdown;

/** Keeps a primary that is told to stop in service until its Sentinels have handed its role to a replica. */
final class Departure implements Shutdown.Succession {
    /** How long a node that has stepped down waits for a Sentinel to show that it knows. */
    private static final long LINGER_MS = 500;

    private static final long NOT_YET = -1;

    private final Ward ward;
    private final Watch watch;
    private final Lease lease;
    private long steppedDownMs = NOT_YET;
    private boolean noticed;

    Departure(Ward ward, Watch watch, Lease lease) {
        this.ward = ward;
        this.watch = watch;
        this.lease = lease;
    }

    @Override
    public boolean begin() {
        steppedDownMs = NOT_YET;
        noticed = false;
        // The node counts as a replica while a FAILOVER switches, but that may yet be turned back.
        boolean worthwhile = watch.isOn()
                && ward.nowMs() - lease.asOfMs() < watch.downAfterMs()
                && lease.replicas() > 0
                && (ward.role().link() == null
                        ? isReplaceable()
                        : ward.failover().isRunning());
        if (worthwhile) {
            ward.log().notice("Waiting for the Sentinels to hand over to a replica before shutting down");
        }
        return worthwhile;
    }

    @Override
    public boolean isOver() {
        if (!hasSteppedDown()) {
            steppedDownMs = NOT_YET;
            // A replica that is taking over has closed its link.
            return ward.role().link() == null && !isReplaceable();
        }
        steppedDownMs = steppedDownMs == NOT_YET ? ward.nowMs() : steppedDownMs;
        return noticed || ward.nowMs() - steppedDownMs >= LINGER_MS;
    }

    /** A Sentinel has addressed the node as a replica. */
    void takenForReplica() {
        if (ward.shutdown().awaitsSuccessor() && hasSteppedDown()) {
            noticed = true;
            ward.scheduler().soon(ward.shutdown()::review);
        }
    }

    private boolean hasSteppedDown() {
        return ward.role().link() != null && !ward.failover().isRunning();
    }

    private boolean isReplaceable() {
        return watch.isAttended(ward.nowMs()) && ward.replicas().count(replica -> true) > 0;
    }
}
