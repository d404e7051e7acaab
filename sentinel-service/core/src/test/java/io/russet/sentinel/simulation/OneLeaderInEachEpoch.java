package io.russet.sentinel.simulation;

import java.util.HashMap;
import java.util.Map;

/** No epoch is won twice, by two Sentinels or by one in two of its lives. */
final class OneLeaderInEachEpoch implements Invariant {
    private final Map<Long, SimulatedSentinel> leaders = new HashMap<>();

    @Override
    public void onElected(SimulatedSentinel leader, long epoch) {
        SimulatedSentinel earlier = leaders.put(epoch, leader);
        require(earlier == null, leader, "has won epoch " + epoch + ", which " + earlier + " won before");
    }
}
