package io.russet.sentinel.model;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a data node said of itself in {@code INFO}.
 *
 * @param upstream null on a primary
 * @param replicas those that are attached to it, under the addresses that it knows them by
 */
public record Report(
        String runId,
        long uptimeSeconds,
        boolean loading,
        boolean hasKeys,
        @Nullable Upstream upstream,
        List<Address> replicas,
        boolean failingOver,
        Lineage lineage,
        Supervision supervision) {

    public static final int DEFAULT_PRIORITY = 100;

    /**
     * A replica's link to its primary.
     *
     * @param downSeconds -1 if the link has never been up
     */
    public record Upstream(Address address, boolean linked, long downSeconds, int priority, boolean announced) {
        public boolean wasNeverLinked() {
            return !linked && downSeconds < 0;
        }
    }

    /**
     * Where the data stands in which replication history.
     *
     * @param branchOffset how much it shares with the previous history, or -1 if there is none
     */
    public record Lineage(String id, long offset, String previousId, long branchOffset) {
        /** Whether all that the other holds is a part of this. */
        public boolean includes(Lineage other) {
            return id.equals(other.id) || (branchedFrom(other.id) && other.offset <= branchOffset);
        }

        public boolean branchedFrom(String otherId) {
            return branchOffset >= 0 && previousId.equals(otherId);
        }
    }

    /**
     * What only Russet's nodes say.
     *
     * @param epoch under which a Sentinel last vouched for its data
     * @param startOffset of the data that it loaded as it started
     */
    public record Supervision(
            boolean understood, boolean asking, boolean leaving, boolean confirmed, long epoch, long startOffset) {}

    /** Null if it is malformed. */
    public static @Nullable Report parse(String text) {
        try {
            return read(new InfoText(text));
        } catch (InfoText.MalformedException e) {
            return null;
        }
    }

    public boolean isPrimary() {
        return upstream == null;
    }

    public boolean isStarting() {
        return loading || supervision.asking;
    }

    public boolean isLinked() {
        return upstream != null && upstream.linked;
    }

    /** Whether there is anything on it to lose. Redis gives 1 as the offset of a replica that has never synced. */
    public boolean holdsHistory() {
        return hasKeys || lineage.offset > 1 || (upstream != null && !upstream.wasNeverLinked());
    }

    private static Report read(InfoText info) {
        String role = info.text("role");
        if (!Names.isId(info.text("run_id")) || !(role.equals("master") || role.equals("slave"))) {
            throw new InfoText.MalformedException();
        }
        boolean isPrimary = role.equals("master");
        long branchOffset = Math.max(-1, info.number("second_repl_offset", -1) - 1);
        String state = info.text("supervision_state");
        String failover = info.text("master_failover_state");
        return new Report(
                info.text("run_id"),
                info.number("uptime_in_seconds", 0),
                info.number("loading", 0) == 1,
                !info.rows("db").isEmpty(),
                isPrimary ? null : upstream(info),
                // One without a port, such as redis-cli --replica, is no server.
                info.rows("slave").stream()
                        .map(row -> Address.parse(row.getOrDefault("ip", ""), row.getOrDefault("port", "")))
                        .filter(Objects::nonNull)
                        .toList(),
                !failover.isEmpty() && !failover.equals("no-failover"),
                new Lineage(
                        Names.isId(info.text("master_replid")) ? info.text("master_replid") : info.text("run_id"),
                        info.number(isPrimary ? "master_repl_offset" : "slave_repl_offset", 0),
                        info.text("master_replid2"),
                        branchOffset),
                new Supervision(
                        !state.isEmpty(),
                        state.equals("asking"),
                        state.equals("leaving"),
                        info.number("supervision_confirmed", 0) == 1,
                        info.number("supervision_epoch", 0),
                        info.number("supervision_start_offset", Math.max(0, branchOffset))));
    }

    private static Upstream upstream(InfoText info) {
        long port = info.number("master_port", -1);
        long priority = info.number("slave_priority", DEFAULT_PRIORITY);
        if (port < 0 || port > Address.MAX_PORT || priority < 0 || priority > Integer.MAX_VALUE) {
            throw new InfoText.MalformedException();
        }
        return new Upstream(
                new Address(info.text("master_host"), (int) port),
                info.text("master_link_status").equals("up"),
                Math.min(Numbers.MAX_MS, info.number("master_link_down_since_seconds", 0)),
                (int) priority,
                info.number("replica_announced", 1) != 0);
    }
}
