package io.russet.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.server.gossip.VoteRule;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** {@code -Drusset.seeds=N} runs so many seeds, from {@code -Drusset.firstSeed}. A failure prints its seed and what happened. */
class ClusterSimulationTest {
    private static final long FIRST_SEED = Long.getLong("russet.firstSeed", 1);
    private static final long SEEDS = Long.getLong("russet.seeds", 150);

    @Test
    void underAnyFaultsASlotHasOneOwnerAndANodeOneVoteInAnEpochAndAllAgreeInTheEnd() {
        LongAdder elections = new LongAdder();
        LongStream.range(FIRST_SEED, FIRST_SEED + SEEDS).parallel().forEach(seed -> {
            try {
                Storm storm = new Storm(seed, VoteRule.ONCE_IN_EACH_EPOCH);
                storm.run();
                storm.world.nodes.forEach(node -> elections.add(node.log.stream()
                        .filter(line -> line.contains("election won"))
                        .count()));
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(
                        "seed " + seed + " fails; repeat it with -Drusset.firstSeed=" + seed + " -Drusset.seeds=1", e);
            }
        });

        System.out.println(SEEDS + " seeds held " + elections + " elections that were won");
        assertThat(elections.sum()).as("the faults must lead to elections").isGreaterThanOrEqualTo(SEEDS / 2);
    }

    @Test
    void catchesAPrimaryThatVotesTwiceInAnEpoch() {
        assertThatThrownBy(() -> LongStream.rangeClosed(1, 300)
                        .forEach(seed -> new Storm(seed, (epoch, lastVoted) -> epoch >= lastVoted).run()))
                .hasMessageStartingWith("OneVoteInEachEpoch: ");
    }

    @Test
    void aSeedAlwaysRunsTheSameWay() {
        Storm one = new Storm(7, VoteRule.ONCE_IN_EACH_EPOCH);
        Storm other = new Storm(7, VoteRule.ONCE_IN_EACH_EPOCH);
        one.run();
        other.run();

        assertThat(one.world.trace()).isEqualTo(other.world.trace());
    }
}
