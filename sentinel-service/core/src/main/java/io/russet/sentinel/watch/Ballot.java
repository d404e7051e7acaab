package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.NOTICE;
import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.SavedState;
import java.util.function.Consumer;

/**
 * This Sentinel's vote in one group: one for each epoch, and told to nobody before it is on disk.
 *
 * <p>A Sentinel that starts with no record of its votes may be the replacement of one that gave some. It takes its seat only
 * once the others have told it how far the epochs have got, and votes only in later ones.
 */
final class Ballot {
    private final Group group;
    private final Context context;
    private final long startMs;
    private long epoch;
    private String candidate = Peer.NOBODY;
    private long votedForOtherMs = Time.NEVER;

    /** What may be said of the vote. The candidate is unknown after a restart. */
    record Vote(String candidate, long epoch) {
        static final Vote NONE = new Vote(Peer.NOBODY, 0);
    }

    Ballot(Group group, long savedEpoch) {
        this.group = group;
        context = group.context;
        epoch = savedEpoch;
        startMs = context.time.now();
    }

    boolean isSeated() {
        return epoch != SavedState.NO_SEAT;
    }

    /** The latest in which it may have voted. */
    long epoch() {
        return epoch;
    }

    String candidate() {
        return candidate;
    }

    long votedForOtherMs() {
        return votedForOtherMs;
    }

    /** Votes if it may. Once that is durable, the listener gets its latest vote; if that fails, none. */
    void consider(String asker, long askedEpoch, Consumer<Vote> listener) {
        context.noteEpoch(askedEpoch, group);
        if (isSeated() && askedEpoch > group.configEpoch() && context.voteRule.allows(askedEpoch, epoch)) {
            epoch = askedEpoch;
            candidate = asker;
            votedForOtherMs = asker.equals(context.id) ? votedForOtherMs : context.time.now();
            context.store.changed();
            context.store.afterSave(saved -> group.announce(
                    WARNING,
                    saved ? "+vote-for-leader" : "-vote-not-saved",
                    asker + " " + askedEpoch,
                    saved ? "" : "a vote that is not on disk is not given"));
        }
        Vote vote = isSeated() ? new Vote(candidate, epoch) : Vote.NONE;
        context.store.afterSave(saved -> listener.accept(saved ? vote : Vote.NONE));
    }

    void review() {
        if (!isSeated() && knowsEnough()) {
            epoch = context.currentEpoch();
            context.store.changed();
            group.announce(NOTICE, "+seated", group.primary().describe(), "it votes from epoch " + (epoch + 1) + " on");
        }
    }

    /**
     * Whoever got a predecessor's vote knows that epoch, and so do the rest of its majority. So it is enough to hear from all, or,
     * once any such election is over, from so many that one of them was in it.
     */
    private boolean knowsEnough() {
        Peers peers = group.peers;
        Time time = context.time;
        if (peers.all().isEmpty()) {
            return group.settings.quorum() == 1
                    && time.reached(startMs + context.period(Period.PUBLISH_PERIOD) * 5 / 4);
        }
        int heard = peers.count(Peer::hasBriefed);
        return heard == peers.all().size()
                || (heard > peers.seats() - peers.majority() && time.reached(startMs + group.electionTimeoutMs()))
                || time.reached(startMs + Math.max(group.settings.failoverTimeoutMs(), group.electionTimeoutMs()));
    }
}
