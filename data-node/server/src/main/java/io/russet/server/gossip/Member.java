package io.russet.server.gossip;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.bus.Endpoint;
import io.russet.server.bus.Mark;
import io.russet.server.bus.NodeFlag;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One node of the cluster, as this one knows it. */
final class Member {
    /** Before anything that has happened, and safe to add to. */
    static final long NEVER = Long.MIN_VALUE / 2;

    enum Health {
        UP,
        /** Silent, in this node's own view. */
        SUSPECTED,
        /** By the word of a majority. */
        FAILED
    }

    /** Made up while {@link #inHandshake}. */
    final String id;

    final long knownSinceMs;
    final List<Member> replicas = new ArrayList<>(0);

    /** The primaries that have called it silent, and when each last did. */
    final Map<Member, Long> reports = new LinkedHashMap<>(0);

    String shardId;
    Endpoint endpoint;
    String hostname = "";
    String name = "";

    /** Only its address is known. */
    boolean inHandshake;

    /** It may not know this node yet. */
    boolean needsMeeting;

    /** It has just been met, and is told of all other nodes in answer to its first ping. */
    boolean needsIntroductions;

    boolean isReplica;

    /** Null on a replica too, while its primary is unknown. */
    @Nullable
    Member primary;

    long configEpoch;
    SlotSet slots = SlotSet.NONE;

    /** Those of its slots that it no longer claims. They stay its own until another claims them, in whatever epoch. */
    SlotSet disowned = SlotSet.NONE;

    /** It is meant to have replicas, so one may move to it when it has none. */
    boolean wantsReplicas;

    long orphanedSinceMs = NEVER;

    // What its last packet said.
    boolean noFailover;
    int marks;
    long offset;

    /** Redis 7.0 logs a warning for each extension that came after it. */
    boolean knowsExtensions;

    Health health = Health.UP;
    long failedMs = NEVER;

    /** When its last packet came, over any link. */
    long heardMs = NEVER;

    /** When it last answered this node, or by rumour another. */
    long pongMs = NEVER;

    /** Since when a ping has gone unanswered, or could not be sent. */
    long owedSinceMs = NEVER;

    long connectedMs = NEVER;
    int attempts;

    @Nullable
    Link outbound;

    @Nullable
    Link inbound;

    Member(String id, String shardId, Endpoint endpoint, long nowMs) {
        this.id = id;
        this.shardId = shardId;
        this.endpoint = endpoint;
        knownSinceMs = nowMs;
    }

    /** Only primaries with slots vote, and count toward a majority. */
    boolean isVoter() {
        return !slots.isEmpty();
    }

    boolean isUp() {
        return health == Health.UP;
    }

    boolean hasFailed() {
        return health == Health.FAILED;
    }

    boolean isConnected() {
        return outbound != null && outbound.connected;
    }

    boolean has(Mark mark) {
        return mark.isIn(marks);
    }

    /** The primary of its shard, as far as that is known. */
    Member head() {
        return primary == null ? this : primary;
    }

    int flags() {
        return NodeFlag.PRIMARY.when(!isReplica && !inHandshake)
                | NodeFlag.REPLICA.when(isReplica)
                | NodeFlag.SUSPECTED.when(health == Health.SUSPECTED)
                | NodeFlag.FAILED.when(hasFailed())
                | NodeFlag.HANDSHAKE.when(inHandshake)
                | NodeFlag.NO_ADDRESS.when(endpoint.ip().isEmpty())
                | NodeFlag.NO_FAILOVER.when(noFailover);
    }

    @Override
    public String toString() {
        return id + " (" + name + ")";
    }
}
