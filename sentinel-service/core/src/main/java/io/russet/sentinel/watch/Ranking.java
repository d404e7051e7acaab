package io.russet.sentinel.watch;

import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Which node would become the primary now, and why. After the epoch of their data, which only Russet's nodes know, the order
 * is Redis's: priority, offset, run id.
 *
 * @param winner null if none will do
 */
record Ranking(@Nullable Server winner, String explanation) {
    private static final int MAX_STALE_PERIODS = 10;
    private static final int MAX_EXPLAINED = 8;

    private static final List<Criterion> CRITERIA = List.of(
            new Criterion("it is already followed as the primary", Comparator.comparing(entry -> !entry.followed)),
            new Criterion("its data is of a later epoch", Comparator.comparingLong(entry -> -entry.epoch)),
            new Criterion("its priority is better", Comparator.comparingInt(entry -> entry.server.priority())),
            new Criterion("its offset is greater", Comparator.comparingLong(entry -> -entry.offset)),
            new Criterion("it has been promoted already", Comparator.comparing(entry -> !entry.report.isPrimary())),
            new Criterion("its run id is lower", Comparator.comparing(entry -> entry.report.runId())));

    private record Criterion(String words, Comparator<Entry> order) {}

    private record Entry(Server server, Report report, boolean followed, long epoch, long offset) {
        @Override
        public String toString() {
            return server.shown() + " (epoch " + epoch + ", priority " + server.priority() + ", offset " + offset + ")";
        }
    }

    static Ranking forFailover(Group group) {
        return of(group, (server, report) -> failoverObstacle(group, server, report));
    }

    static Ranking forHandover(Group group) {
        return of(
                group,
                (server, report) -> report.isLinked() && server.follows(group.primary()) && listedAs(server) != null
                        ? ""
                        : "it is not linked to the primary");
    }

    /** The address under which the primary knows the replica. */
    static @Nullable Address listedAs(Server replica) {
        Report primary = replica.group.primary().lastReport();
        return primary == null
                ? null
                : primary.replicas().stream().filter(replica::isAt).findFirst().orElse(null);
    }

    /** Whether nothing about the node itself keeps it from being a primary. */
    static boolean isFit(Server server, Report report) {
        return unfitness(server, report).isEmpty();
    }

    private static Ranking of(Group group, BiFunction<Server, Report, String> obstacles) {
        List<Entry> entries = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        for (Server server : group.servers.all()) {
            Report report = server.report();
            if (server.isPrimary() && (report == null || report.isPrimary())) {
                continue;
            }
            String obstacle = report == null ? "it does not answer" : unfitness(server, report);
            obstacle = report != null && obstacle.isEmpty() ? obstacles.apply(server, report) : obstacle;
            if (report != null && obstacle.isEmpty()) {
                entries.add(entry(group, server, report));
            } else {
                notes.add("not " + server.shown() + ", as " + obstacle);
            }
        }
        entries.sort(CRITERIA.stream()
                .map(Criterion::order)
                .reduce(Comparator::thenComparing)
                .orElseThrow());
        for (int i = entries.size() - 1; i > 0; i--) {
            notes.add(0, "ahead of " + entries.get(i) + ", as " + difference(entries.get(0), entries.get(i)));
        }
        notes.add(
                0,
                entries.isEmpty()
                        ? "no replica can be promoted"
                        : entries.get(0) + (entries.size() == 1 ? " is the only candidate" : " wins"));
        return new Ranking(
                entries.isEmpty() ? null : entries.get(0).server,
                String.join("; ", notes.subList(0, Math.min(notes.size(), MAX_EXPLAINED))));
    }

    private static String difference(Entry winner, Entry other) {
        return CRITERIA.stream()
                .filter(criterion -> criterion.order.compare(winner, other) != 0)
                .map(Criterion::words)
                .findFirst()
                .orElse("it is listed first");
    }

    /** Nodes that share a replication id share an epoch, though some may not have been told yet. */
    private static Entry entry(Group group, Server server, Report report) {
        long epoch = report.supervision().epoch();
        boolean followed = false;
        for (Server other : group.servers.all()) {
            Report theirs = other.lastReport();
            if (theirs != null && theirs.lineage().id().equals(report.lineage().id())) {
                epoch = Math.max(epoch, theirs.supervision().epoch());
                followed |= report.isPrimary() && other.follows(server);
            }
        }
        Report.Lineage lineage = report.lineage();
        return new Entry(
                server,
                report,
                followed,
                epoch,
                report.isPrimary() && !followed ? lineage.branchOffset() : lineage.offset());
    }

    private static String unfitness(Server server, Report report) {
        if (server.pulse.isSilentFor(server.group.settings.downAfterMs())) {
            return "it does not answer";
        } else if (server.priority() == 0) {
            return "its priority is 0";
        } else if (report.isStarting()) {
            return "it is still starting";
        }
        return report.supervision().leaving() ? "it is shutting down" : "";
    }

    private static String failoverObstacle(Group group, Server server, Report report) {
        Report.Upstream upstream = report.upstream();
        Report primary = group.primary().report();
        if (upstream == null) {
            return succeedsPrimary(group, server, report) ? "" : "it is a primary with another history";
        } else if (!report.holdsHistory() && !server.isPrimary()) {
            return "it has never synced";
        } else if (wouldEmptyAnother(group, report)) {
            return "it is empty, and would wipe a node that is not";
        }
        boolean primaryIsBehind = primary != null
                && primary.isPrimary()
                && !primary.loading()
                && !group.vetting.fault().isEmpty();
        if (primary != null && primaryIsBehind && !Vetting.isNewer(report, primary)) {
            return "it holds no more than the restarted primary";
        } else if (upstream.wasNeverLinked()) {
            return hasWaitedForAll(group) ? "" : "it has restarted too, and an absent node may hold more";
        } else if (primaryIsBehind) {
            return "";
        }
        long linkLostMs = server.reportedMs() - upstream.downSeconds() * 1000;
        boolean stale = !upstream.linked()
                && group.servingMs() - linkLostMs > MAX_STALE_PERIODS * group.settings.downAfterMs() + 1000;
        return stale ? "it lost its link long before the primary failed" : "";
    }

    /** An empty node can have synced, from a primary that had restarted empty. Only a node of priority 0 cannot outrank it. */
    private static boolean wouldEmptyAnother(Group group, Report report) {
        return !report.hasKeys()
                && group.servers.replicas().stream().anyMatch(server -> {
                    Report other = server.report();
                    return other != null && server.priority() == 0 && other.hasKeys() && Vetting.isNewer(other, report);
                });
    }

    /** Whether an earlier leader, or an operator, has promoted it from this primary's history. */
    private static boolean succeedsPrimary(Group group, Server server, Report report) {
        return report.lineage().branchedFrom(group.vetting.trustedHistory())
                || group.vetting.isUnheardOfSuccessor(server)
                || (group.primary().report() != null && group.primary().follows(server))
                || group.servers.replicas().stream().anyMatch(other -> {
                    Report theirs = other.report();
                    return theirs != null
                            && other.follows(group.primary())
                            && report.lineage().branchedFrom(theirs.lineage().id())
                            && theirs.lineage().offset() <= report.lineage().branchOffset();
                });
    }

    /** However long the outage, the wait begins with the first candidate's return. A primary that is asking has shown its data. */
    private static boolean hasWaitedForAll(Group group) {
        long firstBackMs = group.context.time.now();
        boolean allAnswer = true;
        for (Server server : group.servers.all()) {
            Report report = server.report();
            allAnswer &= report != null && !(server.isPrimary() ? report.loading() : report.isStarting());
            if (report != null && !report.isPrimary() && report.holdsHistory() && isFit(server, report)) {
                firstBackMs = Math.min(firstBackMs, server.startedMs());
            }
        }
        return allAnswer
                || group.isPrimaryServing()
                || group.context.time.reached(
                        Math.max(firstBackMs, group.servingMs()) + group.settings.failoverTimeoutMs());
    }
}
