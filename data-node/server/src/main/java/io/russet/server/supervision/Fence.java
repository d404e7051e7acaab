package io.russet.server.supervision;

import io.russet.server.availability.Availability;
import io.russet.server.config.SupervisionDirectives;

/**
 * Stops the writes of a primary that may have been replaced: one that has heard of a later epoch, or that for down-after has
 * had neither its lease renewed nor proof from all its replicas. Either of those two suffices, as a failover needs both the
 * Sentinels and a replica.
 */
final class Fence {
    /** Writes wait so long before they are refused, which is time enough to get proof again after a mere stall. */
    private static final long GRACE_MS = 250;

    private static final long MAX_REVIEW_GAP_MS = 50;
    private static final int PROBES_PER_DOWN_AFTER = 8;

    /** Probes begin when this part of the lease has passed. */
    private static final int QUIET_DIVISOR = 3;

    private static final long NEVER = Long.MAX_VALUE;
    private static final long NOT_DEPOSED = -1;

    private final Ward ward;
    private final Watch watch;
    private final Lease lease;
    private final Probes probes;
    private State state = State.OPEN;
    private long deposedInEpoch = NOT_DEPOSED;
    private long holdingSinceMs;
    private long timerMs = NEVER;

    private enum State {
        OPEN,
        HOLDING,
        REFUSING
    }

    Fence(Ward ward, Watch watch, Lease lease) {
        this.ward = ward;
        this.watch = watch;
        this.lease = lease;
        probes = new Probes(ward.replicas());
    }

    boolean isUp() {
        return state != State.OPEN;
    }

    void depose(long epoch) {
        deposedInEpoch = Math.max(deposedInEpoch, epoch);
    }

    /** A Sentinel takes this node for the primary of that epoch. */
    void reinstate(long epoch) {
        deposedInEpoch = epoch >= deposedInEpoch ? NOT_DEPOSED : deposedInEpoch;
    }

    /** Nothing that was known of the node as a primary counts any more. */
    void restart() {
        deposedInEpoch = NOT_DEPOSED;
        lease.restart(ward.nowMs());
        probes.clear();
    }

    /** A replica has said how far it is. */
    void acknowledged() {
        if (!probes.isEmpty()) {
            review();
        }
    }

    /** Due whenever anything that it depends on has changed. It may be called within a command. */
    void review() {
        long now = ward.nowMs();
        long safeUntilMs = safeUntilMs(now);
        if (now < safeUntilMs) {
            enter(State.OPEN);
        } else {
            // While the node is frozen it cannot probe, and writes wait anyway.
            if (state == State.OPEN
                    || (state == State.HOLDING && ward.availability().isFrozen())) {
                holdingSinceMs = now;
            }
            enter(now - holdingSinceMs < GRACE_MS ? State.HOLDING : State.REFUSING);
        }
        ward.availability().setAlarm(state == State.OPEN ? safeUntilMs : NEVER, this::review);
        if (safeUntilMs != NEVER) {
            long soonMs = now + Math.min(probeIntervalMs(), MAX_REVIEW_GAP_MS);
            long dueMs = switch (state) {
                case OPEN -> Math.min(safeUntilMs, Math.max(soonMs, probingFromMs()));
                case HOLDING -> Math.min(soonMs, holdingSinceMs + GRACE_MS);
                case REFUSING -> soonMs;
            };
            wakeBy(dueMs, now);
        }
    }

    private long safeUntilMs(long now) {
        if (!watch.isOn() || !ward.servesAsPrimary() || !ward.config().get(SupervisionDirectives.SENTINEL_FENCE)) {
            probes.clear();
            return NEVER;
        }
        probes.forgetBefore(now - watch.downAfterMs());
        if (deposedInEpoch != NOT_DEPOSED) {
            return 0;
        }
        return lease.replicas() == 0
                ? NEVER
                : Math.max(lease.asOfMs(), probes.provedMs(lease.replicas())) + watch.downAfterMs();
    }

    private void enter(State next) {
        if (next == State.REFUSING && state != next) {
            ward.log().warning("Refusing writes, as this node " + cause());
        } else if (next == State.OPEN && state == State.REFUSING && ward.servesAsPrimary()) {
            ward.log().notice("No longer fenced: accepting writes again");
        }
        boolean begins = state == State.OPEN && next != state;
        state = next;
        ward.availability()
                .refuse(
                        Availability.Refusal.FENCED,
                        next == State.REFUSING ? "READONLY This node " + cause() + "." : null);
        ward.availability().pauseWrites(Availability.Pause.FENCE, next == State.HOLDING);
        if (begins) {
            ward.scheduler().soon(this::probe);
        }
    }

    private String cause() {
        return deposedInEpoch == NOT_DEPOSED
                ? "is cut off from its Sentinels and from a replica, and may no longer be the primary"
                : "was replaced as the primary in epoch " + deposedInEpoch;
    }

    private void wakeBy(long dueMs, long now) {
        if (dueMs < timerMs) {
            timerMs = dueMs;
            ward.scheduler().after((dueMs - now) * 1_000_000, () -> {
                if (timerMs == dueMs) {
                    timerMs = NEVER;
                    probe();
                    review();
                }
            });
        }
    }

    /** A failover, a shutdown and a pause each need the offset to stand still. */
    private void probe() {
        long now = ward.nowMs();
        if (safeUntilMs(now) != NEVER
                && deposedInEpoch == NOT_DEPOSED
                && now >= probingFromMs()
                && !ward.availability().isFrozen()) {
            probes.send(now, probeIntervalMs());
        }
    }

    private long probingFromMs() {
        return lease.asOfMs() + watch.downAfterMs() / QUIET_DIVISOR;
    }

    private long probeIntervalMs() {
        return Math.max(1, watch.downAfterMs() / PROBES_PER_DOWN_AFTER);
    }
}
