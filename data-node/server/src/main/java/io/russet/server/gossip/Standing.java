package io.russet.server.gossip;

import io.russet.protocol.bytes.HashSlot;
import io.russet.server.config.LogLevel;
import java.util.List;

/** Whether this node may serve: it reaches a majority of the voters, every slot has a living owner, and it cannot have been replaced unawares. */
final class Standing {
    private static final long MIN_REJOIN_MS = 500;
    private static final long MAX_REJOIN_MS = 5000;

    private final Context context;
    private boolean outdated = true;
    private int voters;
    private boolean hasMajority;
    private boolean covered;
    private boolean serving;
    private long cutOffMs = Member.NEVER;

    Standing(Context context) {
        this.context = context;
    }

    boolean isServing() {
        return serving;
    }

    int voters() {
        count();
        return voters;
    }

    int majority() {
        return voters() / 2 + 1;
    }

    boolean hasMajority() {
        count();
        return hasMajority;
    }

    /** Whether this primary may have been replaced, and has not had the time to hear of it. */
    boolean isInDoubt() {
        long rejoinMs = Math.min(MAX_REJOIN_MS, Math.max(MIN_REJOIN_MS, context.timeoutMs()));
        return context.me().isVoter() && (!context.comeback.isOver() || context.since(cutOffMs) < rejoinMs);
    }

    /** A slot's owner or a node's health has changed. */
    void reconsider() {
        outdated = true;
    }

    /** The others may have heard nothing from this node for a timeout. */
    void onStall() {
        if (!context.me().replicas.isEmpty()) {
            cutOffMs = context.nowMs;
        }
    }

    void review() {
        if (!hasMajority() && voters > 0) {
            cutOffMs = context.nowMs;
        }
        boolean serves = hasMajority && (covered || !context.settings.needsFullCoverage()) && !isInDoubt();
        if (serves != serving) {
            serving = serves;
            context.version++;
            context.say(
                    serves ? LogLevel.NOTICE : LogLevel.WARNING,
                    "Cluster state changed: " + (serves ? "ok" : "fail, as " + fault()));
        }
    }

    private String fault() {
        if (!hasMajority) {
            return "this node does not reach a majority of the primaries";
        }
        return isInDoubt()
                ? "this node has been out of touch, and may have been replaced"
                : "some slots are not served";
    }

    private void count() {
        if (!outdated) {
            return;
        }
        outdated = false;
        List<Member> owners = context.members.all().filter(Member::isVoter).toList();
        voters = owners.size();
        hasMajority = owners.stream().filter(Member::isUp).count() > voters / 2;
        covered = owners.stream()
                        .filter(owner -> !owner.hasFailed())
                        .mapToInt(owner -> owner.slots.size())
                        .sum()
                == HashSlot.COUNT;
    }
}
