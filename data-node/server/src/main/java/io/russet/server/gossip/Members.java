package io.russet.server.gossip;

import static java.util.Objects.requireNonNull;

import io.russet.server.bus.Endpoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nodes that this one knows, who follows whom, and the nodes that it has been told to forget. */
final class Members {
    static final int MAX = 4096;

    private static final long FORGET_MS = 60_000;

    private final Context context;
    private final Map<String, Member> byId = new HashMap<>();
    private final List<Member> others = new ArrayList<>();

    /** Until when rumours of each are ignored. */
    private final Map<String, Long> forgotten = new LinkedHashMap<>();

    private @Nullable Member me;

    Members(Context context) {
        this.context = context;
    }

    Member me() {
        return requireNonNull(me);
    }

    /** To be copied by whoever adds or removes one on the way. */
    List<Member> others() {
        return others;
    }

    Stream<Member> all() {
        return Stream.concat(Stream.of(me()), others.stream());
    }

    /** One that is still in its handshake has no real id, and is not found. */
    @Nullable
    Member find(@Nullable String id) {
        return byId.get(id);
    }

    boolean isFull() {
        return others.size() + 1 >= MAX;
    }

    void becomeNew(String id, Endpoint endpoint) {
        byId.remove(me == null ? "" : me.id);
        me = new Member(id, context.newId(), endpoint, context.nowMs);
        byId.put(id, me);
        context.changed();
    }

    Member add(String id, Endpoint endpoint) {
        Member member = new Member(id, context.newId(), endpoint, context.nowMs);
        others.add(member);
        byId.put(id, member);
        context.changed();
        return member;
    }

    /** Begins to find out who is there. With {@code meets}, that node is told to add this one. */
    void beginHandshake(Endpoint endpoint, boolean meets) {
        if (!isFull() && others.stream().noneMatch(other -> other.inHandshake && other.endpoint.equals(endpoint))) {
            Member member = new Member(context.newId(), context.newId(), endpoint, context.nowMs);
            member.inHandshake = true;
            member.needsMeeting = meets;
            others.add(member);
            context.links.attend(member);
        }
    }

    void remove(Member member) {
        context.links.close(member.outbound);
        context.links.close(member.inbound);
        others.remove(member);
        if (!member.inHandshake) {
            byId.remove(member.id);
            context.slots.forget(member);
            others.forEach(other -> other.reports.remove(member));
            member.replicas.forEach(replica -> replica.primary = null);
            leavePrimary(member);
            context.changed();
        }
    }

    void forget(Member member, long seconds) {
        if (forgotten.size() < MAX) {
            forgotten.put(member.id, context.nowMs + Math.min(FORGET_MS / 1000, Math.max(0, seconds)) * 1000);
        }
        context.notice("Forgetting the node " + member);
        remove(member);
    }

    boolean isForgotten(String id) {
        return forgottenSeconds().containsKey(id);
    }

    /** How much longer each stays forgotten. */
    Map<String, Long> forgottenSeconds() {
        if (forgotten.isEmpty()) {
            return Map.of();
        }
        forgotten.values().removeIf(untilMs -> untilMs <= context.nowMs);
        Map<String, Long> seconds = new LinkedHashMap<>();
        forgotten.forEach((id, untilMs) -> seconds.put(id, (untilMs - context.nowMs) / 1000));
        return seconds;
    }

    void forgetAll() {
        List.copyOf(others).forEach(this::remove);
        forgotten.clear();
    }

    void makePrimary(Member member) {
        if (member.isReplica) {
            member.wantsReplicas = member.primary != null;
            member.isReplica = false;
            leavePrimary(member);
            context.changed();
        }
    }

    /** Its slots are left without an owner. */
    void makeReplica(Member member, @Nullable Member primary) {
        if (member.isReplica && (primary == null || primary == member.primary)) {
            return;
        }
        context.slots.assign(member.slots, null);
        leavePrimary(member);
        member.isReplica = true;
        member.wantsReplicas = false;
        member.primary = primary;
        if (primary != null) {
            primary.replicas.add(member);
            primary.wantsReplicas = true;
            member.shardId = primary.shardId;
        }
        context.changed();
    }

    /** Its replicas are in its shard, whatever they have said so far. */
    void setShard(Member member, String shardId) {
        if (!member.shardId.equals(shardId)) {
            member.shardId = shardId;
            member.replicas.forEach(replica -> replica.shardId = shardId);
            context.changed();
        }
    }

    void move(Member member, Endpoint endpoint) {
        if (!member.endpoint.equals(endpoint)) {
            member.endpoint = endpoint;
            context.notice(
                    endpoint.ip().isEmpty()
                            ? "Another node answers at the address of " + member
                            : "Address updated for node " + member + ", now " + endpoint.ip() + " with the bus on port "
                                    + endpoint.busPort());
            context.changed();
        }
    }

    private static void leavePrimary(Member member) {
        if (member.primary != null) {
            member.primary.replicas.remove(member);
            member.primary = null;
        }
    }
}
