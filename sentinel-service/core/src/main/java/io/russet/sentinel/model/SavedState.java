package io.russet.sentinel.model;

import java.util.List;
import java.util.Map;

/** All that a Sentinel keeps across a restart. */
public record SavedState(String id, long currentEpoch, Map<Option, String> options, Map<String, Group> groups) {
    public static final int MAX_GROUPS = 1000;
    public static final int MAX_REPLICAS = 128;
    public static final int MAX_SENTINELS = 64;

    /** In the place of a leader epoch: there is no record of what votes were given. */
    public static final long NO_SEAT = -1;

    /**
     * One group.
     *
     * @param configEpoch of the failover that made this the primary
     * @param leaderEpoch the latest in which this Sentinel may have voted, or {@link #NO_SEAT}
     * @param sentinels the others, by id
     */
    public record Group(
            String name,
            Address primary,
            Settings settings,
            long configEpoch,
            long leaderEpoch,
            List<Address> replicas,
            Map<String, Address> sentinels) {
        public Group with(Settings others) {
            return new Group(name, primary, others, configEpoch, leaderEpoch, replicas, sentinels);
        }
    }
}
