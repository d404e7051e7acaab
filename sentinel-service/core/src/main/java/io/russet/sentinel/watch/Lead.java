package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.NOTICE;
import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Report;
import io.russet.sentinel.view.Operation;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One try at leading a failover: win an epoch, choose a replica, see it promoted, and see the others follow it. */
final class Lead {
    /** How long {@code SENTINEL FAILOVER} waits for votes before it does without. */
    private static final long COMMAND_ELECTION_MS = 300;

    private static final long MAX_SELECTION_MS = 1000;

    /** The longest that writes are paused for a replica to catch up. */
    private static final long MAX_CATCH_UP_MS = 5000;

    private static final long REORDER_MS = 1000;
    private static final long MIN_POLL_MS = 5;

    private final Group group;
    private final Context context;
    private final Time time;
    private final Attempt attempt;
    private Phase phase;
    private boolean ended;
    private double progress;
    private String chosenRunId = "";

    Lead(Group group, Attempt attempt) {
        this.group = group;
        this.attempt = attempt;
        context = group.context;
        time = context.time;
        phase = new Phase.Waiting(time.now());
    }

    Phase phase() {
        return phase;
    }

    boolean isForced() {
        return attempt.cause == Attempt.Cause.COMMAND;
    }

    /** The primary that it has replaced, or null until then. */
    @Nullable
    Server former() {
        return phase instanceof Phase.Reconfiguring ? attempt.from : null;
    }

    @Nullable
    Server chosen() {
        return phase instanceof Phase.Promoting promoting
                ? promoting.chosen()
                : phase instanceof Phase.HandingOver handing ? handing.chosen() : null;
    }

    /** The epoch in which it asks for votes now, or 0. */
    long electionEpoch() {
        return phase instanceof Phase.Electing ? attempt.epoch : 0;
    }

    void review() {
        Phase before;
        do {
            before = phase;
            step();
        } while (!ended && !phase.equals(before));
    }

    void cancel(String why) {
        if (former() == null) {
            abort(Operation.State.CANCELLED, "-failover-abort-superseded", why);
        } else {
            finish(why);
        }
    }

    private void step() {
        if (phase instanceof Phase.Reconfiguring) {
            reconfigure();
        } else if (phase instanceof Phase.Promoting promoting) {
            awaitPromotion(promoting);
        } else if (phase instanceof Phase.HandingOver handing) {
            awaitHandover(handing.chosen());
        } else if (phase instanceof Phase.Waiting) {
            stand();
        } else if (context.tilt.isOn()) {
            cancel("this Sentinel has been stalled");
        } else if (group.ballot.epoch() > attempt.epoch) {
            cancel("there is an election in a later epoch");
        } else if (attempt.cause == Attempt.Cause.FAILURE && !attempt.from.isDown()) {
            cancel("the primary is back");
        } else if (phase instanceof Phase.Electing electing) {
            countVotes(electing);
        } else if (phase instanceof Phase.Selecting) {
            select();
        }
    }

    private void stand() {
        if (context.tilt.isOn() || group.failover.isDeferring() || (!group.ballot.isSeated() && !isForced())) {
            if (time.reached(
                    phase.sinceMs() + Math.max(group.electionTimeoutMs(), group.settings.failoverTimeoutMs()))) {
                abort(Operation.State.FAILED, "-failover-abort-not-elected", "this Sentinel could not stand in time");
            }
            return;
        }
        attempt.epoch = context.currentEpoch() + 1;
        context.noteEpoch(attempt.epoch, group);
        group.failover.elections++;
        announce(WARNING, "+try-failover", attempt.from, attempt.reason());
        enter(new Phase.Standing(time.now()), 0.1, "asking for votes");
        group.ballot.consider(context.id, attempt.epoch, vote -> {
            if (!ended && context.store.saved().currentEpoch() < attempt.epoch) {
                abort(Operation.State.FAILED, "-failover-abort-not-elected", "the state file cannot be written");
            } else if (!ended) {
                phase = new Phase.Electing(time.now(), vote.equals(new Ballot.Vote(context.id, attempt.epoch)));
            }
        });
    }

    private void countVotes(Phase.Electing electing) {
        Peers peers = group.peers;
        int needed = peers.votesNeeded();
        int votes = votesFor(context.id) + (electing.hasOwnVote() ? 1 : 0);
        int open = peers.count(peer -> peer.voteEpoch() < attempt.epoch && !peer.isDown());
        String tally =
                votes + " of " + peers.seats() + " votes in epoch " + attempt.epoch + ", of " + needed + " needed";
        String rival = peers.all().stream()
                .filter(peer -> peer.voteEpoch() >= attempt.epoch)
                .map(Peer::vote)
                .filter(id -> !id.equals(context.id) && !id.equals(Peer.NOBODY))
                .max(Comparator.comparingInt(this::votesFor))
                .orElse(null);
        boolean hopeless = votes + open < needed;
        if (votes >= needed) {
            group.failover.electionsWon++;
            announce(WARNING, "+elected-leader", attempt.from, tally);
            beginSelection();
        } else if (isForced()
                && rival == null
                && (hopeless || time.reached(electing.sinceMs() + COMMAND_ELECTION_MS))) {
            announce(WARNING, "+forced-leader", attempt.from, "it goes on as it was told to, with " + tally);
            beginSelection();
        } else if (hopeless || time.reached(electing.sinceMs() + group.electionTimeoutMs())) {
            if (rival != null && votesFor(rival) + open >= needed) {
                group.failover.deferTo(rival);
            }
            abort(
                    rival == null ? Operation.State.FAILED : Operation.State.CANCELLED,
                    "-failover-abort-not-elected",
                    tally);
        }
    }

    private int votesFor(String id) {
        return group.peers.count(
                peer -> peer.voteEpoch() == attempt.epoch && peer.vote().equals(id));
    }

    private void beginSelection() {
        context.crashAt(Context.CrashPoint.CRASH_AFTER_ELECTION);
        announce(WARNING, "+failover-state-select-slave", attempt.from, "");
        group.servers.all().forEach(Server::refresh);
        enter(new Phase.Selecting(time.now()), 0.3, "choosing a replica");
    }

    private void select() {
        Server primary = attempt.from;
        boolean planned = attempt.cause != Attempt.Cause.FAILURE;
        boolean awaitsReplica =
                group.servers.replicas().stream().anyMatch(server -> server.isReachable() && !server.isFresh());
        boolean awaitsPrimary = planned && !primary.isDown() && !primary.isFresh();
        if ((awaitsReplica && !time.reached(phase.sinceMs() + Math.min(MAX_SELECTION_MS, group.settings.downAfterMs())))
                || (awaitsPrimary && !time.reached(phase.sinceMs() + group.electionTimeoutMs()))) {
            return;
        }
        boolean handsOver = planned && group.isPrimaryServing();
        if (attempt.cause == Attempt.Cause.HANDOVER && !handsOver) {
            abort(Operation.State.FAILED, "-failover-abort-handover", "the primary is no longer serving");
            return;
        }
        Ranking ranking = handsOver ? Ranking.forHandover(group) : Ranking.forFailover(group);
        Server chosen = ranking.winner();
        attempt.choice = ranking.explanation();
        if (chosen == null && handsOver && !time.reached(phase.sinceMs() + catchUpMs())) {
            // A replica may be about to finish its sync.
            group.servers.all().forEach(server -> server.poll(MAX_SELECTION_MS / 10));
        } else if (chosen == null) {
            abort(Operation.State.FAILED, "-failover-abort-no-good-slave", ranking.explanation());
        } else {
            attempt.to = chosen.shown().toString();
            chosenRunId = Objects.requireNonNull(chosen.report()).runId();
            announce(WARNING, "+selected-slave", chosen, ranking.explanation());
            announce(NOTICE, "+failover-state-send-slaveof-noone", chosen, "");
            if (handsOver) {
                handOver(chosen);
            } else {
                promote(chosen, time.now());
            }
            announce(NOTICE, "+failover-state-wait-promotion", chosen, "");
        }
    }

    private void handOver(Server chosen) {
        Address listed = Objects.requireNonNull(Ranking.listedAs(chosen));
        enter(new Phase.HandingOver(time.now(), chosen), 0.5, "pausing writes until the replica has caught up");
        attempt.from.link.send(
                reply -> {
                    if (reply.isError() && !ended && phase instanceof Phase.HandingOver) {
                        onHandoverRefused(chosen, reply);
                    }
                },
                "FAILOVER",
                "TO",
                listed.host(),
                Integer.toString(listed.port()),
                "TIMEOUT",
                Long.toString(catchUpMs()));
        attempt.from.refresh();
    }

    /** A primary that lacks the command, or whose ACL is the one that Redis documents, is failed over as Redis would. */
    private void onHandoverRefused(Server chosen, Resp reply) {
        String error = Link.textOf(reply);
        String why = "the primary answered FAILOVER with " + Link.quote(reply);
        if (isForced() && (error.startsWith("NOPERM") || error.startsWith("ERR unknown command"))) {
            announce(WARNING, "-lossless-handover", attempt.from, why + ", so its last writes may be lost");
            promote(chosen, time.now());
        } else {
            abort(Operation.State.FAILED, "-failover-abort-handover", why);
        }
    }

    private void awaitHandover(Server chosen) {
        Report primary = attempt.from.report();
        if (isPromoted(chosen)) {
            attempt.lossless = true;
            // Clients first learn of the new primary, and are then cut off from the old.
            switchTo(chosen);
            chosen.link.tell("CONFIG", "REWRITE");
            attempt.from.reconfigure(chosen);
        } else if (primary != null && attempt.from.isFresh() && primary.isPrimary() && !primary.failingOver()) {
            abort(
                    Operation.State.FAILED,
                    "-failover-abort-handover",
                    "the replica did not catch up, or did not take over");
        } else if (chosen.isDown() || time.reached(phase.sinceMs() + catchUpMs() + group.settings.downAfterMs())) {
            attempt.from.link.tell("FAILOVER", "ABORT");
            abort(Operation.State.FAILED, "-failover-abort-slave-timeout", "the replica did not take over in time");
        } else {
            attempt.from.poll(10 * pollMs());
            chosen.poll(pollMs());
        }
    }

    private void promote(Server chosen, long sinceMs) {
        enter(new Phase.Promoting(sinceMs, chosen, time.now()), 0.5, "promoting the replica");
        Report report = chosen.report();
        if (report == null || !report.isPrimary()) {
            chosen.reconfigure(null);
        }
    }

    private void awaitPromotion(Phase.Promoting promoting) {
        Server chosen = promoting.chosen();
        if (isPromoted(chosen)) {
            switchTo(chosen);
        } else if (chosen.pulse.isSilentFor(group.settings.downAfterMs())
                || hasRestarted(chosen)
                || time.reached(phase.sinceMs() + group.settings.failoverTimeoutMs())) {
            abort(Operation.State.FAILED, "-failover-abort-slave-timeout", "the replica did not become a primary");
        } else if (group.ballot.epoch() > attempt.epoch && chosen.isFresh()) {
            cancel("there is an election in a later epoch");
        } else if (chosen.isFresh() && time.reached(promoting.orderedMs() + REORDER_MS)) {
            promote(chosen, promoting.sinceMs());
        } else {
            chosen.poll(pollMs());
        }
    }

    /** A node that has restarted since it was chosen may be a primary too, but of what data nobody knows. */
    private boolean isPromoted(Server chosen) {
        Report report = chosen.report();
        return report != null && report.isPrimary() && !hasRestarted(chosen);
    }

    private boolean hasRestarted(Server chosen) {
        return !Objects.requireNonNull(chosen.lastReport()).runId().equals(chosenRunId);
    }

    private void switchTo(Server chosen) {
        announce(WARNING, "+promoted-slave", chosen, "");
        announce(WARNING, "+failover-state-reconf-slaves", attempt.from, "");
        context.crashAt(Context.CrashPoint.CRASH_AFTER_PROMOTION);
        group.failover.onPromoted(time.since(attempt.sinceMs));
        enter(new Phase.Reconfiguring(time.now()), 0.7, "pointing the other nodes at the new primary");
        group.switchTo(chosen, attempt.epoch, "leader", attempt.reason() + "; " + attempt.choice);
    }

    private void reconfigure() {
        double share = group.reconciler.progress();
        if (share == 1) {
            // So that the last replica is announced too.
            group.reconciler.review(attempt.from);
            finish("");
        } else if (group.primary().isDown()) {
            finish("the new primary has gone down");
        } else if (time.reached(phase.sinceMs() + group.settings.failoverTimeoutMs())) {
            announce(WARNING, "+failover-end-for-timeout", group.primary(), "");
            group.reconciler.orderAll();
            finish("some replicas had not synced within failover-timeout");
        } else if (share != progress) {
            progress = share;
            attempt.record(Operation.State.RUNNING, 0.7 + 0.3 * share, "pointing the other nodes at the new primary");
        }
    }

    private void finish(String caveat) {
        announce(WARNING, "+failover-end", group.primary(), caveat);
        end(Operation.State.SUCCEEDED, 1, caveat.isEmpty() ? "done" : "done, but " + caveat);
    }

    private void abort(Operation.State state, String event, String why) {
        announce(WARNING, event, attempt.from, why);
        end(state, 0, why);
    }

    private void end(Operation.State state, double finalProgress, String step) {
        ended = true;
        attempt.record(state, finalProgress, step);
        group.servers
                .all()
                .forEach(server -> server.repointing.stage = server.repointing.stage == Repointing.Stage.DONE
                        ? Repointing.Stage.NONE
                        : server.repointing.stage);
        group.failover.onEnded(state);
    }

    private void enter(Phase next, double reached, String step) {
        phase = next;
        attempt.record(Operation.State.RUNNING, reached, step);
    }

    private long catchUpMs() {
        return Math.min(MAX_CATCH_UP_MS, group.settings.failoverTimeoutMs());
    }

    /** Often at first, when the answer is about to change. */
    private long pollMs() {
        return Math.max(MIN_POLL_MS, time.since(phase.sinceMs()) / 10);
    }

    private void announce(Effect.Level level, String type, Server about, String why) {
        group.announce(level, type, about.describe(), why);
    }
}
