package io.russet.sentinel.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.sentinel.watch.VoteRule;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** {@code -Drusset.seeds=N} runs so many seeds, from {@code -Drusset.firstSeed}. A failure prints its seed and all that happened. */
class SimulationTest {
    private static final long FIRST_SEED = Long.getLong("russet.firstSeed", 1);
    private static final long SEEDS = Long.getLong("russet.seeds", 200);

    @Test
    void underAnyFaultsAnEpochHasOneLeaderNothingIsForgottenAndOnePrimaryEmerges() {
        LongAdder elections = new LongAdder();
        forEachSeed(seed -> {
            Storm storm = new Storm(seed, VoteRule.ONCE_IN_EACH_EPOCH);
            storm.run();
            storm.world.sentinels.forEach(sentinel -> elections.add(sentinel.count("+elected-leader")));
        });

        System.out.println(SEEDS + " seeds held " + elections + " elections that were won");
        assertThat(elections.sum()).as("the faults must lead to elections").isGreaterThanOrEqualTo(SEEDS / 2);
    }

    @Test
    void afterAnyPowerCutTheNewestDataThatSurvivedIsThePrimarys() {
        forEachSeed(seed -> new Outages(seed).run());
    }

    @Test
    void catchesASentinelThatVotesTwiceInAnEpoch() {
        assertThatThrownBy(() -> LongStream.rangeClosed(1, 400)
                        .forEach(seed -> new Storm(seed, (epoch, lastVoted) -> epoch >= lastVoted).run()))
                .hasMessageStartingWith("OneLeaderInEachEpoch: ");
    }

    @Test
    void catchesAVoteThatLeavesBeforeItIsOnDisk() {
        World world = new World(1, World.Layout.usual()).settle();
        world.sentinels.forEach(sentinel -> sentinel.diskLies = true);
        world.primary().kill();

        assertThatThrownBy(() -> world.run(3000)).hasMessageStartingWith("NothingIsForgotten: ");
    }

    @Test
    void aSeedAlwaysRunsTheSameWay() {
        Storm one = new Storm(7, VoteRule.ONCE_IN_EACH_EPOCH);
        Storm other = new Storm(7, VoteRule.ONCE_IN_EACH_EPOCH);
        one.run();
        other.run();

        assertThat(one.world.trace()).isEqualTo(other.world.trace());
    }

    private static void forEachSeed(LongConsumer run) {
        LongStream.range(FIRST_SEED, FIRST_SEED + SEEDS).parallel().forEach(seed -> {
            try {
                run.accept(seed);
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(
                        "seed " + seed + " fails; repeat it with -Drusset.firstSeed=" + seed + " -Drusset.seeds=1", e);
            }
        });
    }
}
