package io.russet.sentinel.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.sentinel.view.Operation;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FailoverTest {
    private World world;

    private SimulatedNode deploy(World.Layout layout) {
        world = new World(1, layout).settle();
        return world.primary();
    }

    private long awaitSuccessorOf(SimulatedNode old, long limitMs) {
        return world.runUntil(
                "a new primary",
                limitMs,
                () -> world.sentinels.stream().filter(Host::isAwake).allMatch(sentinel -> sentinel.primary() != old));
    }

    private long count(String event) {
        return world.sentinels.stream()
                .mapToLong(sentinel -> sentinel.count(event))
                .sum();
    }

    private Operation led() {
        return world.sentinels.stream()
                .flatMap(sentinel -> sentinel.watcher.operations().stream())
                .filter(operation -> operation.kind() != Operation.Kind.OBSERVED)
                .reduce((first, second) -> {
                    throw new AssertionError("more than one was led: " + first + ", " + second);
                })
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPrimaryIsReplacedSoonAfterDownAfterWhetherItRefusesOrDropsPackets(boolean drops) {
        SimulatedNode old = deploy(World.Layout.usual());
        if (drops) {
            world.network.isolate(old);
        } else {
            old.kill();
        }

        assertThat(awaitSuccessorOf(old, 5000)).isBetween(900L, 1400L);
        assertThat(count("+elected-leader")).isEqualTo(1);
    }

    @Test
    void theHistorySaysWhyItHappenedAndWhyThatReplicaWon() {
        SimulatedNode old = deploy(World.Layout.usual());
        world.network.cut(old, world.nodes.get(1));
        old.write();
        world.run(200);
        old.kill();
        world.runUntil("the end", 10_000, () -> count("+failover-end") == 1);

        Operation operation = led();
        assertThat(operation.state()).isEqualTo(Operation.State.SUCCEEDED);
        assertThat(operation.reason()).contains("Sentinels see the primary down", "Connection refused");
        assertThat(operation.to()).isEqualTo("127.0.1.3:6379");
        assertThat(operation.choice()).contains("ahead of 127.0.1.2:6379", "its offset is greater");
        assertThat(operation.lossless()).isFalse();
    }

    @Test
    void priorityCountsBeforeOffsetAndZeroNever() {
        SimulatedNode old = deploy(World.Layout.usual().withNodes(4).ofRedisNodes());
        world.nodes.get(1).priority = 0;
        world.nodes.get(3).priority = 10;
        world.network.cut(old, world.nodes.get(3));
        old.write();
        world.run(200);
        old.kill();
        awaitSuccessorOf(old, 5000);

        assertThat(world.primary()).isSameAs(world.nodes.get(3));
        assertThat(led().choice()).contains("its priority is better", "not 127.0.1.2:6379, as its priority is 0");
    }

    @Test
    void aReplicaThatLostItsLinkLongAgoIsNotPromoted() {
        SimulatedNode old = deploy(World.Layout.usual().withNodes(2));
        world.network.cut(old, world.nodes.get(1));
        world.run(30_000);
        old.kill();
        world.run(10_000);

        assertThat(world.primary()).isSameAs(old);
        assertThat(count("-failover-abort-no-good-slave")).isEqualTo(3);
    }

    @Test
    void replicasAreRepointedNoMoreThanParallelSyncsAtATime() {
        SimulatedNode old = deploy(World.Layout.usual("parallel-syncs m 2").withNodes(7));
        old.kill();
        long[] most = {0};
        world.runUntil("one primary", 10_000, () -> {
            most[0] = Math.max(
                    most[0],
                    world.nodes.stream()
                            .filter(node -> node.data.upstream != null
                                    && !node.data.upstream.equals(old.address)
                                    && !node.data.isLinked())
                            .count());
            return world.hasOnePrimary();
        });

        assertThat(most[0]).isEqualTo(2);
    }

    @Test
    void aQuorumWithoutAMajorityReplacesNothing() {
        SimulatedNode old = deploy(World.Layout.usual().withQuorum(1));
        world.network.isolate(world.sentinels.get(0), world.nodes.get(1));
        world.run(30_000);

        assertThat(world.sentinels.get(0).count("+odown")).isEqualTo(1);
        assertThat(count("+elected-leader")).isZero();
        assertThat(world.primary()).isSameAs(old);
        assertThat(count("+try-failover")).as("elections that cannot be won").isLessThanOrEqualTo(1);
    }

    @Test
    void aMajorityWithoutAQuorumReplacesNothing() {
        SimulatedNode old = deploy(World.Layout.usual().withQuorum(3));
        world.sentinels.get(2).kill();
        old.kill();
        world.run(30_000);

        assertThat(count("+try-failover")).isZero();
        assertThat(world.sentinels.get(0).call("ckquorum", "m").text()).startsWith("NOQUORUM 2 usable");
    }

    @Test
    void aSentinelThatCannotSaveItsVoteDoesNotVote() {
        SimulatedNode old = deploy(World.Layout.usual());
        world.sentinels.get(1).diskFails = true;
        world.sentinels.get(2).diskFails = true;
        old.kill();
        world.run(15_000);
        assertThat(count("+elected-leader")).isZero();
        assertThat(world.sentinels.get(1).watcher.view().canSave()).isFalse();

        world.sentinels.get(1).diskFails = false;
        awaitSuccessorOf(old, 30_000);
    }

    @Test
    void stalledSentinelsCallNobodyDownUntilTiltEnds() {
        SimulatedNode old = deploy(World.Layout.usual());
        world.sentinels.forEach(Host::pause);
        old.kill();
        world.run(5000);
        world.sentinels.forEach(Host::resume);
        world.run(25_000);
        assertThat(count("+tilt")).isEqualTo(3);
        assertThat(count("+sdown")).isZero();

        awaitSuccessorOf(old, 12_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"crash-after-election", "crash-after-promotion"})
    void anotherSentinelFinishesWhatADeadLeaderBegan(String point) {
        SimulatedNode old = deploy(World.Layout.usual().withNodes(2));
        world.sentinels.forEach(sentinel -> sentinel.call("simulate-failure", point));
        old.kill();
        world.runUntil("the crash", 3000, () -> !world.sentinels.stream().allMatch(Host::isRunning));
        world.sentinels.stream().filter(Host::isRunning).forEach(sentinel -> sentinel.call("simulate-failure", "help"));

        assertThat(awaitSuccessorOf(old, 10_000)).isLessThan(2000);
        assertThat(world.primary().write()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPrimaryThatComesBackFromAPartitionIsDemotedAtOnce(boolean redis) {
        SimulatedNode old = deploy(redis ? World.Layout.usual().ofRedisNodes() : World.Layout.usual());
        world.network.isolate(old);
        world.run(5000);
        world.network.heal();

        assertThat(world.runUntil("its demotion", 10_000, () -> old.data.upstream != null))
                .isLessThan(600);
    }

    @Test
    void onlySentinelsInTouchWithAMajorityRenewThePrimarysLease() {
        SimulatedNode primary = deploy(World.Layout.usual());
        world.network.isolate(world.sentinels.get(2));
        world.run(3000);
        assertThat(world.nowMs() - primary.leaseMs).isLessThan(400);

        long cutMs = world.nowMs();
        world.network.isolate(primary, world.sentinels.get(0));
        world.run(3000);
        assertThat(primary.leaseMs).isLessThanOrEqualTo(cutMs + 50);
    }

    @Test
    void aSentinelThatIsCutOffWithThePrimaryStillCountsTheReplicasOnTheOtherSide() {
        SimulatedNode primary = deploy(World.Layout.usual());
        primary.leastLeasedReplicas = Long.MAX_VALUE;
        world.network.isolate(primary, world.sentinels.get(0));
        world.run(10_000);

        assertThat(primary.leastLeasedReplicas).isEqualTo(2);
    }

    @Test
    void aDeadReplicaIsNoLongerCounted() {
        SimulatedNode primary = deploy(World.Layout.usual());
        primary.leastLeasedReplicas = Long.MAX_VALUE;
        world.nodes.get(1).kill();
        world.run(1600);

        assertThat(primary.leastLeasedReplicas).isEqualTo(1);
    }

    @Test
    void sentinelsInTiltRenewTheLeaseOnceTheyHaveHadTimeToHearTheNews() {
        SimulatedNode primary = deploy(World.Layout.usual());
        world.sentinels.forEach(Host::pause);
        world.run(5000);
        world.sentinels.forEach(Host::resume);
        long resumedMs = world.nowMs();
        world.run(1500);
        assertThat(primary.leaseMs).isLessThan(resumedMs);

        world.run(1500);
        assertThat(count("+tilt") - count("-tilt")).isEqualTo(3);
        assertThat(world.nowMs() - primary.leaseMs).isLessThan(400);
    }

    @Test
    void aRequestedFailoverLosesNoAcknowledgedWrite() {
        SimulatedNode old = deploy(World.Layout.usual());
        long acknowledged = old.data.writes;
        assertThat(world.sentinels.get(1).call("failover", "m").text()).isEqualTo("OK");
        assertThat(world.sentinels.get(1).call("failover", "m").text()).startsWith("INPROG");
        for (int i = 0; i < 300; i++) {
            acknowledged += old.write() ? 1 : 0;
            world.run(1);
        }

        assertThat(world.primary()).isNotSameAs(old);
        assertThat(world.primary().data.writes).isEqualTo(acknowledged);
        assertThat(led().lossless()).isTrue();
    }

    @Test
    void aPrimaryThatMayNotHandOverIsReplacedByTheCommandButNotByAHandover() {
        SimulatedNode old = deploy(World.Layout.usual().ofRedisNodes());
        SimulatedSentinel sentinel = world.sentinels.get(0);
        old.knowsFailover = false;
        sentinel.watcher.handOver("m");
        sentinel.drain();
        world.run(500);
        assertThat(led().state()).isEqualTo(Operation.State.FAILED);
        assertThat(led().step()).contains("NOPERM");
        assertThat(world.primary()).isSameAs(old);

        sentinel.call("failover", "m");
        awaitSuccessorOf(old, 500);
        assertThat(sentinel.count("-lossless-handover")).isEqualTo(1);
    }

    @Test
    void aHandoverToAReplicaThatCannotCatchUpIsGivenUp() {
        SimulatedNode old = deploy(World.Layout.usual().withNodes(2));
        world.network.cut(old, world.nodes.get(1));
        world.sentinels.get(0).call("failover", "m");
        world.run(7000);

        assertThat(led().state()).isEqualTo(Operation.State.FAILED);
        assertThat(world.primary()).isSameAs(old);
        assertThat(old.write()).isTrue();
    }

    @Test
    void aRequestedFailoverNeedsNoOtherSentinel() {
        SimulatedNode old = deploy(World.Layout.usual());
        world.sentinels.get(1).kill();
        world.sentinels.get(2).kill();
        world.sentinels.get(0).call("failover", "m");

        awaitSuccessorOf(old, 1000);
    }

    @Test
    void aPrimaryThatIsShuttingDownIsRelievedFirst() {
        SimulatedNode old = deploy(World.Layout.usual());
        old.stop();

        assertThat(awaitSuccessorOf(old, 3000)).isLessThan(400);
        assertThat(led().reason()).isEqualTo("the primary is shutting down");
        assertThat(led().lossless()).isTrue();
    }

    @Test
    void aSwapThatAnOperatorMadeOnTheNodesIsAdopted() {
        SimulatedNode old = deploy(World.Layout.usual());
        old.failOver(List.of("FAILOVER", "TO", "127.0.1.3", "6379", "TIMEOUT", "1000"));
        awaitSuccessorOf(old, 3000);
        world.runUntil("one primary", 3000, world::hasOnePrimary);

        assertThat(world.primary()).isSameAs(world.nodes.get(2));
    }
}
