package io.russet.server.gossip;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Moves a spare replica to a primary that has lost all of its own. All replicas apply the same rule, so only one moves. */
final class Migration {
    /** A failover leaves its winner without replicas for a moment. */
    private static final long DELAY_MS = 5000;

    private static final long PERIOD_MS = 500;

    private final Context context;
    private long reviewedMs = Member.NEVER;

    Migration(Context context) {
        this.context = context;
    }

    void tick() {
        Member me = context.me();
        if (me.primary == null || context.since(reviewedMs) < PERIOD_MS) {
            return;
        }
        reviewedMs = context.nowMs;
        Member orphan = findOrphan();
        if (orphan != null && context.settings.allowsMigration() && context.standing.isServing() && findSpare() == me) {
            context.claims.follow(orphan, "that has been left without replicas");
        }
    }

    private @Nullable Member findOrphan() {
        Member found = null;
        for (Member member : context.members.others()) {
            if (!member.isVoter()
                    || member.hasFailed()
                    || !member.wantsReplicas
                    || working(member).findAny().isPresent()) {
                member.orphanedSinceMs = Member.NEVER;
            } else if (member.orphanedSinceMs == Member.NEVER) {
                member.orphanedSinceMs = context.nowMs;
            } else if (found == null && context.since(member.orphanedSinceMs) > DELAY_MS) {
                found = member;
            }
        }
        return found;
    }

    /** The lowest id among the replicas of the primaries that have the most. */
    private @Nullable Member findSpare() {
        List<Member> primaries = context.members.others().stream()
                .filter(member -> !member.isReplica && !member.hasFailed())
                .toList();
        long most = primaries.stream()
                .mapToLong(primary -> working(primary).count())
                .max()
                .orElse(0);
        if (most < 2 || most <= context.settings.migrationBarrier()) {
            return null;
        }
        return primaries.stream()
                .filter(primary -> working(primary).count() == most)
                .flatMap(Migration::working)
                .min(Comparator.comparing(replica -> replica.id))
                .orElse(null);
    }

    private static Stream<Member> working(Member primary) {
        return primary.replicas.stream().filter(replica -> !replica.hasFailed());
    }
}
