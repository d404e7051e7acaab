package io.russet.sentinel.watch;

import io.russet.protocol.config.ConfigText;
import io.russet.sentinel.view.Operation;
import java.util.UUID;
import java.util.random.RandomGenerator;

/** One failover from its cause to its end, as the history keeps it. */
final class Attempt {
    final Cause cause;
    final Server from;

    /** From when the group counts as having been without a primary. */
    final long sinceMs;

    long epoch;
    String leader;
    String to = "";
    String choice = "";
    boolean lossless;

    private final Group group;
    private final String id;
    private final String reason;
    private final String fromText;
    private final long startedUnixMs;

    enum Cause {
        /** A quorum sees the primary down. */
        FAILURE(Operation.Kind.FAILOVER),
        /** {@code SENTINEL FAILOVER}: lossless if it can be, and, as in Redis, even without a majority. */
        COMMAND(Operation.Kind.HANDOVER),
        /** Lossless or not at all. */
        HANDOVER(Operation.Kind.HANDOVER),
        /** Another Sentinel led it. */
        HEARSAY(Operation.Kind.OBSERVED);

        private final Operation.Kind kind;

        Cause(Operation.Kind kind) {
            this.kind = kind;
        }
    }

    Attempt(Group group, Cause cause, String reason) {
        this.group = group;
        this.cause = cause;
        this.reason = reason;
        Context context = group.context;
        RandomGenerator random = context.surroundings.random();
        id = new UUID(random.nextLong(), random.nextLong()).toString();
        from = group.primary();
        fromText = from.shown().toString();
        leader = context.id;
        sinceMs = cause == Cause.FAILURE ? Math.min(from.pulse.validMs(), from.downSinceMs()) : context.time.now();
        startedUnixMs = context.surroundings.unixMs();
    }

    String reason() {
        return reason;
    }

    Operation record(Operation.State state, double progress, String step) {
        boolean ended = state != Operation.State.PENDING && state != Operation.State.RUNNING;
        Operation operation = new Operation(
                id,
                ConfigText.decode(group.name),
                cause.kind,
                state,
                progress,
                ConfigText.decode(step),
                epoch,
                leader,
                ConfigText.decode(reason),
                fromText,
                to,
                choice,
                lossless,
                startedUnixMs,
                ended ? group.context.surroundings.unixMs() : 0);
        group.context.journal.record(operation);
        return operation;
    }
}
