package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.sentinel.model.Report;
import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.Operation;
import io.russet.sentinel.view.Refusal;
import org.jspecify.annotations.Nullable;

/** Decides when this Sentinel tries to lead a failover, and keeps count. A {@link Lead} carries out each try. */
final class Failover {
    private static final long MIN_RETRY_MS = 100;
    private static final int MAX_DOUBLINGS = 16;

    private final Group group;
    private final Context context;
    private @Nullable Lead lead;
    private long retryMs = Time.NEVER;
    private int failuresInARow;
    private long wantedSinceMs = Time.NEVER;
    private String saidObstacle = "";
    private String rival = Peer.NOBODY;
    private long rivalSinceMs = Time.NEVER;

    long elections;
    long electionsWon;
    private long failovers;
    private long failedFailovers;
    private long totalMs;
    private long lastMs;
    private long switches;

    Failover(Group group) {
        this.group = group;
        context = group.context;
    }

    @Nullable
    Lead lead() {
        return lead;
    }

    /** Whether it has begun a failover that has no new primary yet. */
    boolean isDeciding() {
        return lead != null && lead.former() == null;
    }

    /** Whether another Sentinel is likely to be leading, and is given time to. One that has died is not. */
    boolean isDeferring() {
        Peer leader = group.peers.find(rival);
        return (leader == null || !leader.isDown()) && !context.time.reached(rivalSinceMs + group.electionTimeoutMs());
    }

    void deferTo(String id) {
        rival = id;
        rivalSinceMs = context.time.now();
    }

    GroupView.Counts counts() {
        return new GroupView.Counts(elections, electionsWon, failovers, failedFailovers, totalMs, lastMs, switches);
    }

    /** Whom an operator's request would promote. Throws a {@link Refusal}. */
    Ranking plan(Attempt.Cause cause) {
        if (lead != null) {
            throw new Refusal(Refusal.Kind.IN_PROGRESS, "Failover already in progress");
        }
        boolean handsOver = group.isPrimaryServing();
        if (!handsOver && cause == Attempt.Cause.HANDOVER) {
            throw new Refusal(Refusal.Kind.PRIMARY_UNREACHABLE, "The primary is not serving, so it cannot hand over");
        }
        Ranking ranking = cause == Attempt.Cause.HANDOVER ? Ranking.forHandover(group) : Ranking.forFailover(group);
        if (ranking.winner() == null) {
            throw new Refusal(Refusal.Kind.NO_GOOD_REPLICA, "No suitable replica to promote: " + ranking.explanation());
        }
        return ranking;
    }

    Operation begin(Attempt.Cause cause, String reason) {
        Attempt attempt = new Attempt(group, cause, reason);
        lead = new Lead(group, attempt);
        return attempt.record(Operation.State.PENDING, 0, "waiting to stand for election");
    }

    void review() {
        if (lead == null) {
            consider();
        }
        if (lead != null) {
            lead.review();
        }
    }

    void onPromoted(long durationMs) {
        failovers++;
        totalMs += durationMs;
        lastMs = durationMs;
    }

    /** The lead has ended. After a failure the next waits, by chance for longer or shorter, so that rivals get out of step. */
    void onEnded(Operation.State state) {
        lead = null;
        if (state != Operation.State.SUCCEEDED) {
            failedFailovers += state == Operation.State.FAILED ? 1 : 0;
            long spanMs = Math.min(
                    MIN_RETRY_MS << Math.min(failuresInARow++, MAX_DOUBLINGS),
                    Math.max(MIN_RETRY_MS, group.electionTimeoutMs()));
            retryMs =
                    context.time.now() + spanMs + context.surroundings.random().nextLong(2 * spanMs);
        }
        context.time.wakeAt(context.time.now());
    }

    void cancel(String why) {
        if (lead != null) {
            lead.cancel(why);
        }
    }

    void onSwitch() {
        switches++;
        retryMs = Time.NEVER;
        failuresInARow = 0;
        wantedSinceMs = Time.NEVER;
        // A vote in a later epoch still stands.
        rivalSinceMs = group.ballot.epoch() > group.configEpoch() ? rivalSinceMs : Time.NEVER;
    }

    private void consider() {
        Report report = group.primary().report();
        boolean failed = group.isObjectivelyDown();
        boolean leaving =
                report != null && report.supervision().leaving() && !report.failingOver() && group.isPrimaryServing();
        if ((!failed && !leaving) || context.tilt.isOn()) {
            wantedSinceMs = Time.NEVER;
            saidObstacle = "";
            failuresInARow = 0;
            return;
        }
        wantedSinceMs = wantedSinceMs == Time.NEVER ? context.time.now() : wantedSinceMs;
        if (!group.ballot.isSeated()
                || isDeferring()
                || !context.time.reached(Math.max(retryMs, wantedSinceMs + group.peers.turnMs()))) {
            return;
        }
        // It stands only if it could finish, as it would otherwise use up epochs, and its voters wait for nothing.
        Ranking ranking = failed ? Ranking.forFailover(group) : Ranking.forHandover(group);
        Peers peers = group.peers;
        if (ranking.winner() == null) {
            holdBack("-failover-abort-no-good-slave", ranking.explanation());
        } else if (peers.usable() < peers.votesNeeded()) {
            holdBack(
                    "-failover-abort-not-elected",
                    "only " + peers.usable() + " Sentinels answer, and " + peers.votesNeeded() + " votes are needed");
        } else {
            begin(
                    failed ? Attempt.Cause.FAILURE : Attempt.Cause.HANDOVER,
                    failed ? group.downVerdict() : "the primary is shutting down");
        }
    }

    private void holdBack(String event, String why) {
        if (!event.equals(saidObstacle)) {
            saidObstacle = event;
            group.announce(WARNING, event, group.primary().describe(), why);
        }
    }
}
