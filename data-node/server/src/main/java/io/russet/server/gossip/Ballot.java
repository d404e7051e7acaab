package io.russet.server.gossip;

import io.russet.server.bus.Claim;
import io.russet.server.bus.Mark;
import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;
import java.util.HashMap;
import java.util.Map;

/** This node's votes: at most one in an epoch, and it leaves only once it is on disk. */
final class Ballot {
    long lastEpoch;

    private final Context context;
    private final VoteRule rule;

    /** For each primary that is to be replaced, the last vote. */
    private final Map<String, Vote> recent = new HashMap<>();

    private record Vote(Member candidate, long castMs) {}

    Ballot(Context context, VoteRule rule) {
        this.context = context;
        this.rule = rule;
    }

    void onRequest(Member candidate, Packet request) {
        if (!context.me().isVoter()) {
            return;
        }
        long epoch = request.claim().currentEpoch();
        Member primary = context.members.find(request.claim().primaryId());
        String objection = primary == null ? "its primary is unknown" : objection(candidate, primary, request);
        if (primary == null || !objection.isEmpty()) {
            context.say(
                    LogLevel.WARNING,
                    "Failover auth denied to " + candidate + " for epoch " + epoch + ": " + objection);
            return;
        }
        lastEpoch = epoch;
        recent.put(primary.id, new Vote(candidate, context.nowMs));
        context.store.changed();
        context.store.afterSave(failure -> {
            if (failure == null) {
                context.notice("Failover auth granted to " + candidate + " for epoch " + epoch);
                context.messenger.send(
                        candidate.outbound, context.messenger.ballotPacket(Packet.Type.VOTE, epoch, false));
            }
        });
    }

    private String objection(Member candidate, Member primary, Packet request) {
        Claim claim = request.claim();
        boolean failed = primary == context.me() ? context.comeback.isYielding() : primary.hasFailed();
        recent.values().removeIf(vote -> context.since(vote.castMs) >= 2 * context.timeoutMs());
        Vote earlier = recent.get(primary.id);
        if (claim.currentEpoch() < context.currentEpoch) {
            return "epoch " + context.currentEpoch + " has begun";
        } else if (!rule.allows(claim.currentEpoch(), lastEpoch)) {
            return "this node has voted in it already";
        } else if (!failed && !request.has(Mark.FORCED)) {
            return "its primary is up";
        } else if (earlier != null && earlier.candidate != candidate && !request.has(Mark.FORCED)) {
            return "this node has just voted for " + earlier.candidate + " to take the same place";
        }
        Member owner = context.claims.newerOwner(claim.slots(), claim.configEpoch());
        return owner == null ? "" : owner + " has some of the slots from a later epoch";
    }
}
