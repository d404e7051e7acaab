package io.russet.server.gossip;

import static java.util.Objects.requireNonNull;

import io.russet.protocol.bytes.HashSlot;
import io.russet.server.bus.Endpoint;
import io.russet.server.bus.Mark;
import io.russet.server.bus.NodeFlag;
import io.russet.server.bus.Packet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The state as values, for the file and for other threads; and back from the file. */
final class Views {
    private Views() {}

    static void restore(Context context, NodesFile file) {
        Members members = context.members;
        NodeLine own = file.nodes().stream()
                .filter(line -> line.is(NodeFlag.MYSELF))
                .findFirst()
                .orElse(null);
        members.becomeNew(
                own == null ? context.newId() : own.id(), own == null ? context.settings.announced() : own.endpoint());
        List<NodeLine> lines = file.nodes().stream()
                .filter(line -> !line.is(NodeFlag.HANDSHAKE))
                .toList();
        for (NodeLine line : lines) {
            restore(context, line, line.is(NodeFlag.MYSELF) ? members.me() : members.add(line.id(), line.endpoint()));
        }
        for (NodeLine line : lines) {
            Member primary = members.find(line.primaryId());
            if (primary == null && line.primaryId() != null && line.is(NodeFlag.MYSELF)) {
                primary = members.add(line.primaryId(), new Endpoint("", 0, 0, 0));
            }
            if (line.is(NodeFlag.REPLICA) && (primary != null || !line.is(NodeFlag.MYSELF))) {
                members.makeReplica(requireNonNull(members.find(line.id())), primary);
            }
        }
        file.migrating()
                .forEach((slot, id) -> context.slots.migrating.compute(slot, (unused, none) -> members.find(id)));
        file.importing()
                .forEach((slot, id) -> context.slots.importing.compute(slot, (unused, none) -> members.find(id)));
        context.noteEpoch(Math.max(file.currentEpoch(), file.lastVoteEpoch()));
        context.ballot.lastEpoch = file.lastVoteEpoch();
    }

    static NodesFile file(Context context, boolean withHandshakes) {
        return new NodesFile(
                context.members
                        .all()
                        .filter(member -> withHandshakes || !member.inHandshake)
                        .map(member -> line(context, member))
                        .toList(),
                mapped(context.slots.migrating, member -> member.id),
                mapped(context.slots.importing, member -> member.id),
                context.currentEpoch,
                context.ballot.lastEpoch);
    }

    static Topology topology(Context context) {
        Member me = context.me();
        Topology.Node[] owners = new Topology.Node[HashSlot.COUNT];
        context.members.all().filter(Member::isVoter).forEach(member -> {
            Topology.Node node = node(member);
            member.slots.ranges().forEach(range -> Arrays.fill(owners, range.first(), range.last() + 1, node));
        });
        return new Topology(
                context.version,
                Collections.unmodifiableList(Arrays.asList(owners)),
                mapped(context.slots.migrating, Views::node),
                Set.copyOf(context.slots.importing.keySet()),
                node(me),
                me.primary == null ? null : node(me.primary),
                context.standing.isServing(),
                context.comeback.isOver(),
                context.handover.pausesWrites() || context.store.lacksPromotion(),
                context.handover.isRunning(),
                context.switches.state(),
                new Topology.Tally(
                        (int) context.members
                                .all()
                                .filter(member -> !member.inHandshake)
                                .count(),
                        me.replicas.size(),
                        (int) me.replicas.stream()
                                .filter(replica -> !replica.hasFailed())
                                .count(),
                        context.members
                                .all()
                                .mapToInt(member -> member.slots.size())
                                .sum(),
                        context.members
                                .all()
                                .filter(Member::hasFailed)
                                .mapToInt(member -> member.slots.size())
                                .sum(),
                        me.head().configEpoch));
    }

    static Overview overview(Context context) {
        Map<String, Overview.Progress> progress = new HashMap<>();
        context.members.all().forEach(member -> {
            boolean isMe = member == context.me();
            long offset = isMe ? context.data.offset() : member.offset;
            boolean synced = Mark.SYNCED.isIn(isMe ? context.data.marks() : member.marks);
            progress.put(member.id, new Overview.Progress(offset, !member.isReplica || offset > 0 || synced));
        });
        List<Overview.Connection> links = new ArrayList<>();
        for (Link link : context.links.all()) {
            if (link.member != null) {
                links.add(new Overview.Connection(link.number, link.member.id, link.inbound, link.openedUnixMs));
            }
        }
        return new Overview(
                file(context, true),
                progress,
                links,
                byType(context.messenger.sent),
                byType(context.messenger.received),
                context.standing.isServing());
    }

    /** A node that had failed still counts so until it answers, and is then believed at once. */
    private static void restore(Context context, NodeLine line, Member member) {
        member.hostname = line.hostname();
        member.name = line.name();
        member.shardId = line.shardId().isEmpty() ? member.shardId : line.shardId();
        member.noFailover = line.is(NodeFlag.NO_FAILOVER);
        member.configEpoch = line.is(NodeFlag.REPLICA) ? 0 : line.configEpoch();
        if (line.is(NodeFlag.FAILED) && member != context.me()) {
            member.health = Member.Health.FAILED;
        }
        context.noteEpoch(line.configEpoch());
        context.slots.assign(line.slots(), member);
    }

    private static NodeLine line(Context context, Member member) {
        boolean isMe = member == context.me();
        return new NodeLine(
                member.id,
                member.endpoint,
                member.hostname,
                member.name,
                member.shardId,
                (member.flags() & ~NodeFlag.NO_ADDRESS.when(isMe)) | NodeFlag.MYSELF.when(isMe),
                member.primary == null ? null : member.primary.id,
                context.unixMs(member.owedSinceMs),
                context.unixMs(member.pongMs),
                member.head().configEpoch,
                isMe || member.isConnected(),
                member.slots);
    }

    static Topology.Node node(Member member) {
        return new Topology.Node(member.id, member.endpoint, member.hostname, member.slots);
    }

    private static <T> Map<Integer, T> mapped(Map<Integer, Member> open, Function<Member, T> mapper) {
        Map<Integer, T> mapped = new HashMap<>();
        open.forEach((slot, member) -> mapped.put(slot, mapper.apply(member)));
        return mapped;
    }

    private static Map<Packet.Type, Long> byType(long[] counts) {
        Map<Packet.Type, Long> byType = new EnumMap<>(Packet.Type.class);
        for (Packet.Type type : Packet.Type.values()) {
            if (counts[type.code()] > 0) {
                byType.put(type, counts[type.code()]);
            }
        }
        return byType;
    }
}
