package io.russet.server.gossip;

import static java.util.Objects.requireNonNull;

import io.russet.server.bus.Mark;
import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A manual failover, on either side. The primary stops its writes and names its offset; the replica catches up with that, and then
 * asks for votes. A primary that is shutting down invites one of its replicas to begin, which only Russet's understand.
 */
final class Handover {
    private static final long LIMIT_MS = 5000;

    /** A primary waits so much longer than its replica tries, for the news of a late win. */
    private static final long GRACE_MS = 1000;

    private static final long REPEAT_MS = 100;

    private final Context context;
    private Phase phase = new Idle();
    private long phaseVersion;
    private long endMs;
    private long toldMs = Member.NEVER;
    private boolean hasInvited;

    private sealed interface Phase {}

    private record Idle() implements Phase {}

    private record Invited() implements Phase {}

    private record Pausing(Member replica) implements Phase {}

    private record AwaitingOffset() implements Phase {}

    private record CatchingUp(long offset) implements Phase {}

    private record Ready() implements Phase {}

    Handover(Context context) {
        this.context = context;
    }

    boolean isRunning() {
        return !(phase instanceof Idle);
    }

    boolean pausesWrites() {
        return phase instanceof Pausing;
    }

    boolean hasPaused() {
        return pausesWrites() && context.data.state().pausedFor() >= phaseVersion;
    }

    boolean mayStand() {
        return phase instanceof Ready;
    }

    /** Whether a primary that is told to stop has reason to wait. */
    boolean expectsSuccessor() {
        return context.me().isVoter()
                && context.standing.hasMajority()
                && successor() != null
                && (!hasInvited || isRunning());
    }

    /** On a replica. With {@code forced} it does without its primary. */
    void begin(Member primary, boolean forced) {
        context.candidacy.withdraw();
        enter(forced ? new Ready() : new AwaitingOffset(), LIMIT_MS);
        if (!forced) {
            context.messenger.send(primary, Packet.Type.HANDOVER, new Packet.Empty());
        }
    }

    void onRequest(Member sender) {
        Member me = context.me();
        if (sender.primary == me && !me.isReplica && context.comeback.isOver()) {
            context.notice("Manual failover requested by replica " + sender);
            enter(new Pausing(sender), LIMIT_MS + GRACE_MS);
            toldMs = Member.NEVER;
        } else if (me.primary == sender && !isRunning() && !context.data.state().leaving()) {
            context.notice("Taking over from the primary, which is shutting down");
            begin(sender, false);
        }
    }

    void onPacket(Member sender, Packet packet) {
        if (phase instanceof AwaitingOffset && sender == context.me().primary && packet.has(Mark.PAUSED)) {
            phase = new CatchingUp(packet.offset());
        }
    }

    void end() {
        if (isRunning()) {
            enter(new Idle(), 0);
        }
    }

    void review() {
        DataState data = context.data.state();
        Member me = context.me();
        if (isRunning() && context.nowMs >= endMs) {
            context.say(LogLevel.WARNING, "Manual failover timed out");
            end();
        } else if (phase instanceof Pausing pausing && hasPaused() && context.since(toldMs) >= REPEAT_MS) {
            toldMs = context.nowMs;
            context.links.ping(pausing.replica);
        } else if (phase instanceof CatchingUp goal
                && me.head().id.equals(data.linkedTo())
                && data.offset() >= goal.offset) {
            phase = new Ready();
        }
        hasInvited &= data.leaving();
        if (data.leaving() && !hasInvited && !isRunning() && expectsSuccessor()) {
            hasInvited = true;
            enter(new Invited(), LIMIT_MS);
            context.messenger.send(requireNonNull(successor()), Packet.Type.HANDOVER, new Packet.Empty());
        }
    }

    private @Nullable Member successor() {
        return context.me().replicas.stream()
                .filter(replica -> replica.isUp() && replica.isConnected() && !replica.noFailover)
                .filter(replica -> replica.has(Mark.SYNCED) && !replica.has(Mark.LEAVING))
                .max(Comparator.comparingLong(replica -> replica.offset))
                .orElse(null);
    }

    private void enter(Phase next, long limitMs) {
        phase = next;
        endMs = context.nowMs + limitMs;
        phaseVersion = ++context.version;
    }
}
