package io.russet.server.gossip;

import org.jspecify.annotations.Nullable;

/**
 * What the command thread last said of the node's data.
 *
 * @param linkedTo the id of the primary to which its link is up, or null
 * @param silentMs how long that link has been silent
 * @param pausedFor the version of the {@link Topology} for which its writes have stopped, so that the offset is final, or 0
 * @param leaving it has been told to stop
 */
public record DataState(
        boolean loading,
        boolean empty,
        long offset,
        @Nullable String linkedTo,
        long silentMs,
        long pausedFor,
        boolean leaving) {
    static final DataState LOADING = new DataState(true, true, 0, null, 0, 0, false);
}
