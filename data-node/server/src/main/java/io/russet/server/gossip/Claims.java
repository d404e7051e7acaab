package io.russet.server.gossip;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.bus.Claim;
import io.russet.server.bus.Mark;
import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Settles who owns what: of two claims to a slot, that of the later epoch wins. A node whose shard has lost all follows the winner. */
final class Claims {
    private final Context context;

    Claims(Context context) {
        this.context = context;
    }

    void onClaim(Member sender, Claim claim) {
        if (claim.primaryId() == null) {
            // The two links to a node can deliver its packets out of order.
            if (claim.configEpoch() < sender.configEpoch && sender.isVoter()) {
                return;
            }
            weigh(sender, claim.configEpoch(), claim.slots());
            context.switches.onClaim(sender, claim);
            resolveCollision(sender);
        } else {
            onReplicaClaim(sender, claim);
        }
        if (!claim.slots().equals(sender.head().slots)) {
            correct(sender, claim);
        }
    }

    void onUpdate(Packet.Update update) {
        Member subject = context.members.find(update.id());
        if (subject != null && subject != context.me() && update.configEpoch() > subject.configEpoch) {
            context.noteEpoch(update.configEpoch());
            weigh(subject, update.configEpoch(), update.slots());
        }
    }

    /** Makes this node a replica. */
    void follow(Member primary, String why) {
        Member me = context.me();
        context.notice("Reconfiguring myself as a replica of " + primary + ", as " + why);
        if (!primary.shardId.equals(me.shardId)) {
            context.data.leaveShard();
        }
        context.members.makeReplica(me, primary);
        context.slots.closeAll();
        context.handover.end();
        context.candidacy.withdraw();
    }

    /** Makes this replica the primary of its shard. Nobody hears of that until it is on disk, so it is undone if it cannot be saved. */
    void succeed(long epoch) {
        Member me = context.me();
        Member former = me.head();
        SlotSet slots = former.slots;
        context.members.makePrimary(me);
        me.configEpoch = epoch;
        context.slots.assign(slots, me);
        context.store.afterSave(failure -> {
            if (failure != null
                    && context.store.lacksPromotion()
                    && context.members.find(former.id) == former
                    && !former.isReplica) {
                context.slots.assign(me.slots, former);
                follow(former, "its own promotion could not be saved");
            }
        });
        context.handover.end();
        context.candidacy.withdraw();
    }

    /** Gives this node the latest epoch without a vote, unless it has that. Returns whether it had not. */
    boolean bumpEpoch() {
        Member me = context.me();
        if (me.configEpoch != 0 && me.configEpoch == context.currentEpoch) {
            return false;
        }
        me.configEpoch = context.nextEpoch();
        context.changed();
        return true;
    }

    /** The owner of one of the slots, if it has them from a later epoch. */
    @Nullable
    Member newerOwner(SlotSet slots, long epoch) {
        return slots.stream()
                .mapToObj(slot -> {
                    Member owner = context.slots.owner(slot);
                    return owner != null && owner.configEpoch > epoch && !owner.disowned.has(slot) ? owner : null;
                })
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private void onReplicaClaim(Member sender, Claim claim) {
        Member me = context.me();
        Member primary = context.members.find(claim.primaryId());
        if (sender.isVoter() && primary != null) {
            if (claim.configEpoch() < sender.configEpoch
                    && !primary.isVoter()
                    && primary.shardId.equals(sender.shardId)) {
                // It was sent before the sender took over from that primary.
                return;
            }
            // Its successor's own word may come later, and the slots must not be without an owner meanwhile.
            onUpdate(new Packet.Update(primary.id, claim.configEpoch(), claim.slots()));
        }
        context.members.makeReplica(sender, primary);
        if (me.primary == sender && primary != null && primary != me && !primary.isReplica) {
            follow(primary, "its own primary has become one");
        }
    }

    private void weigh(Member claimant, long epoch, SlotSet claimed) {
        Member head = context.me().head();
        context.members.makePrimary(claimant);
        if (claimant.configEpoch != epoch) {
            claimant.configEpoch = epoch;
            context.changed();
        }
        if (claimed.equals(claimant.slots)) {
            claimant.disowned = SlotSet.NONE;
            return;
        }
        BitSet won = new BitSet();
        Set<Member> losers = new LinkedHashSet<>();
        claimed.minus(claimant.slots).stream().forEach(slot -> {
            Member owner = context.slots.owner(slot);
            if (owner == null || owner.configEpoch < epoch || owner.disowned.has(slot)) {
                won.set(slot);
                if (owner != null) {
                    losers.add(owner);
                }
            }
        });
        boolean replacesHead = claimed.equals(head.slots) || claimant.shardId.equals(head.shardId);
        context.slots.assign(won.cardinality() == claimed.size() ? claimed : SlotSet.of(won), claimant);
        claimant.disowned = claimant.slots.minus(claimed);
        for (Member loser : losers) {
            if (!loser.isVoter() && loser.shardId.equals(claimant.shardId)) {
                context.slots.redirectOpen(loser, claimant);
            }
        }
        // A target that has had to give back its first slots stays a primary. Only it knows that, so its replicas do as
        // it does.
        boolean givesBack = context.switches.hasTaken()
                || (head != context.me() && !replacesHead && head.isUp() && head.has(Mark.RUSSET));
        if (losers.contains(head)
                && !head.isVoter()
                && !givesBack
                && (replacesHead || context.settings.allowsMigration())) {
            follow(claimant, "that has taken the shard's slots in epoch " + epoch);
        }
    }

    /** This node's own claim reaches the sender with the next ping or pong, once it is saved. */
    private void correct(Member sender, Claim claim) {
        Member owner = newerOwner(claim.slots(), claim.configEpoch());
        if (owner == null && sender.head().isVoter() && sender.head().configEpoch > claim.configEpoch()) {
            // A replica that has missed its primary's first slots would not stand if that failed.
            owner = sender.head();
        }
        if (owner != null && owner != sender && owner != context.me()) {
            context.messenger.send(
                    sender,
                    Packet.Type.UPDATE,
                    new Packet.Update(owner.id, owner.configEpoch, owner.slots.minus(owner.disowned)));
        }
    }

    /** Of two primaries in one epoch, that with the lower id moves on. One that may have been replaced must not, or it would win back its slots. */
    private void resolveCollision(Member other) {
        Member me = context.me();
        if (!me.isReplica
                && me.configEpoch == other.configEpoch
                && me.id.compareTo(other.id) < 0
                && !context.standing.isInDoubt()
                && !context.switches.hasTaken()) {
            me.configEpoch = context.nextEpoch();
            context.changed();
            context.say(LogLevel.VERBOSE, "Shared an epoch with " + other + ", and moved on to " + me.configEpoch);
        }
    }
}
