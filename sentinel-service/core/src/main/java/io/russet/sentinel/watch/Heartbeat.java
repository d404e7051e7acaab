package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Report;
import java.util.ArrayList;
import java.util.List;

/**
 * Supervises one of Russet's nodes, with each ping. A primary is given its lease, and a replica the history that it may
 * take. The reply says whether anything has changed, so that a change is noticed without waiting for the next {@code INFO}.
 */
final class Heartbeat {
    private static final long NONE = -1;

    private final Server server;
    private boolean refused;
    private boolean saidRefused;
    private long nodeClockMs = NONE;
    private long nodeClockReadMs;
    private long stamp;

    Heartbeat(Server server) {
        this.server = server;
    }

    /** On a new connection, which may lead to a new process with another clock. */
    void reset() {
        refused = false;
        nodeClockMs = NONE;
    }

    void hurryIf(boolean condition) {
        if (condition) {
            send();
        }
    }

    void send() {
        Report report = server.report();
        if (report == null || !report.supervision().understood() || refused) {
            return;
        }
        Group group = server.group;
        Report primary = group.primary().lastReport();
        List<Object> words = new ArrayList<>(List.of(
                "SUPERVISE",
                server.isPrimary() ? "PRIMARY" : "REPLICA",
                group.name,
                group.settings.downAfterMs(),
                group.dataEpoch()));
        Report.Upstream upstream = report.upstream();
        boolean confirmed = group.vetting.isConfirmed();
        if (server.isPrimary()) {
            // Replicas are counted as of the lease. Those that fell silent along with the other Sentinels may be on
            // their side.
            long contactMs = group.peers.blockingContactMs();
            words.addAll(List.of(
                    confirmed ? 1 : 0, confirmed ? lease(contactMs) : NONE, group.servers.countUsableAt(contactMs)));
        } else if (upstream != null && server.follows(group.primary())) {
            String history = confirmed && primary != null ? primary.lineage().id() : "?";
            words.addAll(List.of(
                    history, upstream.address().host(), upstream.address().port()));
        } else {
            words.addAll(List.of("?", "?", 0));
        }
        server.link.send(this::onReply, words.stream().map(Object::toString).toArray(String[]::new));
    }

    void end() {
        if (nodeClockMs != NONE) {
            server.link.tell("SUPERVISE", "END", server.group.name);
        }
    }

    /**
     * A time on the node's own clock at which this Sentinel was in touch both with it and with so many Sentinels that the rest
     * could elect nobody. As it names a time and no duration, a heartbeat that was held up extends nothing.
     */
    private long lease(long contactMs) {
        if (nodeClockMs == NONE || !server.group.mayVouch()) {
            return NONE;
        }
        long olderByMs = Math.max(0, nodeClockReadMs - contactMs);
        return Math.max(NONE, nodeClockMs - olderByMs);
    }

    private void onReply(Resp reply) {
        if (reply instanceof Resp.Array array
                && array.items().size() >= 2
                && array.items().get(0) instanceof Resp.Int clock
                && array.items().get(1) instanceof Resp.Int changes) {
            boolean changed = nodeClockMs == NONE || changes.number() != stamp;
            nodeClockMs = Math.max(0, clock.number());
            nodeClockReadMs = server.context.time.now();
            stamp = changes.number();
            if (changed) {
                server.refresh();
            }
        } else if (!Link.textOf(reply).startsWith("BUSY")) {
            refused = true;
            if (!saidRefused) {
                server.group.announce(WARNING, "-supervision-refused", server.describe(), Link.quote(reply));
            }
            saidRefused = true;
        }
    }
}
