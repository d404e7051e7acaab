package io.russet.sentinel.view;

import java.util.List;

/**
 * A primary, its replicas, and the Sentinels that watch them.
 *
 * @param epoch of the failover that made this the primary, or 0
 * @param sentinels this one first
 * @param hasQuorum whether enough Sentinels answer to agree on a failure and elect a leader
 * @param healthy it has a quorum, its primary is up, and no failover is under way
 */
public record GroupView(
        String name,
        long epoch,
        State state,
        boolean healthy,
        int quorum,
        boolean hasQuorum,
        Server primary,
        List<Server> replicas,
        List<Sentinel> sentinels,
        Counts counts) {

    public enum State {
        UP,
        /** The primary has just started, and its data has yet to be compared with its replicas'. */
        UNCONFIRMED,
        SUBJECTIVELY_DOWN,
        OBJECTIVELY_DOWN,
        FAILING_OVER
    }

    /**
     * A data node. All but {@code up} is as it last reported.
     *
     * @param runId empty until it has reported
     * @param linked whether it follows a primary, and its link is up
     */
    public record Server(String host, int port, String runId, boolean up, boolean linked, long offset, int priority) {}

    public record Sentinel(String id, String host, int port, boolean up) {}

    /**
     * Since this Sentinel began to watch the group.
     *
     * @param elections those in which it stood
     * @param failovers those that it led to a new primary
     * @param failoverMs their durations, added up: from the primary's last answer or the request, to the promotion
     * @param switches all changes of primary, whoever led them
     */
    public record Counts(
            long elections,
            long electionsWon,
            long failovers,
            long failedFailovers,
            long failoverMs,
            long lastFailoverMs,
            long switches) {}
}
