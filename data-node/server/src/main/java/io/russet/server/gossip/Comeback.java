package io.russet.server.gossip;

import io.russet.server.bus.Mark;
import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a primary that has restarted may go on as one. It may have been replaced, or have come back with less than its
 * replicas hold, and would then wipe them. So it serves nobody until it has heard from them. If one is ahead, it declares itself
 * failed, which Redis's nodes believe too, and that replica is elected.
 */
final class Comeback {
    /** For an election that was under way to end. */
    private static final long SETTLE_MS = 2000;

    private static final long MIN_PATIENCE_MS = 5000;

    /** For a replica that is loading, or is to take over. An empty primary has nothing to serve, and so waits as long for an absent one. */
    private static final long LONG_PATIENCE_MS = 60_000;

    private static final long DECLARE_MS = 200;

    private final Context context;
    /** The replicas that were ahead when they last said how far they are. Falling silent or restarting does not take one off. */
    private final Set<Member> ahead = new LinkedHashSet<>();

    private boolean over;
    private boolean yielding;
    private long startMs;

    /** Since when it has had its data, and has heard from a majority. */
    private long readyMs = Member.NEVER;

    private long declaredMs = Member.NEVER;

    Comeback(Context context) {
        this.context = context;
    }

    void begin() {
        startMs = context.nowMs;
        readyMs = Member.NEVER;
        yielding = false;
        ahead.clear();
        over = !context.me().isVoter() || context.members.others().isEmpty();
    }

    boolean isOver() {
        return over;
    }

    boolean isYielding() {
        return yielding;
    }

    void tick() {
        if (over) {
            return;
        }
        Member me = context.me();
        if (!me.isVoter()) {
            end();
        } else if (context.data.state().loading()) {
            boolean tooLong = context.since(startMs) > Math.max(SETTLE_MS, context.timeoutMs());
            Stream<Member> ready = me.replicas.stream()
                    .filter(replica -> isReady(replica) && context.since(replica.heardMs) <= context.timeoutMs());
            yieldTo(tooLong ? preferred(ready) : null, "is ready while this node loads");
        } else if (readyMs != Member.NEVER || hasHeardMajority()) {
            readyMs = readyMs == Member.NEVER ? context.nowMs : readyMs;
            compare(me);
        }
    }

    private void compare(Member me) {
        DataState data = context.data.state();
        boolean hasNothing = data.empty() && data.offset() == 0;
        long waitedMs = context.since(readyMs);
        ahead.retainAll(me.replicas);
        for (Member replica : me.replicas) {
            if (isAhead(replica, data)) {
                ahead.add(replica);
            } else if (!replica.has(Mark.LOADING)) {
                ahead.remove(replica);
            }
        }
        Member newer = preferred(ahead.stream());
        long absenceMs =
                hasNothing && newer == null ? LONG_PATIENCE_MS : Math.max(MIN_PATIENCE_MS, context.timeoutMs());
        if (!yielding
                && me.replicas.stream()
                        .anyMatch(replica -> replica.heardMs == Member.NEVER
                                ? waitedMs < absenceMs
                                : replica.has(Mark.LOADING)
                                        && (waitedMs < LONG_PATIENCE_MS || (hasNothing && newer == null)))) {
            return;
        }
        // Only an empty primary waits for ever on a replica that does not take over.
        boolean mayTakeOver = newer != null && !newer.noFailover && waitedMs < absenceMs + LONG_PATIENCE_MS;
        yieldTo(hasNothing || mayTakeOver ? newer : null, "holds more than this node has restarted with");
        if (!yielding && (me.replicas.isEmpty() || context.since(Math.max(startMs, declaredMs)) >= SETTLE_MS)) {
            end();
        }
    }

    private void yieldTo(@Nullable Member successor, String why) {
        if (successor != null && !yielding) {
            context.say(
                    LogLevel.WARNING,
                    "Serving nothing until a replica takes over, as " + successor + " " + why
                            + (successor.noFailover
                                    ? ". It may not do so by itself: send it CLUSTER FAILOVER FORCE"
                                    : ""));
        }
        yielding = successor != null;
        if (yielding && context.since(declaredMs) >= DECLARE_MS) {
            declaredMs = context.nowMs;
            context.messenger.broadcast(
                    context.messenger.packet(Packet.Type.FAIL, new Packet.Failure(context.me().id)), other -> true);
        }
    }

    /** One that may take over by itself comes first. */
    private static @Nullable Member preferred(Stream<Member> replicas) {
        return replicas.min(Comparator.comparing(replica -> replica.noFailover)).orElse(null);
    }

    /** Keys at offset 0 are from a file that does not say how new it is. */
    private static boolean isAhead(Member replica, DataState own) {
        if (own.offset() > 0) {
            return replica.offset > own.offset();
        }
        return own.empty()
                ? replica.offset > 0 || replica.has(Mark.SYNCED) || replica.has(Mark.UNDATED)
                : isReady(replica);
    }

    private static boolean isReady(Member replica) {
        return !replica.noFailover && (replica.has(Mark.RUSSET) ? replica.has(Mark.SYNCED) : replica.offset > 0);
    }

    private boolean hasHeardMajority() {
        return 1
                        + context.members.others().stream()
                                .filter(other -> other.isVoter() && other.heardMs != Member.NEVER)
                                .count()
                >= context.standing.majority();
    }

    private void end() {
        over = true;
        yielding = false;
        context.version++;
    }
}
