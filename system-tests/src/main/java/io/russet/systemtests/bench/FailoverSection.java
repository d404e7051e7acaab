package io.russet.systemtests.bench;

import io.russet.systemtests.process.FollowingClient;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.SteadyWriter;
import io.russet.systemtests.process.SteadyWriter.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.ToDoubleFunction;

/** How long a client cannot write when the primary dies or hands over, and what it loses. */
final class FailoverSection implements Section {
    private static final int DOWN_AFTER_MS = 1000;
    private static final int TARGET_KILL_MS = 1500;
    private static final int TARGET_HANDOVER_MS = 200;
    private static final Duration LEAD_IN = Duration.ofSeconds(2);
    /** Long enough for the client to have moved, and for the other replica to have followed. */
    private static final Duration LEAD_OUT = Duration.ofSeconds(3);

    private final Rig rig;

    private record Outcome(double ms, int lostWrites) {}

    private enum Cause {
        KILL,
        HANDOVER
    }

    FailoverSection(Rig rig) {
        this.rig = rig;
    }

    @Override
    public List<Table> measure() {
        Table table = new Table(
                "Failover",
                ("Russet's Sentinels over its nodes, and Redis's over Redis: three Sentinels, two replicas and"
                                + " `down-after-milliseconds %d`, on all cores. One client writes about once a millisecond,"
                                + " follows `+switch-master`, and asks a Sentinel again 10 ms after an error. Each of the %d"
                                + " failovers of a row is the first of a new group. The target is for the median.")
                        .formatted(DOWN_AFTER_MS, rig.options().failovers),
                "Figure",
                "Russet, median",
                "Russet, worst",
                "Redis, median",
                "Redis, worst",
                "Target",
                "Met");
        for (Cause cause : Cause.values()) {
            List<Outcome> ours = new ArrayList<>();
            List<Outcome> theirs = new ArrayList<>();
            for (int i = 1; i <= rig.options().failovers; i++) {
                rig.report("failover by " + cause.name().toLowerCase(Locale.ROOT) + ", round " + i);
                ours.add(failOver(true, cause));
                theirs.add(failOver(false, cause));
            }
            addRows(table, cause, ours, theirs);
        }
        return List.of(table);
    }

    private static void addRows(Table table, Cause cause, List<Outcome> ours, List<Outcome> theirs) {
        boolean killed = cause == Cause.KILL;
        int targetMs = killed ? TARGET_KILL_MS : TARGET_HANDOVER_MS;
        table.add(
                killed ? "kill -9: until the next acknowledged write, ms" : "`SENTINEL FAILOVER`: longest pause, ms",
                median(ours, Outcome::ms),
                worst(ours, Outcome::ms),
                median(theirs, Outcome::ms),
                worst(theirs, Outcome::ms),
                Figures.decimal(targetMs, 0),
                Figures.met(Figures.median(ours, Outcome::ms) <= targetMs));
        if (!killed) {
            table.add(
                    "`SENTINEL FAILOVER`: acknowledged writes lost",
                    median(ours, Outcome::lostWrites),
                    worst(ours, Outcome::lostWrites),
                    median(theirs, Outcome::lostWrites),
                    worst(theirs, Outcome::lostWrites),
                    "0 in every round",
                    Figures.met(ours.stream().allMatch(outcome -> outcome.lostWrites() == 0)));
        }
    }

    private Outcome failOver(boolean isRusset, Cause cause) {
        ServerCommand node = isRusset ? rig.unpinnedNode() : rig.unpinnedRedis();
        ServerCommand sentinel = isRusset ? rig.unpinnedSentinel() : node.inSentinelMode();
        try (Group group = new Group(Collections.nCopies(3, node), Collections.nCopies(3, sentinel))) {
            group.downAfter(DOWN_AFTER_MS).start();
            if (isRusset) {
                awaitQuiet(group);
            }
            try (FollowingClient client = new FollowingClient(group);
                    SteadyWriter writer = new SteadyWriter("writes", (key, n) -> client.call("SADD", key, n))) {
                // The fault must not always fall at the same point between two pings.
                Rig.sleep(LEAD_IN.plusMillis(ThreadLocalRandom.current().nextInt(DOWN_AFTER_MS)));
                return cause == Cause.KILL ? kill(group, writer) : handOver(group, writer);
            }
        }
    }

    private void awaitQuiet(Group group) {
        for (List<GroupMember> members : List.of(group.nodes(), group.sentinels())) {
            for (GroupMember member : members) {
                rig.awaitHttp(member.port(), member::log);
                rig.awaitIdle(member.handle());
            }
        }
    }

    private static Outcome kill(Group group, SteadyWriter writer) {
        GroupMember old = group.awaitSettled();
        long killedNanos = System.nanoTime();
        old.kill();
        long goneNanos = System.nanoTime();
        GroupMember promoted = awaitSuccessor(group, old);
        writer.awaitWriteOn(promoted);
        Write next = writer.acknowledged().stream()
                .filter(write -> write.sentNanos() - goneNanos > 0)
                .findFirst()
                .orElseThrow();
        return new Outcome(
                (next.acknowledgedNanos() - killedNanos) / 1e6,
                writer.missingOn(promoted).size());
    }

    private static Outcome handOver(Group group, SteadyWriter writer) {
        GroupMember old = group.awaitSettled();
        long askedNanos = System.nanoTime();
        LargeValues.require(group.sentinel(0).call("SENTINEL", "FAILOVER", Group.NAME));
        Rig.sleep(LEAD_OUT);
        GroupMember promoted = awaitSuccessor(group, old);
        writer.awaitWriteOn(promoted);
        List<Write> writes = writer.acknowledged();
        long longestNanos = 0;
        for (int i = 1; i < writes.size(); i++) {
            long endNanos = writes.get(i).acknowledgedNanos();
            if (endNanos - askedNanos > 0) {
                longestNanos =
                        Math.max(longestNanos, endNanos - writes.get(i - 1).acknowledgedNanos());
            }
        }
        return new Outcome(longestNanos / 1e6, writer.missingOn(promoted).size());
    }

    private static GroupMember awaitSuccessor(Group group, GroupMember old) {
        Rig.await(
                "a new primary",
                () -> group.sentinels().stream()
                        .noneMatch(sentinel -> Report.ofPrimary(sentinel).isAbout(old)));
        return group.nodes().stream()
                .filter(Report.ofPrimary(group.sentinel(0))::isAbout)
                .findFirst()
                .orElseThrow();
    }

    private static String median(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
        return Figures.decimal(Figures.median(outcomes, figure), 0);
    }

    private static String worst(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
        return Figures.decimal(outcomes.stream().mapToDouble(figure).max().orElseThrow(), 0);
    }
}
