package io.russet.server.gossip;

import io.russet.server.bus.Mark;
import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Suspects a node that is silent for the timeout, and declares it failed once a majority of the voters do. */
final class Failures {
    /** For so many timeouts a report counts, and a failed voter is left for its replicas to replace. */
    private static final int MEMORY = 2;

    private final Context context;
    private final Set<Member> suspects = new LinkedHashSet<>();

    Failures(Context context) {
        this.context = context;
    }

    Set<Member> suspects() {
        return suspects;
    }

    void tick() {
        suspects.removeIf(member -> context.members.find(member.id) != member);
        for (Member member : context.members.others()) {
            if (member.isUp() && !member.inHandshake && isSilent(member)) {
                suspect(member);
            }
        }
    }

    /** After a stall of its own, this node cannot tell others' silence from its deafness. */
    void forgiveAll() {
        for (Member member : context.members.others()) {
            member.owedSinceMs = member.owedSinceMs == Member.NEVER ? Member.NEVER : context.nowMs;
        }
    }

    void onPong(Member member) {
        member.pongMs = context.nowMs;
        member.owedSinceMs = Member.NEVER;
        member.attempts = 0;
        boolean awaitsSuccessor = member.isVoter()
                && (member.has(Mark.YIELDING) || context.since(member.failedMs) <= MEMORY * context.timeoutMs());
        if (member.hasFailed() && !awaitsSuccessor) {
            context.notice("Clear FAIL state for node " + member + ": it is reachable again");
        }
        if (!member.hasFailed() || !awaitsSuccessor) {
            setHealth(member, Member.Health.UP);
        }
    }

    void onReport(Member reporter, Member subject, boolean silent) {
        if (!silent) {
            subject.reports.remove(reporter);
        } else if (!reporter.isReplica) {
            if (subject.reports.put(reporter, context.nowMs) == null) {
                context.say(LogLevel.VERBOSE, "Node " + reporter + " reported node " + subject + " as not reachable");
            }
            conclude(subject);
        }
    }

    void onFailure(Member sender, @Nullable Member subject) {
        if (subject != null && subject != context.me() && !subject.hasFailed()) {
            context.notice("FAIL message received from " + sender + " about " + subject);
            setHealth(subject, Member.Health.FAILED);
        }
    }

    int countReports(Member subject) {
        subject.reports.values().removeIf(reportedMs -> context.since(reportedMs) > MEMORY * context.timeoutMs());
        return subject.reports.size();
    }

    private boolean isSilent(Member member) {
        return member.owedSinceMs != Member.NEVER
                && context.since(Math.max(member.owedSinceMs, member.heardMs)) > context.timeoutMs();
    }

    /**
     * Gossip would take up to half a timeout to gather a majority. So a voter tells those who gather it at once: the silent node's
     * replicas, which are waiting for that, and one voter for the case that it has none. Its replicas compare their offsets meanwhile.
     */
    private void suspect(Member member) {
        context.say(LogLevel.VERBOSE, "Node " + member + " is possibly failing");
        setHealth(member, Member.Health.SUSPECTED);
        Member me = context.me();
        if (me.isVoter() || me.primary == member) {
            Member gatherer = context.members
                    .all()
                    .filter(other -> other.isVoter() && other.isUp())
                    .min(Comparator.comparing(other -> other.id))
                    .orElse(null);
            context.messenger.announce(other -> other.primary == member || other == gatherer);
        }
        conclude(member);
    }

    private void conclude(Member subject) {
        int majority = context.standing.majority();
        if (subject.health != Member.Health.SUSPECTED || countReports(subject) + 1 < majority) {
            return;
        }
        long agreeing =
                subject.reports.keySet().stream().filter(Member::isVoter).count()
                        + (context.me().isVoter() ? 1 : 0);
        if (agreeing >= majority) {
            context.notice("Marking node " + subject + " as failing (quorum reached)");
            setHealth(subject, Member.Health.FAILED);
            context.messenger.broadcast(
                    context.messenger.packet(Packet.Type.FAIL, new Packet.Failure(subject.id)), other -> true);
        }
    }

    private void setHealth(Member member, Member.Health health) {
        if (member.health == health) {
            return;
        }
        if (member.hasFailed() || health == Member.Health.FAILED) {
            member.failedMs = context.nowMs;
            context.changed();
        }
        member.health = health;
        if (health == Member.Health.SUSPECTED) {
            suspects.add(member);
        } else {
            suspects.remove(member);
        }
        context.standing.reconsider();
    }
}
