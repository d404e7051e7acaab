package io.russet.server.gossip;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.bus.Claim;
import io.russet.server.bus.Endpoint;
import io.russet.server.command.CommandError;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What an operator can tell a node about the cluster. A refusal is a {@link CommandError} with Redis's text, and changes nothing. */
public final class Orders {
    private final Context context;
    private final Inbox inbox;

    /** How much a replica waits for before it takes its primary's place. */
    public enum Failover {
        /** For the primary's last write, and for votes. */
        LOSSLESS,
        /** For votes. */
        FORCE,
        /** For nothing. */
        TAKEOVER
    }

    Orders(Context context, Inbox inbox) {
        this.context = context;
        this.inbox = inbox;
    }

    public void meet(Endpoint endpoint) {
        require(!context.members.isFull(), "A cluster has at most " + Members.MAX + " nodes");
        context.members.beginHandshake(endpoint, true);
    }

    public void forget(String id) {
        if (context.members.find(id) == null && context.members.isForgotten(id)) {
            return;
        }
        Member member = known(id);
        require(member != context.me(), "I tried hard but I can't forget myself...");
        require(member != context.me().primary, "Can't forget my master!");
        context.members.forget(member, Long.MAX_VALUE);
    }

    public void replicate(String id, boolean hasKeys) {
        Member me = context.me();
        Member primary = known(id);
        require(primary != me, "Can't replicate myself");
        require(!primary.isReplica, "I can only replicate a master, not a replica.");
        require(
                me.isReplica || !(me.isVoter() || hasKeys),
                "To set a master the node must be empty and without assigned slots.");
        context.claims.follow(primary, "an operator asked for that");
    }

    public boolean isAssigned(int slot) {
        return context.slots.owner(slot) != null;
    }

    /** They must have no owner. */
    public void addSlots(SlotSet slots) {
        require(!context.me().isReplica, "A replica cannot have slots");
        context.slots.importing.keySet().removeIf(slots::has);
        context.slots.assign(slots, context.me());
    }

    public void removeSlots(SlotSet slots) {
        context.slots.assign(slots, null);
    }

    public void removeOwnSlots() {
        removeSlots(context.me().slots);
    }

    public void requirePrimary() {
        require(!context.me().isReplica, "Please use SETSLOT only with masters.");
    }

    public void migrate(int slot, String targetId) {
        require(context.me().slots.has(slot), "I'm not the owner of hash slot " + slot);
        context.slots.migrating.put(slot, partner(targetId));
        context.changed();
    }

    public void importFrom(int slot, String sourceId) {
        require(!context.me().slots.has(slot), "I'm already the owner of hash slot " + slot);
        context.slots.importing.put(slot, partner(sourceId));
        context.changed();
    }

    public void stabilize(int slot) {
        context.slots.migrating.remove(slot);
        context.slots.importing.remove(slot);
        context.changed();
    }

    /** {@code hasKeys} is whether this node holds any in that slot. */
    public void giveSlot(int slot, String ownerId, boolean hasKeys) {
        Member me = context.me();
        Member owner = known(ownerId);
        boolean givesAway = me.slots.has(slot) && owner != me;
        require(!owner.isReplica, "Target node is not a master");
        require(
                !(givesAway && hasKeys),
                "Can't assign hashslot " + slot + " to a different node while I still hold keys for this hash slot.");
        if (!hasKeys) {
            context.slots.migrating.remove(slot);
        }
        context.slots.assign(SlotSet.of(slot, slot), owner);
        if (givesAway && !me.isVoter() && context.settings.allowsMigration()) {
            context.claims.follow(owner, "that has been given this node's last slot");
        } else if (owner == me && context.slots.importing.remove(slot) != null) {
            context.claims.bumpEpoch();
        }
    }

    /**
     * The node has loaded keys of these slots. On a primary, those that nobody owns become its own, and others' are opened for a tool
     * to settle. A replica that has none of its shard's may have loaded a file from before it moved there.
     */
    public void accountFor(SlotSet withKeys) {
        Member me = context.me();
        if (me.isReplica) {
            if (withKeys.stream().noneMatch(me.head().slots::has)) {
                context.data.leaveShard();
            }
            return;
        }
        BitSet unowned = new BitSet();
        withKeys.minus(me.slots).stream()
                .filter(slot -> !context.slots.importing.containsKey(slot))
                .forEach(slot -> {
                    Member owner = context.slots.owner(slot);
                    unowned.set(slot, owner == null);
                    if (owner != null) {
                        context.notice("I have keys for slot " + slot
                                + ", which is another node's. Setting it to importing state");
                        importFrom(slot, owner.id);
                    }
                });
        if (!unowned.isEmpty()) {
            context.notice("Taking the " + unowned.cardinality() + " slots that have keys here and no owner");
            addSlots(SlotSet.of(unowned));
        }
    }

    /** Another primary, as the other side of an atomic migration. */
    public Topology.Node partnerNode(String id) {
        require(partner(id) != context.me(), "Slots cannot move from a node to itself");
        require(!partner(id).hasFailed(), "The node " + id + " has failed");
        return Views.node(partner(id));
    }

    /** Stops serving the slots, and returns the epoch for {@link #takeSlots}; or nothing, if that has to be tried later. */
    public OptionalLong offerSlots(SlotSet slots) {
        return context.switches.offer(slots);
    }

    /** Serves what it has offered again, as soon as that is safe. {@code declined} is whether the target has made no claim for certain. */
    public void withdrawOffer(SlotSet slots, boolean declined) {
        context.switches.withdraw(slots, declined);
    }

    /** Claims slots that were offered at most so long ago. Returns false if that has to be tried later. */
    public boolean takeSlots(SlotSet slots, String sourceId, long offerEpoch, long ageMs) {
        return context.switches.take(slots, partner(sourceId), offerEpoch, ageMs);
    }

    /** The reply to {@code CLUSTER BUMPEPOCH}. */
    public String bumpEpoch() {
        return (context.claims.bumpEpoch() ? "BUMPED " : "STILL ") + context.me().configEpoch;
    }

    public void setConfigEpoch(long epoch) {
        require(epoch >= 0 && epoch <= Claim.MAX_EPOCH / 2, "Invalid config epoch specified: " + epoch);
        require(
                context.members.others().isEmpty(),
                "The user can assign a config epoch only when the node does not know any other node.");
        require(context.me().configEpoch == 0, "Node config epoch is already non-zero");
        context.me().configEpoch = epoch;
        context.noteEpoch(epoch);
        context.changed();
    }

    public void failOver(Failover way) {
        Member me = context.me();
        Member primary = me.head();
        require(me.isReplica, "You should send CLUSTER FAILOVER to a replica");
        require(
                way != Failover.LOSSLESS || (!primary.hasFailed() && primary.isConnected()),
                "Master is down or failed, please use CLUSTER FAILOVER FORCE");
        context.notice("Manual failover user request accepted: " + way);
        if (way == Failover.TAKEOVER) {
            context.claims.succeed(context.nextEpoch());
        } else {
            context.handover.begin(primary, way == Failover.FORCE);
        }
    }

    /** Leaves the cluster. With {@code hard} the node has a new id, and no epochs. */
    public void reset(boolean hard) {
        Member me = context.me();
        context.members.makePrimary(me);
        context.slots.assign(me.slots, null);
        context.slots.closeAll();
        context.members.forgetAll();
        context.handover.end();
        me.shardId = context.newId();
        me.wantsReplicas = false;
        if (hard) {
            context.currentEpoch = 0;
            context.ballot.lastEpoch = 0;
            context.members.becomeNew(context.newId(), me.endpoint);
            context.me().hostname = me.hostname;
            context.me().name = me.name;
            context.me().noFailover = me.noFailover;
        }
        context.comeback.begin();
        context.changed();
        context.notice("Reset. This node is " + context.me().id + ", and knows no other");
    }

    public int countFailureReports(String id) {
        return context.failures.countReports(known(id));
    }

    /** For tests. A null id stands for all nodes. */
    public void closeLinks(@Nullable String id, boolean inbound, boolean outbound) {
        for (Member member : id == null ? context.members.others() : List.of(known(id))) {
            context.links.close(inbound ? member.inbound : null);
            context.links.close(outbound ? member.outbound : null);
        }
    }

    /** For tests. With -1 none is dropped. */
    public void dropPackets(int type) {
        inbox.droppedType = type;
    }

    private Member partner(String id) {
        require(context.members.find(id) != null, "I don't know about node " + id);
        require(!known(id).isReplica, "Target node is not a master");
        return known(id);
    }

    private Member known(String id) {
        Member member = context.members.find(id);
        if (member == null) {
            throw CommandError.of("Unknown node " + id);
        }
        return member;
    }

    private static void require(boolean condition, String error) {
        if (!condition) {
            throw CommandError.of(error);
        }
    }
}
