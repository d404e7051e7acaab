package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.NOTICE;

import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.Report;
import io.russet.sentinel.model.Setting;
import io.russet.sentinel.watch.Repointing.Stage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes all other nodes follow the primary, {@code parallel-syncs} at a time.
 *
 * <p>A node that disagrees may know better: there may have been a failover that this Sentinel has not heard of. So only the
 * leader acts at once. Others wait until they have been in touch with a majority for long enough to have heard, unless the node
 * is provably older than the primary. The primary of a later epoch, and its replicas, are never given an order.
 */
final class Reconciler {
    private static final int GRACE_HELLO_PERIODS = 2;
    private static final long LEADER_POLL_MS = 50;

    private final Group group;
    private final Context context;

    Reconciler(Group group) {
        this.group = group;
        context = group.context;
    }

    /** The share of the nodes within reach that are linked to the primary. */
    double progress() {
        List<Server> within = group.servers.replicas().stream()
                .filter(server -> !server.isDown())
                .toList();
        return within.isEmpty()
                ? 1
                : (double) within.stream().filter(this::isInPlace).count() / within.size();
    }

    /** {@code former} is the primary that this Sentinel has just replaced as the leader, or null. */
    void review(@Nullable Server former) {
        Server primary = group.primary();
        Report head = primary.report();
        if (head == null || primary.isDown() || !group.vetting.isConfirmed() || head.failingOver()) {
            return;
        }
        long syncing = 0;
        for (Server server : group.servers.all()) {
            syncing += server != primary && track(server, former != null) ? 1 : 0;
        }
        for (Server server : group.servers.all()) {
            Report report = server.report();
            if (server == primary || report == null || !needsOrder(server)) {
                continue;
            }
            if (report.isPrimary()) {
                // It may be taking writes, so it does not wait for a turn to sync.
                if (server == former || isOlder(report, head) || isPastGrace(server)) {
                    order(server, "+convert-to-slave");
                }
            } else if (syncing < group.settings.number(Setting.PARALLEL_SYNCS)
                    && (former != null || isPastGrace(server))) {
                order(server, former == null ? "+fix-slave-config" : "+slave-reconf-sent");
                syncing++;
            }
        }
    }

    /** The leader has run out of time, and tells all the rest at once. */
    void orderAll() {
        group.servers.replicas().stream()
                .filter(this::needsOrder)
                .forEach(server -> order(server, "+slave-reconf-sent-be"));
    }

    private boolean isInPlace(Server server) {
        Report report = server.lastReport();
        return report != null && report.isLinked() && server.follows(group.primary());
    }

    private boolean needsOrder(Server server) {
        return server.isFresh()
                && !server.isDown()
                && !server.provisional
                && !server.follows(group.primary())
                && server.repointing.stage != Stage.SENT
                && !isOfALaterEpoch(server);
    }

    private boolean isOfALaterEpoch(Server server) {
        return group.servers.all().stream()
                .anyMatch(head -> (head == server || server.follows(head)) && group.vetting.isAhead(head));
    }

    /** Follows an order's progress, and returns whether the node takes up a turn to sync. */
    private boolean track(Server server, boolean leading) {
        Repointing order = server.repointing;
        boolean follows = server.follows(group.primary());
        if (order.stage == Stage.SENT && follows) {
            advance(server, Stage.IN_PROGRESS, leading ? "+slave-reconf-inprog" : "");
        } else if (order.stage == Stage.SENT && context.time.reached(order.orderedMs + retryMs())) {
            advance(server, Stage.NONE, leading ? "-slave-reconf-sent-timeout" : "");
        }
        if (order.stage == Stage.IN_PROGRESS && isInPlace(server)) {
            advance(server, leading ? Stage.DONE : Stage.NONE, leading ? "+slave-reconf-done" : "");
        }
        if (server.isDown() || isInPlace(server)) {
            return false;
        }
        if (leading) {
            server.poll(Math.max(LEADER_POLL_MS, context.time.since(server.upstreamSinceMs()) / 10));
        }
        return order.stage == Stage.SENT
                || (follows && !context.time.reached(server.upstreamSinceMs() + group.settings.failoverTimeoutMs()));
    }

    private long retryMs() {
        return Math.min(context.period(Period.SLAVE_RECONF_TIMEOUT), group.settings.failoverTimeoutMs());
    }

    private void advance(Server server, Stage stage, String event) {
        server.repointing.stage = stage;
        if (!event.isEmpty()) {
            group.announce(NOTICE, event, server.describe(), "");
        }
    }

    private static boolean isOlder(Report node, Report primary) {
        return !node.lineage().branchedFrom(primary.lineage().id())
                && (primary.lineage().branchedFrom(node.lineage().id())
                        || (node.supervision().understood()
                                && !node.supervision().asking()
                                && node.supervision().epoch()
                                        < primary.supervision().epoch()));
    }

    private boolean isPastGrace(Server server) {
        long graceMs = GRACE_HELLO_PERIODS * context.period(Period.PUBLISH_PERIOD);
        return context.time.reached(Math.max(server.upstreamSinceMs(), group.switchedMs()) + graceMs)
                && group.peers.hasHadMajorityFor(graceMs)
                && !group.failover.isDeferring();
    }

    private void order(Server server, String event) {
        server.repointing.orderedMs = context.time.now();
        advance(server, Stage.SENT, event);
        server.reconfigure(group.primary());
    }
}
