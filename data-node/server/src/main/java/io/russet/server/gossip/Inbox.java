package io.russet.server.gossip;

import static java.util.Objects.requireNonNull;

import io.russet.server.bus.Claim;
import io.russet.server.bus.Endpoint;
import io.russet.server.bus.Mark;
import io.russet.server.bus.NodeFlag;
import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds out whom a packet is from, and passes each fact in it to the part that acts on it. */
final class Inbox {
    private static final long STRANGER_WARNING_MS = 60_000;
    private static final long MAX_EPOCH_LEAP = 1 << 20;

    /** The type of packets that a test has asked to be dropped, or -1. */
    int droppedType = -1;

    private final Context context;
    private boolean knowsOwnIp;
    private long warnedMs = Member.NEVER;

    Inbox(Context context) {
        this.context = context;
    }

    void onPacket(Link link, Packet packet) {
        context.messenger.received[packet.type().code()]++;
        if (packet.type().code() == droppedType) {
            return;
        }
        if (context.settings.deployment() != 0 && packet.deployment() != context.settings.deployment()) {
            turnAway(link);
            return;
        }
        if (!hasCredibleEpochs(packet)) {
            context.say(
                    LogLevel.WARNING,
                    "Closing a link with " + link.remoteIp + ", which has named an epoch that no cluster reaches");
            context.links.close(link);
            return;
        }
        Member sender = link.inbound ? identifyCaller(link, packet) : identifyCallee(link, packet);
        if (sender != null) {
            sender.heardMs = context.nowMs;
            sender.marks = packet.marks();
            sender.offset = packet.offset();
            context.noteEpoch(
                    Math.max(packet.claim().currentEpoch(), packet.claim().configEpoch()));
            context.data.onPacket(sender, packet);
            context.handover.onPacket(sender, packet);
            act(link, sender, packet);
        }
        if (packet.body() instanceof Packet.News news
                && packet.type() != Packet.Type.PONG
                && context.links.find(link.number) != null) {
            boolean joins = sender == null ? packet.type() == Packet.Type.MEET : sender.needsIntroductions;
            List<Packet.Rumour> rumours = joins ? context.rumours.ofAll() : context.rumours.choose(sender);
            context.messenger.sendNews(link, Packet.Type.PONG, rumours, knowsExtensions(packet, news));
            if (sender != null) {
                sender.needsIntroductions = false;
            }
        }
    }

    /** One that leapt to the end of the range would leave no room for another election. */
    private boolean hasCredibleEpochs(Packet packet) {
        long latest = Math.max(packet.claim().currentEpoch(), packet.claim().configEpoch());
        if (packet.body() instanceof Packet.Update update) {
            latest = Math.max(latest, update.configEpoch());
        }
        return latest <= Math.max(Claim.MAX_EPOCH / 2, context.currentEpoch) + MAX_EPOCH_LEAP;
    }

    private void act(Link link, Member sender, Packet packet) {
        if (packet.body() instanceof Packet.News news) {
            onNews(link, sender, packet, news);
        } else if (packet.body() instanceof Packet.Failure failure) {
            context.failures.onFailure(sender, context.members.find(failure.id()));
        } else if (packet.body() instanceof Packet.Update update) {
            context.claims.onUpdate(update);
        } else if (packet.body() instanceof Packet.Message message) {
            context.effects.add(new Effect.Deliver(message, packet.type() == Packet.Type.PUBLISH_TO_SHARD));
        } else if (packet.type() == Packet.Type.VOTE_REQUEST) {
            context.ballot.onRequest(sender, packet);
        } else if (packet.type() == Packet.Type.VOTE) {
            context.candidacy.onVote(sender, packet.claim().currentEpoch());
        } else if (packet.type() == Packet.Type.HANDOVER) {
            context.handover.onRequest(sender);
        }
    }

    private void onNews(Link link, Member sender, Packet packet, Packet.News news) {
        sender.knowsExtensions = knowsExtensions(packet, news);
        boolean noFailover = NodeFlag.NO_FAILOVER.isIn(packet.flags());
        String name = news.shardId().isEmpty() ? sender.name : news.name();
        if (noFailover != sender.noFailover || !news.hostname().equals(sender.hostname) || !name.equals(sender.name)) {
            sender.noFailover = noFailover;
            sender.hostname = news.hostname();
            sender.name = name;
            context.changed();
        }
        if (!news.shardId().isEmpty() && packet.claim().primaryId() == null) {
            Member former = sender.primary;
            if (former != null
                    && !former.knowsExtensions
                    && !packet.claim().slots().isEmpty()) {
                // Redis 7.0 names no shard, so each node has made one up for it.
                context.members.setShard(former, news.shardId());
            }
            context.members.setShard(sender, news.shardId());
        }
        context.claims.onClaim(sender, packet.claim());
        if (!link.inbound && packet.type() == Packet.Type.PONG) {
            link.answered = true;
            context.failures.onPong(sender);
        }
        news.forgotten().forEach((id, seconds) -> {
            Member member = context.members.find(id);
            if (member != null && member != sender && member != context.me() && member != context.me().primary) {
                context.members.forget(member, seconds);
            }
        });
        context.rumours.hear(sender, news.rumours());
    }

    /** A stranger is answered, but joins only by a meet. */
    private @Nullable Member identifyCaller(Link link, Packet packet) {
        Member sender = context.members.find(packet.claim().id());
        if (sender == context.me() || (link.member != null && link.member != sender)) {
            return null;
        }
        boolean meets = packet.type() == Packet.Type.MEET;
        if (meets
                || (packet.type() == Packet.Type.PING
                        && (context.me().endpoint.ip().isEmpty() || (sender != null && !knowsOwnIp)))) {
            learnOwnIp(link);
        }
        if (sender == null && meets) {
            context.members.beginHandshake(endpointOf(link, packet), false);
        } else if (sender != null) {
            context.links.attribute(link, sender);
            if (packet.type() == Packet.Type.PING) {
                relocate(sender, endpointOf(link, packet));
            }
        }
        return sender;
    }

    /** Another node than the one that was called may answer: by a meet, or as addresses have been handed out anew. */
    private @Nullable Member identifyCallee(Link link, Packet packet) {
        Member called = requireNonNull(link.member);
        Member sender = context.members.find(packet.claim().id());
        if (sender == called) {
            if (link.byName) {
                context.members.move(called, endpointOf(link, packet));
            }
            return called;
        }
        if (called.inHandshake && sender == null) {
            return completeHandshake(link, called, packet);
        }
        if (called.inHandshake) {
            context.members.remove(called);
        } else {
            context.links.close(link);
            if (!link.byName) {
                context.members.move(called, called.endpoint.at(""));
            }
        }
        if (sender != null && sender != context.me() && sender.owedSinceMs != Member.NEVER) {
            relocate(sender, endpointOf(link, packet));
        }
        return null;
    }

    private Member completeHandshake(Link link, Member placeholder, Packet packet) {
        placeholder.outbound = null;
        context.members.remove(placeholder);
        Member member = context.members.add(packet.claim().id(), endpointOf(link, packet));
        member.needsMeeting = placeholder.needsMeeting;
        member.outbound = link;
        link.member = member;
        context.rumours.introduce(member);
        context.notice("Met the node " + member.id + " at " + member.endpoint.ip());
        return member;
    }

    private void relocate(Member member, Endpoint endpoint) {
        if (!member.endpoint.equals(endpoint)) {
            context.members.move(member, endpoint);
            context.links.close(member.outbound);
            member.attempts = 0;
        }
    }

    /** After a restart it may have another than its file has. */
    private void learnOwnIp(Link link) {
        knowsOwnIp = true;
        if (context.settings.announced().ip().isEmpty()) {
            context.members.move(context.me(), context.me().endpoint.at(link.localIp));
        }
    }

    private void turnAway(Link link) {
        if (context.since(warnedMs) >= STRANGER_WARNING_MS) {
            warnedMs = context.nowMs;
            context.say(
                    LogLevel.WARNING,
                    "Ignoring the node at " + link.remoteIp + ", which has another deployment-id or none");
        }
        context.links.close(link);
    }

    private static Endpoint endpointOf(Link link, Packet packet) {
        return packet.endpoint().ip().isEmpty() ? packet.endpoint().at(link.remoteIp) : packet.endpoint();
    }

    private static boolean knowsExtensions(Packet packet, Packet.News news) {
        return packet.has(Mark.RUSSET) || !news.shardId().isEmpty();
    }
}
