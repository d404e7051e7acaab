package io.russet.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.gossip.Orders;
import io.russet.server.gossip.VoteRule;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three shards. Nodes 0, 3 and 6 are the first one's. */
class ClusterFailoverTest {
    private World world;
    private SimulatedNode primary;
    private SimulatedNode replica;

    private void deploy(int nodes) {
        world = new World(1, World.Layout.of(3, nodes)).settle();
        primary = world.node(0);
        replica = world.node(3);
    }

    private long awaitSuccessor(long limitMs) {
        return world.runUntil(
                "a successor",
                limitMs,
                () -> world.owner(0) != null
                        && world.owner(0) != primary
                        && world.owner(0).write());
    }

    @Test
    void aKilledPrimaryIsReplacedSoonAfterTheTimeout() {
        deploy(6);
        primary.kill();

        assertThat(awaitSuccessor(5000)).isBetween(1000L, 1300L);
    }

    @Test
    void aPrimaryInAMinorityStopsBeforeItsSuccessorStartsAndFollowsItAfterwards() {
        deploy(6);
        world.network.isolate(List.of(primary));
        long stoppedMs = world.runUntil("the stop", 5000, () -> !primary.write());
        awaitSuccessor(1000);
        assertThat(stoppedMs).isLessThan(1700);

        world.network.heal();
        world.runUntil("its demotion", 3000, () -> {
            assertThat(primary.write()).isFalse();
            return primary.follows(replica);
        });
    }

    @Test
    void aPrimaryThatWasFrozenTakesNoWriteOnWaking() {
        deploy(6);
        primary.pause();
        awaitSuccessor(5000);
        world.network.isolate(List.of(primary));
        primary.resume();

        for (int i = 0; i < 90; i++) {
            assertThat(primary.write()).isFalse();
            world.run(10);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 6})
    void theReplicaWithTheMostDataWins(int behind) {
        deploy(7);
        world.network.cut(world.node(behind), primary);
        primary.write();
        world.run(200);
        primary.kill();
        awaitSuccessor(1400);

        assertThat(world.owner(0)).isSameAs(world.node(9 - behind));
    }

    @Test
    void twoShardsOfFiveThatFailTogetherAreBothReplacedPromptly() {
        world = new World(1, World.Layout.of(5, 10)).settle();
        world.node(0).kill();
        world.node(1).kill();

        assertThat(world.runUntil("both", 10_000, world::agrees)).isLessThan(1600);
    }

    @Test
    void withoutAMajorityOfPrimariesNobodyIsReplacedAndNobodyWrites() {
        deploy(6);
        primary.kill();
        world.node(1).kill();
        world.run(20_000);

        assertThat(world.owner(0)).isNull();
        assertThat(world.node(2).write()).isFalse();
    }

    @Test
    void aPrimaryThatCannotSaveItsVoteDoesNotVote() {
        deploy(6);
        world.node(1).diskFails = true;
        primary.kill();
        world.run(10_000);
        assertThat(world.owner(0)).isNull();

        world.node(1).diskFails = false;
        awaitSuccessor(5000);
    }

    @Test
    void aReplicaThatLostItsLinkLongAgoStandsOnlyWhenForced() {
        deploy(6);
        world.network.cut(replica, primary);
        world.run(30_000);
        primary.kill();
        world.run(10_000);
        assertThat(world.owner(0)).isNull();

        assertThat(replica.order(orders -> orders.failOver(Orders.Failover.LOSSLESS)))
                .contains("Master is down");
        replica.order(orders -> orders.failOver(Orders.Failover.FORCE));
        awaitSuccessor(200);
    }

    @Test
    void aTakeoverNeedsNoVotes() {
        deploy(6);
        world.nodes.subList(0, 3).forEach(SimulatedNode::kill);
        world.nodes.subList(3, 6).forEach(node -> node.order(orders -> orders.failOver(Orders.Failover.TAKEOVER)));
        world.runUntil("three new primaries", 3000, world::agrees);

        world.nodes.forEach(SimulatedNode::start);
        world.runUntil("the old ones following", 5000, world::agrees);
        assertThat(primary.follows(replica)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aManualFailoverOrAShutdownLosesNoAcknowledgedWrite(boolean shutdown) {
        deploy(6);
        long acknowledged = primary.writes;
        if (shutdown) {
            primary.stop();
        } else {
            replica.order(orders -> orders.failOver(Orders.Failover.LOSSLESS));
        }
        for (int i = 0; i < 500; i++) {
            acknowledged += primary.write() ? 1 : 0;
            world.run(1);
        }

        assertThat(world.owner(0)).isSameAs(replica);
        assertThat(replica.writes).isEqualTo(acknowledged);
    }

    @Test
    void aManualFailoverThatGetsNoVotesIsGivenUp() {
        deploy(6);
        world.node(1).diskFails = true;
        world.node(2).diskFails = true;
        replica.order(orders -> orders.failOver(Orders.Failover.LOSSLESS));
        world.run(1000);
        assertThat(primary.write()).isFalse();

        world.run(5500);
        assertThat(primary.write()).isTrue();
    }

    @Test
    void oneSpareReplicaMovesToAPrimaryThatHasLostItsOwn() {
        deploy(7);
        world.node(4).kill();
        world.run(20_000);

        assertThat(world.nodes)
                .filteredOn(node -> node.isRunning() && node.follows(world.node(1)))
                .hasSize(1);
        assertThat(world.nodes).filteredOn(node -> node.follows(primary)).hasSize(1);
    }

    @Test
    void aSlotThatIsOpenStaysSoWhenItsTargetFailsOver() {
        deploy(6);
        int slot = world.firstSlotOf(1);
        world.node(1).order(orders -> orders.migrate(slot, primary.id()));
        primary.kill();
        world.runUntil("the failover", 3000, world::agrees);

        assertThat(world.node(1).topology().migrating().get(slot).id()).isEqualTo(replica.id());
    }

    @Test
    void primariesThatShareAnEpochMoveApart() {
        deploy(6);
        world.nodes.subList(0, 3).forEach(node -> node.order(Orders::bumpEpoch));
        world.run(2000);

        assertThat(world.nodes.subList(0, 3))
                .extracting(node -> node.topology().tally().configEpoch())
                .doesNotHaveDuplicates();
    }

    @Test
    void aPrimaryThatWasReplacedLongAgoDoesNotStandWithItsOldData() {
        deploy(6);
        world.network.isolate(List.of(primary));
        awaitSuccessor(5000);
        world.run(60_000);
        world.network.heal();
        world.network.cut(primary, replica);
        world.runUntil("its demotion", 5000, () -> primary.follows(replica));
        replica.kill();
        world.run(10_000);

        assertThat(world.owner(0)).isNull();
    }

    @Test
    void aPrimaryThatWasStuckForLongerThanDataStaysValidIsStillReplaced() {
        deploy(6);
        primary.stuck = true;
        world.run(60_000);
        assertThat(world.owner(0)).isSameAs(primary);
        primary.pause();

        awaitSuccessor(2000);
    }

    @ParameterizedTest
    @ValueSource(longs = {1000, 15_000, 40_000})
    void aSplitVoteEndsWithinAFewTimeouts(long timeoutMs) {
        world = new World(1, new World.Layout(3, 7, timeoutMs, VoteRule.ONCE_IN_EACH_EPOCH)).settle();
        primary = world.node(0);
        primary.kill();
        world.run(timeoutMs * 9 / 10);
        world.network.cut(world.node(3), world.node(1));
        world.network.cut(world.node(6), world.node(2));
        world.runUntil(
                "a vote for each",
                2 * timeoutMs + 3000,
                () -> world.nodes.subList(1, 3).stream()
                        .allMatch(voter -> voter.log.stream().anyMatch(line -> line.contains("auth granted"))));
        world.network.heal();

        awaitSuccessor(9 * timeoutMs);
    }

    @Test
    void aTakeoverThatCannotBeSavedIsUndone() {
        deploy(6);
        replica.diskFails = true;
        replica.order(orders -> orders.failOver(Orders.Failover.TAKEOVER));
        assertThat(replica.write()).isFalse();
        world.run(1000);
        primary.write();
        replica.diskFails = false;
        world.run(3000);

        assertThat(replica.follows(primary)).isTrue();
        assertThat(replica.writes).isEqualTo(2);
    }
}
