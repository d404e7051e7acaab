package io.russet.server.gossip;

import io.russet.server.bus.Mark;
import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;
import java.util.HashSet;
import java.util.Set;

/** A replica's tries at being elected in its primary's place. The one with the most data stands first. */
final class Candidacy {
    /** For the news of the failure to reach the voters, and the offsets of the other replicas to reach this one. */
    private static final long DELAY_MS = 50;

    /** Redis's replicas stand within a second, and a better one must have that long. */
    private static final long RANK_MS = 1100;

    /** Between the replicas of shards that have failed together, as an epoch has only one winner. */
    private static final long SHARD_MS = 100;

    private static final long MIN_ROUND_MS = 500;

    /** A voter is bound to one candidate for two timeouts. After a split vote, a round must outlast that on all of them. */
    private static final int MAX_ROUND_TIMEOUTS = 4;

    private final Context context;
    private Phase phase = new Idle();
    private int rounds;
    private String saidObstacle = "";

    private sealed interface Phase {}

    private record Idle() implements Phase {}

    /** Its rank is added to the time, and may yet change. */
    private record Waiting(long fromMs) implements Phase {}

    private record Asking(long epoch, Set<Member> votes, long untilMs) implements Phase {}

    Candidacy(Context context) {
        this.context = context;
    }

    boolean isRunning() {
        return !(phase instanceof Idle);
    }

    void withdraw() {
        phase = new Idle();
        rounds = 0;
    }

    void review() {
        Member primary = context.me().primary;
        boolean ordered = context.handover.mayStand();
        if (primary == null || !primary.isVoter() || !(ordered || (primary.hasFailed() && mayStand(primary)))) {
            withdraw();
        } else if (phase instanceof Asking asking) {
            count(asking);
        } else if (phase instanceof Waiting waiting) {
            if (ordered || context.nowMs >= waiting.fromMs + RANK_MS * rank(primary)) {
                stand(ordered);
            }
        } else if (ordered) {
            stand(true);
        } else {
            context.messenger.announce(other -> other.primary == primary);
            phase = new Waiting(
                    context.nowMs + DELAY_MS + context.random().nextLong(DELAY_MS) + SHARD_MS * failedBefore(primary));
        }
    }

    void onVote(Member voter, long epoch) {
        if (phase instanceof Asking asking && asking.epoch == epoch && voter.isVoter()) {
            asking.votes.add(voter);
        }
    }

    /** A primary that yields has compared the offsets itself, so the age of the data does not matter. */
    private boolean mayStand(Member primary) {
        String obstacle = "";
        boolean invited = primary.has(Mark.YIELDING)
                && (context.data.offset() > primary.offset || (primary.offset == 0 && context.data.isUndated()));
        if (context.settings.noFailover()) {
            obstacle = "cluster-replica-no-failover is set";
        } else if (context.data.state().loading() || context.data.state().leaving()) {
            obstacle = "this node is loading or stopping";
        } else if (!invited && !context.data.isRecent()) {
            obstacle =
                    "its data is older than cluster-replica-validity-factor allows. CLUSTER FAILOVER FORCE overrides that";
        }
        if (!obstacle.isEmpty() && !obstacle.equals(saidObstacle)) {
            context.say(LogLevel.WARNING, "Currently unable to failover: " + obstacle);
        }
        saidObstacle = obstacle;
        return obstacle.isEmpty();
    }

    /** Among equals Russet's go by id, and before Redis's, which wait longer anyway. */
    private long rank(Member primary) {
        Member me = context.me();
        long offset = context.data.offset();
        return primary.replicas.stream()
                .filter(other -> other != me && other.isUp() && !other.noFailover)
                .filter(other -> other.offset > offset
                        || (other.offset == offset && other.has(Mark.SYNCED) && other.id.compareTo(me.id) < 0))
                .count();
    }

    private long failedBefore(Member primary) {
        return context.members.others().stream()
                .filter(other -> other.isVoter()
                        && !other.isUp()
                        && !other.replicas.isEmpty()
                        && other.id.compareTo(primary.id) < 0)
                .count();
    }

    /** Each round lasts twice as long as the last, so a slow network or disk is waited for in the end. */
    private void stand(boolean ordered) {
        long epoch = context.nextEpoch();
        long lengthMs = Math.min(
                MAX_ROUND_TIMEOUTS * Math.max(MIN_ROUND_MS, context.timeoutMs()),
                MIN_ROUND_MS << Math.min(rounds++, Integer.SIZE));
        Asking asking = new Asking(epoch, new HashSet<>(), context.nowMs + lengthMs);
        phase = asking;
        context.notice("Starting a failover election for epoch " + epoch + ", at offset " + context.data.offset());
        context.store.afterSave(failure -> {
            if (failure == null && phase.equals(asking)) {
                context.messenger.broadcast(
                        context.messenger.ballotPacket(Packet.Type.VOTE_REQUEST, epoch, ordered), other -> true);
            }
        });
    }

    private void count(Asking asking) {
        if (asking.votes.size() >= context.standing.majority()) {
            context.notice("Failover election won with " + asking.votes.size() + " votes in epoch " + asking.epoch
                    + ": I'm the new master");
            context.claims.succeed(asking.epoch);
        } else if (context.nowMs >= asking.untilMs) {
            context.notice("The election in epoch " + asking.epoch + " has ended with " + asking.votes.size()
                    + " of the " + context.standing.majority() + " votes needed");
            phase = new Waiting(context.nowMs + context.random().nextLong(MIN_ROUND_MS));
        }
    }
}
