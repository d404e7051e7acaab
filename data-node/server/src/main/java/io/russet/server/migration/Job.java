package io.russet.server.migration;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.gossip.Topology;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One side of one migration. It belongs to the command thread. */
public abstract sealed class Job permits Export, Import {
    final Shard shard;
    final Terms terms;

    private final long flushes;
    private final long createdMs;
    private long updatedMs;
    private long heardMs;
    private long checkedVersion = -1;
    private State state;
    private String message = "";

    /** What the two sides have agreed on. */
    public record Terms(String name, String sourceId, String targetId, SlotSet slots) {
        /** Such as {@code 0-9 20-20}. */
        public String ranges() {
            return slots.ranges().stream()
                    .map(range -> range.first() + "-" + range.last())
                    .collect(Collectors.joining(" "));
        }
    }

    /** Times are Unix milliseconds. */
    public record Report(
            Terms terms,
            boolean exports,
            State state,
            String message,
            long createdMs,
            long updatedMs,
            long heardMs,
            Volume volume) {}

    /** Both are 0 on the target. */
    public record Volume(long sentBytes, long unsentBytes) {}

    /** How far it has got. */
    public enum State {
        CONNECTING,
        /** For old keys to be swept, or for another snapshot to end. */
        WAITING,
        SNAPSHOTTING,
        RECEIVING,
        CATCHING_UP,
        SWITCHING,
        SUCCESS,
        FAILED,
        CANCELLED;

        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    Job(Shard shard, Terms terms, State first) {
        this.shard = shard;
        this.terms = terms;
        state = first;
        flushes = shard.losses().flushes;
        createdMs = shard.setting().clock().unixMs();
        updatedMs = createdMs;
        heardMs = createdMs;
    }

    /** Takes the next step, if it can. Due often, and between commands. */
    abstract void review();

    /** Frees what it holds. */
    abstract void release();

    Volume volume() {
        return new Volume(0, 0);
    }

    final Report report() {
        return new Report(terms, this instanceof Export, state, message, createdMs, updatedMs, heardMs, volume());
    }

    final State state() {
        return state;
    }

    final boolean isOver() {
        return state == State.SUCCESS || state == State.FAILED || state == State.CANCELLED;
    }

    final void enter(State next) {
        state = next;
        updatedMs = shard.setting().clock().unixMs();
    }

    final void heard() {
        heardMs = shard.setting().clock().unixMs();
    }

    /** Why it cannot go on, or null. */
    final @Nullable String obstacle() {
        if (shard.losses().flushes != flushes) {
            return "this node's data was flushed or replaced";
        } else if (shard.topology().version() == checkedVersion
                && !shard.node().shutdown().isUnderWay()) {
            return null;
        }
        Topology.Node owner =
                shard.topology().owners().get(terms.slots.ranges().get(0).first());
        String obstacle = owner != null
                        && owner.id().equals(terms.sourceId)
                        && terms.slots.minus(owner.slots()).isEmpty()
                ? shard.obstacle(terms.slots)
                : "this node does not know the source as the slots' owner";
        checkedVersion = obstacle == null ? shard.topology().version() : -1;
        return obstacle;
    }

    /** The reason is empty after a success. */
    final void end(State outcome, String reason) {
        if (!isOver()) {
            enter(outcome);
            message = reason;
            release();
            shard.setting()
                    .io()
                    .log()
                    .notice((this instanceof Export ? "Export of slots " : "Import of slots ") + terms.ranges() + ": "
                            + outcome.label() + (reason.isEmpty() ? "" : ", as " + reason));
        }
    }
}
