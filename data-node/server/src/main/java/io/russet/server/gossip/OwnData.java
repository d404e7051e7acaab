package io.russet.server.gossip;

import io.russet.server.bus.Mark;
import io.russet.server.bus.Packet;

/** How new this node's data is, as a part of its shard's. */
final class OwnData {
    /** The command thread reports once a tick, and the slowest tick is a second. */
    private static final long BUSY_MS = 1200;

    private final Context context;
    private DataState state = DataState.LOADING;

    /** Otherwise its offset is one of another shard's history, and says nothing. */
    private boolean ofShard = true;

    /** When it last had all that its shard had. */
    private long freshMs = Member.NEVER;

    private long reportedMs = Member.NEVER;

    OwnData(Context context) {
        this.context = context;
    }

    DataState state() {
        return state;
    }

    /** With {@code stalled}, the bus has not run for so long that this node may have been replaced. */
    void update(DataState next, boolean stalled) {
        int before = marks();
        Member me = context.me();
        state = next;
        reportedMs = context.nowMs;
        if (next.loading()) {
            freshMs = Member.NEVER;
        } else if (me.primary != null && me.primary.id.equals(next.linkedTo())) {
            ofShard = true;
            freshMs = Math.max(freshMs, context.nowMs - next.silentMs());
        } else if (!me.isReplica && !stalled && !context.standing.isInDoubt()) {
            ofShard = true;
            freshMs = context.nowMs;
        }
        if (marks() != before) {
            // Clients are told only of replicas that have synced, by whichever node they ask.
            context.messenger.announce(other -> me.isReplica || other.primary == me);
        }
    }

    /** A replica's data does not age while its primary changes none. */
    void onPacket(Member sender, Packet packet) {
        if (sender == context.me().primary && packet.has(Mark.BUSY) && freshMs != Member.NEVER && isRecent()) {
            freshMs = context.nowMs;
        }
    }

    boolean isBusy() {
        return !state.loading() && context.since(reportedMs) > BUSY_MS;
    }

    boolean isUndated() {
        return context.me().isReplica && ofShard && !state.loading() && !state.empty() && state.offset() == 0;
    }

    void leaveShard() {
        ofShard = false;
        freshMs = Member.NEVER;
    }

    long offset() {
        return ofShard && !state.loading() ? state.offset() : 0;
    }

    /** Whether a replica had its primary's data until shortly before that failed. */
    boolean isRecent() {
        return context.settings.maxStaleMs() == Long.MAX_VALUE
                || (freshMs != Member.NEVER
                        && context.since(freshMs) - context.timeoutMs() <= context.settings.maxStaleMs());
    }

    int marks() {
        return Mark.RUSSET.when(true)
                | Mark.LOADING.when(state.loading())
                | Mark.LEAVING.when(state.leaving())
                | Mark.UNDATED.when(isUndated())
                | Mark.SYNCED.when(freshMs != Member.NEVER);
    }
}
