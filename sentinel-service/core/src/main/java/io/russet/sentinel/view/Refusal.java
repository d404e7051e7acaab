package io.russet.sentinel.view;

/** A request that a Sentinel turns down. The message is a sentence for the caller. */
public final class Refusal extends RuntimeException {
    private final Kind kind;

    public enum Kind {
        NO_SUCH_GROUP,
        IN_PROGRESS,
        NO_GOOD_REPLICA,
        /** A handover needs the primary. */
        PRIMARY_UNREACHABLE,
        INVALID
    }

    public Refusal(Kind kind, String message) {
        super(message, null, false, false);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
