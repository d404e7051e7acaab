package io.russet.server.supervision;

import io.russet.server.primary.Replicas;
import java.util.ArrayDeque;

/**
 * Proves that replicas still follow this node. An acknowledgement alone does not, as it may have lain in a socket for any
 * time. One that covers a probe does, as of when that probe was sent.
 */
final class Probes {
    private final Replicas replicas;

    /** Newest first. */
    private final ArrayDeque<Probe> sent = new ArrayDeque<>();

    private record Probe(long offset, long sentMs) {}

    Probes(Replicas replicas) {
        this.replicas = replicas;
    }

    boolean isEmpty() {
        return sent.isEmpty();
    }

    /** Sends one unless the last is younger than the interval. Due between units. */
    void send(long nowMs, long intervalMs) {
        if (!replicas.attached().isEmpty() && (sent.isEmpty() || nowMs - sent.getFirst().sentMs >= intervalMs)) {
            replicas.requestAcks();
            sent.addFirst(new Probe(replicas.offset(), nowMs));
        }
    }

    /** The latest time as of which so many replicas are proved to have been in touch, or 0. */
    long provedMs(int count) {
        for (Probe probe : sent) {
            if (replicas.count(replica -> replica.hasApplied(probe.offset)) >= count) {
                return probe.sentMs;
            }
        }
        return 0;
    }

    void forgetBefore(long ms) {
        sent.removeIf(probe -> probe.sentMs < ms);
    }

    void clear() {
        sent.clear();
    }
}
