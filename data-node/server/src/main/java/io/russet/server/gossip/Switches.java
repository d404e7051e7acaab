package io.russet.server.gossip;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.bus.Claim;
import io.russet.server.command.CommandError;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The last step of an atomic migration, in which slots change their owner. No two nodes serve them at once:
 *
 * <ol>
 *   <li>The source stops serving them, and offers them in its current epoch.
 *   <li>The target claims them in a later one, but fewer than {@link #LEAP} later. It does not serve them yet.
 *   <li>The source hears of that claim, and gives them up as to any later claim.
 *   <li>The target hears a claim of the source's that lacks them, and serves.
 * </ol>
 *
 * A source that hears nothing cannot know whether the target has a claim on its disk. So before it serves again it leaps past every epoch
 * that such a claim can have. That takes no vote, so it first makes sure that it has not been replaced itself.
 */
final class Switches {
    static final long LEAP = 32;

    /** For the target's claim. */
    private static final long OFFER_MS = 2000;

    /** So long may clients be kept waiting. */
    private static final long WAIT_MS = 3000;

    private final Context context;
    private @Nullable Offer offer;
    private @Nullable Taken taken;
    private long offeredMs;
    private boolean overdue;

    private sealed interface Offer {
        SlotSet slots();
    }

    private record Open(SlotSet slots, long epoch) implements Offer {}

    /** Waits for a majority to answer. */
    private record Canvassing(SlotSet slots, long epoch, long sinceMs) implements Offer {}

    /** Waits for this epoch to be on disk. */
    private record Leaping(SlotSet slots, long epoch) implements Offer {}

    private record Taken(SlotSet slots, Member source, long epoch, long sinceMs) {}

    Switches(Context context) {
        this.context = context;
    }

    Topology.Switch state() {
        SlotSet offered = offer == null ? SlotSet.NONE : offer.slots();
        return new Topology.Switch(offered, taken == null ? SlotSet.NONE : taken.slots, overdue);
    }

    /** Whether this node claims slots that it may yet have to give back. */
    boolean hasTaken() {
        return taken != null;
    }

    /** Returns the epoch for the target, or nothing if this is not the moment. */
    OptionalLong offer(SlotSet slots) {
        if (offer != null || taken != null || !isSure() || !context.me().slots.containsAll(slots)) {
            return OptionalLong.empty();
        }
        offer = new Open(slots, context.currentEpoch);
        offeredMs = context.nowMs;
        context.version++;
        return OptionalLong.of(context.currentEpoch);
    }

    /** With {@code declined}, the target has said that it has made no claim and will make none. */
    void withdraw(SlotSet slots, boolean declined) {
        if (offer instanceof Open open && open.slots.equals(slots)) {
            offer = declined ? null : new Canvassing(open.slots, open.epoch, context.nowMs);
            context.version++;
            if (!declined) {
                context.members.others().stream().filter(Member::isVoter).forEach(context.links::ping);
            }
        }
    }

    /**
     * Returns false if this is not the moment, and throws if there will be none. The offer was made at most so long ago. An old one may be that of
     * a source whose successor is serving already.
     */
    boolean take(SlotSet slots, Member source, long offerEpoch, long ageMs) {
        if (!source.slots.containsAll(slots)) {
            throw CommandError.of("the source no longer has the slots");
        } else if (ageMs > context.timeoutMs() / 2 || !source.isUp()) {
            throw CommandError.of("the switch has taken too long");
        } else if (offer != null) {
            // A leap for its own offer would carry these slots along.
            throw CommandError.of("the target is handing over slots itself");
        } else if (Math.abs(context.currentEpoch - offerEpoch) >= LEAP - 1) {
            throw CommandError.of("the two nodes' epochs are too far apart");
        } else if (taken != null || !isSure()) {
            return false;
        }
        context.noteEpoch(offerEpoch);
        context.me().configEpoch = context.nextEpoch();
        context.slots.assign(slots, context.me());
        taken = new Taken(slots, source, context.currentEpoch, context.nowMs);
        return true;
    }

    void onClaim(Member sender, Claim claim) {
        if (taken != null
                && sender == taken.source
                && claim.primaryId() == null
                && claim.currentEpoch() >= taken.epoch
                && !taken.slots.overlaps(claim.slots())) {
            endTaking();
        }
    }

    /** Due at the end of each event. */
    void review() {
        if (offer != null) {
            review(offer);
        }
        if (taken != null && (isLost(taken.slots) || (isAbsent(taken.source) && isSaved(taken.epoch)))) {
            endTaking();
        }
        boolean late = (offer != null && context.since(offeredMs) > WAIT_MS)
                || (taken != null && context.since(taken.sinceMs) > WAIT_MS);
        if (late != overdue) {
            overdue = late;
            context.version++;
        }
    }

    private void review(Offer current) {
        if (isLost(current.slots()) || (current instanceof Leaping leap && isSaved(leap.epoch))) {
            offer = null;
            context.version++;
        } else if (current instanceof Open && context.since(offeredMs) > OFFER_MS) {
            withdraw(current.slots(), false);
        } else if (current instanceof Canvassing canvass && isSure() && hasAnswers(canvass.sinceMs)) {
            context.noteEpoch(canvass.epoch + LEAP - 1);
            context.me().configEpoch = context.nextEpoch();
            context.changed();
            context.notice("Keeping the slots " + canvass.slots + " in epoch " + context.currentEpoch);
            offer = new Leaping(canvass.slots, context.currentEpoch);
        }
    }

    private void endTaking() {
        taken = null;
        context.version++;
    }

    private boolean isLost(SlotSet slots) {
        return !slots.overlaps(context.me().slots);
    }

    /** A successor of the source is elected only with the slots that a majority knows it to have. */
    private boolean isAbsent(Member source) {
        return source.hasFailed() || source.isReplica || context.members.find(source.id) != source;
    }

    private boolean isSaved(long epoch) {
        return context.store.claim().configEpoch() >= epoch;
    }

    /** Whether this node may take an epoch without a vote. */
    private boolean isSure() {
        return !context.me().isReplica
                && context.standing.hasMajority()
                && !context.standing.isInDoubt()
                && !context.handover.isRunning()
                && !context.store.isFailing();
    }

    private boolean hasAnswers(long sinceMs) {
        long fromMs = Math.max(sinceMs, context.nowMs - context.timeoutMs() / 2);
        long answers = context.members.others().stream()
                .filter(other -> other.isVoter() && other.pongMs >= fromMs && other.heardMs >= fromMs)
                .count();
        return 1 + answers >= context.standing.majority();
    }
}
