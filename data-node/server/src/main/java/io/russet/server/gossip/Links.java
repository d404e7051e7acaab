package io.russet.server.gossip;

import static java.util.Objects.requireNonNull;

import io.russet.server.bus.Packet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a link to every other node, and pings over it. */
final class Links {
    private static final long RECONNECT_MS = 100;
    private static final long MIN_HANDSHAKE_MS = 1000;
    private static final long MIN_STRANGER_MS = 10_000;
    private static final long EXTRA_PING_MS = 1000;
    private static final int EXTRA_PING_DRAWS = 5;

    private final Context context;
    private final Map<Long, Link> open = new LinkedHashMap<>();
    private long lastNumber;
    private long extraPingMs = Member.NEVER;

    Links(Context context) {
        this.context = context;
    }

    @Nullable
    Link find(long number) {
        return open.get(number);
    }

    Collection<Link> all() {
        return open.values();
    }

    /** Null if there are too many. */
    @Nullable
    Link accept(String remoteIp, String localIp) {
        if (open.size() >= 3 * Members.MAX) {
            return null;
        }
        Link link = add(true);
        link.connected = true;
        link.remoteIp = remoteIp;
        link.localIp = localIp;
        return link;
    }

    /** The member has spoken over the link, so any earlier one of its own is dead. */
    void attribute(Link link, Member member) {
        if (link.inbound && link.member == null) {
            close(member.inbound);
            link.member = member;
            member.inbound = link;
            member.needsMeeting = false;
        }
    }

    void onConnected(Link link, String remoteIp) {
        link.connected = true;
        link.remoteIp = remoteIp;
        ping(requireNonNull(link.member));
    }

    void close(@Nullable Link link) {
        if (link != null && open.containsKey(link.number)) {
            context.effects.add(new Effect.Close(link.number));
            onClosed(link);
        }
    }

    void onClosed(Link link) {
        open.remove(link.number);
        Member member = link.member;
        if (member != null && link.inbound) {
            member.inbound = null;
        } else if (member != null) {
            member.outbound = null;
            owe(member);
        }
    }

    void tick() {
        long patienceMs = Math.max(MIN_HANDSHAKE_MS, context.timeoutMs());
        List<Member> others = context.members.others();
        for (int i = others.size() - 1; i >= 0; i--) {
            Member member = others.get(i);
            if (member.inHandshake && context.since(member.knownSinceMs) > patienceMs) {
                context.notice("Nobody has answered at " + member.endpoint.ip() + " on the bus port "
                        + member.endpoint.busPort());
                context.members.remove(member);
            } else {
                attend(member);
            }
        }
        if (context.since(extraPingMs) >= EXTRA_PING_MS) {
            extraPingMs = context.nowMs;
            pingLongestUnheard();
            closeStrangers();
        }
    }

    void attend(Member member) {
        Link link = member.outbound;
        long halfMs = context.timeoutMs() / 2;
        if (link == null) {
            owe(member);
            connect(member);
        } else if (member.owedSinceMs != Member.NEVER) {
            // The fault may be the connection's alone. Packets that come over the other link do not excuse it.
            if (context.since(member.owedSinceMs) > halfMs && context.since(link.openedMs) > patienceMs(link)) {
                close(link);
            }
        } else {
            long intervalMs = context.settings.pingIntervalMs();
            if (context.since(member.pongMs) > (intervalMs > 0 ? intervalMs : halfMs)) {
                ping(member);
            }
        }
    }

    void ping(Member member) {
        if (member.isConnected()) {
            owe(member);
            context.messenger.sendNews(member, member.needsMeeting ? Packet.Type.MEET : Packet.Type.PING);
        }
    }

    /** Connecting takes several round trips, and perhaps a name server and a TLS handshake. */
    private long patienceMs(Link link) {
        return link.connected ? context.timeoutMs() : Math.max(MIN_HANDSHAKE_MS, context.timeoutMs() / 2);
    }

    /** Every other attempt goes by its name, in case that leads somewhere else by now. */
    private void connect(Member member) {
        boolean byName = !member.hostname.isEmpty() && (member.endpoint.ip().isEmpty() || member.attempts % 2 == 1);
        String host = byName ? member.hostname : member.endpoint.ip();
        if (host.isEmpty() || context.since(member.connectedMs) < RECONNECT_MS || !context.store.hasOwnId()) {
            return;
        }
        Link link = add(false);
        link.member = member;
        link.byName = byName;
        member.outbound = link;
        member.connectedMs = context.nowMs;
        member.attempts++;
        context.effects.add(new Effect.Connect(link.number, host, member.endpoint.busPort()));
    }

    /** However long the timeout, news then spreads at one ping a second. */
    private void pingLongestUnheard() {
        List<Member> others = context.members.others();
        Member chosen = null;
        for (int i = 0; i < EXTRA_PING_DRAWS && !others.isEmpty(); i++) {
            Member drawn = others.get(context.random().nextInt(others.size()));
            if (drawn.owedSinceMs == Member.NEVER && (chosen == null || drawn.pongMs < chosen.pongMs)) {
                chosen = drawn;
            }
        }
        if (chosen != null) {
            ping(chosen);
        }
    }

    private void closeStrangers() {
        long patienceMs = Math.max(MIN_STRANGER_MS, 2 * context.timeoutMs());
        open.values().stream()
                .filter(link -> link.member == null && context.since(link.openedMs) > patienceMs)
                .toList()
                .forEach(this::close);
    }

    private void owe(Member member) {
        member.owedSinceMs = member.owedSinceMs == Member.NEVER ? context.nowMs : member.owedSinceMs;
    }

    private Link add(boolean inbound) {
        Link link = new Link(++lastNumber, inbound, context.nowMs, context.surroundings.unixMs());
        open.put(link.number, link);
        return link;
    }
}
