package io.russet.server.supervision;

import io.russet.server.config.HostAndPort;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;

/** What a node that is asking should do, given its Sentinels' answers. */
sealed interface Decision {
    record Lead() implements Decision {}

    record Follow(HostAndPort primary) implements Decision {}

    record Wait(String reason) implements Decision {}

    /** {@code answers} are the fresh ones, at most one from each of so many {@code sentinels}. */
    static Decision from(Collection<Answer> answers, int sentinels, String ownRunId) {
        int majority = sentinels / 2 + 1;
        if (answers.size() < majority) {
            return new Wait("fewer than " + majority + " of its " + sentinels + " Sentinels answer");
        }
        // Until its failover ends, a leader gives the new epoch with the old address.
        Answer newest = Collections.max(
                answers,
                Comparator.comparingLong(Answer::configEpoch)
                        .thenComparing(answer -> !answer.isFailingOver())
                        .thenComparing(answer -> answer.runId().equals(ownRunId))
                        .thenComparing(Answer::isSettled)
                        .thenComparing(Answer::isOwnAddress));
        if (newest.runId().equals(ownRunId)) {
            long agreeing = answers.stream()
                    .filter(answer -> answer.runId().equals(ownRunId) && answer.isSettled())
                    .count();
            return agreeing >= majority && newest.isSettled()
                    ? new Lead()
                    : new Wait("a majority of its Sentinels has yet to confirm it as the primary");
        }
        return newest.isOwnAddress() && !newest.isOfLiveNode()
                ? new Wait("its Sentinels name its address, but have not heard from it since it started")
                : new Follow(newest.primary());
    }
}
