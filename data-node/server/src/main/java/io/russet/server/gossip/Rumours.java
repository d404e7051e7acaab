package io.russet.server.gossip;

import io.russet.server.bus.NodeFlag;
import io.russet.server.bus.Packet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What nodes tell each other of third ones: that they exist, where they are, and whether they answer. */
final class Rumours {
    private static final int LEAST = 3;

    /** With a tenth of the nodes in each packet, every node is heard of several times within the timeout. */
    private static final int SHARE = 10;

    private final Context context;

    /** Those that this node has just met. */
    private final Set<Member> newcomers = new LinkedHashSet<>();

    Rumours(Context context) {
        this.context = context;
    }

    /** Samples alone would take many rounds to tell everyone of a new node, so all are told at the next tick. */
    void introduce(Member newcomer) {
        newcomer.needsIntroductions = true;
        newcomers.add(newcomer);
    }

    void tick() {
        if (!newcomers.isEmpty()) {
            context.messenger.announce(other -> true);
            newcomers.clear();
        }
    }

    /** For a node that is joining. */
    List<Packet.Rumour> ofAll() {
        return describe(context.members.others().stream()
                .filter(Member::isConnected)
                .filter(other -> !other.inHandshake)
                .toList());
    }

    /** All that are suspected or new, and a sample of the rest. */
    List<Packet.Rumour> choose(@Nullable Member listener) {
        List<Member> others = context.members.others();
        int wanted = Math.max(LEAST, others.size() / SHARE);
        Set<Member> chosen = new LinkedHashSet<>();
        for (int draws = others.isEmpty() ? 0 : 3 * wanted; draws > 0 && chosen.size() < wanted; draws--) {
            Member drawn = others.get(context.random().nextInt(others.size()));
            // One that is gone and has no slots is of no use to anybody.
            if (!drawn.inHandshake && drawn != listener && (drawn.isConnected() || drawn.isVoter() || !drawn.isUp())) {
                chosen.add(drawn);
            }
        }
        chosen.addAll(context.failures.suspects());
        chosen.addAll(newcomers);
        return describe(chosen);
    }

    private List<Packet.Rumour> describe(Collection<Member> chosen) {
        List<Packet.Rumour> rumours = new ArrayList<>(chosen.size());
        for (Member member : chosen) {
            rumours.add(new Packet.Rumour(
                    member.id,
                    member.endpoint,
                    member.flags(),
                    context.unixMs(member.owedSinceMs) / 1000,
                    context.unixMs(member.pongMs) / 1000));
        }
        return rumours;
    }

    void hear(Member sender, List<Packet.Rumour> rumours) {
        for (Packet.Rumour rumour : rumours) {
            Member subject = context.members.find(rumour.id());
            boolean silent = NodeFlag.SUSPECTED.isIn(rumour.flags()) || NodeFlag.FAILED.isIn(rumour.flags());
            boolean located = !NodeFlag.NO_ADDRESS.isIn(rumour.flags())
                    && !rumour.endpoint().ip().isEmpty();
            if (subject == null) {
                if (located) {
                    learn(rumour);
                }
            } else if (subject != context.me()) {
                context.failures.onReport(sender, subject, silent);
                if (!silent && located) {
                    onGoodNews(subject, rumour);
                }
            }
        }
    }

    private void learn(Packet.Rumour rumour) {
        if (!context.members.isFull() && !context.members.isForgotten(rumour.id())) {
            Member member = context.members.add(rumour.id(), rumour.endpoint());
            member.isReplica = NodeFlag.REPLICA.isIn(rumour.flags());
            context.links.attend(member);
        }
    }

    private void onGoodNews(Member subject, Packet.Rumour rumour) {
        if (!subject.isUp() || subject.endpoint.ip().isEmpty()) {
            // The sender reaches it and this node does not, unless the sender is about to suspect it too.
            if (!subject.endpoint.equals(rumour.endpoint())
                    && rumour.pingSeconds() == 0
                    && subject.owedSinceMs != Member.NEVER) {
                context.members.move(subject, rumour.endpoint());
                context.links.close(subject.outbound);
            }
        } else if (subject.owedSinceMs == Member.NEVER
                && subject.reports.isEmpty()
                && subject.head() != context.me().head()) {
            // Another's pong saves this node a ping. Within its shard it needs their offsets, and so pings anyway.
            long ageMs = context.surroundings.unixMs() - rumour.pongSeconds() * 1000;
            if (ageMs >= 0) {
                subject.pongMs = Math.max(subject.pongMs, context.nowMs - ageMs);
            }
        }
    }
}
