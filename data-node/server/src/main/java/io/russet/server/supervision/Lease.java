package io.russet.server.supervision;

/** The Sentinels' word that this primary had not been replaced as of some time, and how many replicas it had then. */
final class Lease {
    private long asOfMs;
    private int replicas;

    long asOfMs() {
        return asOfMs;
    }

    int replicas() {
        return replicas;
    }

    void extend(Order.AsPrimary order, long nowMs) {
        if (order.leaseClockMs() >= 0) {
            // Fewer replicas make the fence weaker, so older news cannot lower their number.
            replicas = order.leaseClockMs() >= asOfMs ? order.replicas() : Math.max(replicas, order.replicas());
            asOfMs = Math.max(asOfMs, Math.min(order.leaseClockMs(), nowMs));
        }
    }

    /** With no replicas, nobody can take the node's place. */
    void restart(long nowMs) {
        asOfMs = nowMs;
        replicas = 0;
    }
}
