package io.russet.sentinel.view;

/**
 * A failover that this Sentinel led, tried to lead, or learnt of.
 *
 * @param progress from 0 to 1
 * @param step what it is doing, or why it failed
 * @param leader the id of the Sentinel that led it; for an observed one, of the Sentinel that told of it
 * @param reason why it happened
 * @param to empty until a replica is chosen
 * @param choice why that replica won; empty until then, and for an observed one
 * @param lossless whether the old primary took part, so that no acknowledged write was lost
 * @param endedUnixMs 0 until it ends
 */
public record Operation(
        String id,
        String group,
        Kind kind,
        State state,
        double progress,
        String step,
        long epoch,
        String leader,
        String reason,
        String from,
        String to,
        String choice,
        boolean lossless,
        long startedUnixMs,
        long endedUnixMs) {

    public enum Kind {
        FAILOVER,
        HANDOVER,
        OBSERVED
    }

    public enum State {
        PENDING,
        RUNNING,
        SUCCEEDED,
        FAILED,
        CANCELLED
    }
}
