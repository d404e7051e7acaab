package io.russet.server.replica;

import org.jspecify.annotations.Nullable;

/** Has a say in what a {@link Role} does. All calls come on the command thread. */
public interface Overseer {
    /** Why the data must not be replaced by the primary's snapshot of that place, or null if it may be. */
    default @Nullable String objectionTo(String id, long offset) {
        return null;
    }

    /** The node has another role, or another primary. This may be inside a transaction. */
    default void roleChanged(boolean wasReplica) {}
}
