package io.russet.sentinel.view;

import java.util.List;

/**
 * One Sentinel at one moment.
 *
 * @param tilted it has been stalled lately, so it watches and does not act
 * @param canSave false if its last attempt to save its state failed; it then gives no votes
 */
public record SentinelView(
        String id, long currentEpoch, boolean tilted, boolean canSave, List<GroupView> groups, Counts counts) {
    /** Since the start. */
    public record Counts(long malformedHellos, long malformedInfos, long refusedStrangers, long failedSaves) {}
}
