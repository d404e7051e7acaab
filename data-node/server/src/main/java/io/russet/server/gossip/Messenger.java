package io.russet.server.gossip;

import io.russet.server.bus.Claim;
import io.russet.server.bus.Mark;
import io.russet.server.bus.NodeFlag;
import io.russet.server.bus.Packet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes and counts packets. They state the claim that is on disk, so no epoch is announced and then forgotten, and no heartbeat waits for a disk. */
final class Messenger {
    final long[] sent = new long[Packet.Type.values().length];
    final long[] received = new long[sent.length];

    private final Context context;

    Messenger(Context context) {
        this.context = context;
    }

    /** Like all that is sent, it is lost if the link is down. */
    void send(Member to, Packet.Type type, Packet.Body body) {
        send(to.outbound, packet(type, body));
    }

    void broadcast(Packet packet, Predicate<Member> audience) {
        for (Member member : context.members.others()) {
            if (!member.inHandshake && audience.test(member)) {
                send(member.outbound, packet);
            }
        }
    }

    void sendNews(Member to, Packet.Type type) {
        if (to.isConnected()) {
            sendNews(to.outbound, type, context.rumours.choose(to), to.knowsExtensions);
        }
    }

    void sendNews(@Nullable Link link, Packet.Type type, List<Packet.Rumour> rumours, boolean withExtensions) {
        Member me = context.me();
        Packet.News news = withExtensions
                ? new Packet.News(rumours, me.hostname, me.name, me.shardId, context.members.forgottenSeconds())
                : new Packet.News(rumours, me.hostname, "", "", Map.of());
        send(link, packet(type, news));
    }

    /** A pong that nobody has asked for. */
    void announce(Predicate<Member> audience) {
        for (Member member : context.members.others()) {
            if (!member.inHandshake && audience.test(member)) {
                sendNews(member, Packet.Type.PONG);
            }
        }
    }

    Packet packet(Packet.Type type, Packet.Body body) {
        return packet(type, context.store.claim(), 0, body);
    }

    /** A vote, and a request for one, say which election they belong to by their epoch alone. */
    Packet ballotPacket(Packet.Type type, long epoch, boolean forced) {
        return packet(type, context.store.claim().inEpoch(epoch), Mark.FORCED.when(forced), new Packet.Empty());
    }

    void send(@Nullable Link link, Packet packet) {
        if (link != null && link.connected) {
            sent[packet.type().code()]++;
            context.effects.add(new Effect.Send(link.number, packet));
        }
    }

    private Packet packet(Packet.Type type, Claim claim, int marks, Packet.Body body) {
        int flags = NodeFlag.MYSELF.when(true)
                | NodeFlag.PRIMARY.when(claim.primaryId() == null)
                | NodeFlag.REPLICA.when(claim.primaryId() != null)
                | NodeFlag.NO_FAILOVER.when(context.settings.noFailover());
        int state = context.data.marks()
                | Mark.CLUSTER_DOWN.when(!context.standing.isServing())
                | Mark.BUSY.when(context.data.isBusy())
                | Mark.PAUSED.when(context.handover.hasPaused())
                | Mark.YIELDING.when(context.comeback.isYielding());
        Settings settings = context.settings;
        return new Packet(
                type,
                claim,
                settings.announced(),
                flags,
                marks | state,
                context.data.offset(),
                settings.deployment(),
                body);
    }
}
