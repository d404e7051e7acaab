package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.sentinel.model.Report;
import io.russet.sentinel.model.Setting;
import java.util.List;

/**
 * Decides whether a primary that has just started may stay the primary. It may have come back empty, or with an old file, and
 * would then wipe replicas that hold more. So it is compared with them first, and counts as down if one is newer.
 */
final class Vetting {
    /** A primary that is first seen when older than this, and has data, has been in service. */
    private static final long YOUNG_SECONDS = 60;

    private static final long MIN_PATIENCE_MS = 5000;

    /** For nodes that start together, or other Sentinels, to make themselves known to a Sentinel that knows of none. */
    private static final long GATHERING_MS = 2000;

    private final Group group;
    private final Time time;
    private final boolean knewNoReplicas;
    private String trustedRunId = "";
    private String examinedRunId = "";
    private String trustedHistory = "";
    private long sinceMs;
    private boolean hasBeenInService;
    private boolean saidDiverged;
    private String fault = "";

    Vetting(Group group, boolean knewNoReplicas) {
        this.group = group;
        this.knewNoReplicas = knewNoReplicas;
        time = group.context.time;
    }

    /** Whether the process that was last seen as the primary is known to hold the group's data. */
    boolean isConfirmed() {
        Report report = group.primary().lastReport();
        return report != null && report.isPrimary() && report.runId().equals(trustedRunId);
    }

    /** Why the primary must make way though it answers, or empty. */
    String fault() {
        return fault;
    }

    /** The replication id that the primary had when it was last confirmed, or empty. */
    String trustedHistory() {
        return trustedHistory;
    }

    /** The primary was chosen in a failover. Russet's nodes say themselves whether they have restarted since. */
    void onSwitch() {
        Report report = group.primary().lastReport();
        trustedRunId = report == null || report.supervision().understood() ? "" : report.runId();
        examinedRunId = "";
        fault = "";
    }

    /** Whether the node holds changes that the primary did not have when it started. */
    static boolean isNewer(Report node, Report primary) {
        // One that is asking has not left the history of its file yet, though that may have gone on without it.
        if (primary.supervision().asking()
                && primary.lineage().id().equals(node.lineage().id())) {
            return node.lineage().offset() > primary.lineage().offset();
        }
        if (primary.lineage().includes(node.lineage()) || !node.holdsHistory()) {
            return false;
        }
        Report.Supervision start = primary.supervision();
        if (node.supervision().understood() && node.supervision().epoch() != start.epoch()) {
            return node.supervision().epoch() > start.epoch();
        }
        return node.lineage().offset() > Math.max(1, start.startOffset())
                || (node.hasKeys() && !primary.hasKeys() && start.startOffset() == 0);
    }

    /** Whether the node is the primary of a later epoch than this Sentinel knows of. */
    boolean isAhead(Server server) {
        Report report = server.report();
        return report != null
                && report.isPrimary()
                && !report.isStarting()
                && report.supervision().epoch() > group.dataEpoch();
    }

    /**
     * Whether it is ahead as the Sentinels have gone back to older files. Once a primary has been seen at work, that takes a
     * shared history or a process that was the group's, as the node may be another group's at a reused address.
     */
    boolean isUnheardOfSuccessor(Server server) {
        Report report = server.report();
        return report != null
                && isAhead(server)
                && (trustedHistory.isEmpty()
                        || server.hasBeenMember()
                        || report.lineage().branchedFrom(trustedHistory));
    }

    void review() {
        Server primary = group.primary();
        Report report = primary.report();
        if (report == null || !report.isPrimary()) {
            fault = "";
            return;
        }
        if (!isConfirmed() && (report.supervision().confirmed() || examine(primary, report))) {
            trustedRunId = report.runId();
            fault = "";
            group.servers.all().forEach(server -> server.heartbeat.send());
        }
        trustedHistory = isConfirmed() ? report.lineage().id() : trustedHistory;
    }

    /** Returns whether it has passed. */
    private boolean examine(Server primary, Report report) {
        List<Server> replicas = group.servers.replicas();
        if (!report.runId().equals(examinedRunId)) {
            begin(report);
            replicas.forEach(Server::refresh);
        }
        if (report.loading()) {
            long periodMs = group.settings.number(Setting.MASTER_REBOOT_DOWN_AFTER_PERIOD);
            boolean tooLong = time.reached(sinceMs + (periodMs > 0 ? periodMs : group.settings.downAfterMs()));
            fault = tooLong && Ranking.forFailover(group).winner() != null
                    ? "it has restarted, and is still loading"
                    : "";
            return false;
        }
        if (isOverruled() || (hasBeenInService && !report.supervision().understood())) {
            return true;
        }
        for (Server replica : replicas) {
            if (mustNotBeWipedBy(replica, report)) {
                // Its first replica gives a primary a new replication id, so an older report could mislead.
                if (primary.reportedAfter(replica)) {
                    objectFor(replica);
                } else if (primary.isFresh()) {
                    primary.refresh();
                }
                return false;
            }
        }
        fault = "";
        return group.peers.hasHadMajorityFor(0)
                && knowsTheReplicas()
                && !group.failover.isDeciding()
                && replicas.stream().noneMatch(this::isUnheardOfSuccessor)
                && hasHeardEnough(replicas, report);
    }

    private void begin(Report report) {
        hasBeenInService = trustedRunId.isEmpty()
                && examinedRunId.isEmpty()
                && !report.isStarting()
                && report.hasKeys()
                && report.uptimeSeconds() > YOUNG_SECONDS;
        examinedRunId = report.runId();
        sinceMs = time.now();
        saidDiverged = false;
        fault = "";
    }

    /** A replica of priority 0 is meant to lose its last changes in a failover, but not all that it holds. */
    private static boolean mustNotBeWipedBy(Server replica, Report primary) {
        Report report = replica.report();
        if (report == null || report.isPrimary() || !isNewer(report, primary)) {
            return false;
        }
        return replica.priority() == 0
                ? !report.isStarting() && primary.supervision().startOffset() == 0
                : Ranking.isFit(replica, report);
    }

    /** A primary that has been in service may hold writes of its own, so an operator has to choose. */
    private void objectFor(Server replica) {
        String why = "it has restarted with less than " + replica.shown() + " holds";
        if (!hasBeenInService) {
            fault = why;
        } else if (!saidDiverged) {
            saidDiverged = true;
            group.announce(
                    WARNING,
                    "+diverged",
                    group.primary().describe(),
                    why
                            + ", and has served since. Stop it to keep that replica's data, or restart the replica empty to"
                            + " keep the primary's");
        }
    }

    /** Whether the others, though in touch, have not agreed that it is down. They may be Redis's, which compare nothing. */
    private boolean isOverruled() {
        long timeoutMs = group.settings.failoverTimeoutMs();
        return !fault.isEmpty()
                && !group.isObjectivelyDown()
                && group.peers.usable() >= group.peers.votesNeeded()
                && group.peers.hasHadMajorityFor(timeoutMs)
                && time.reached(sinceMs + timeoutMs);
    }

    /** A Sentinel without a file has to learn of them from the others, as those that keep their data do not link to the primary. */
    private boolean knowsTheReplicas() {
        if (group.ballot.isSeated()) {
            return true;
        }
        return group.peers.all().isEmpty()
                ? time.reached(sinceMs + GATHERING_MS)
                : group.peers.count(peer -> !peer.isDown() && !peer.hasBriefed()) == 0;
    }

    /** An empty primary has nothing to serve, so it waits longer for an absent replica. */
    private boolean hasHeardEnough(List<Server> replicas, Report primary) {
        long patienceMs = Math.max(MIN_PATIENCE_MS, group.settings.downAfterMs());
        for (Server replica : replicas) {
            Report report = replica.report();
            boolean starting = report != null && report.isStarting();
            long waitMs = starting || !primary.hasKeys()
                    ? Math.max(patienceMs, group.settings.failoverTimeoutMs())
                    : patienceMs;
            if ((starting || !replica.isFresh()) && !time.reached(sinceMs + waitMs)) {
                return false;
            }
        }
        boolean gathers = knewNoReplicas
                && trustedRunId.isEmpty()
                && primary.supervision().asking();
        return !gathers || time.reached(sinceMs + GATHERING_MS);
    }
}
