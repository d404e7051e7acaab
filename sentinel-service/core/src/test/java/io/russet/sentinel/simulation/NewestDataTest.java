package io.russet.sentinel.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.sentinel.model.SavedState;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The node that the Sentinels remember as the primary does not hold the newest data. */
class NewestDataTest {
    private World world;
    private SimulatedNode remembered;
    private SimulatedSentinel sentinel;

    private void deploy(World.Layout layout) {
        world = new World(1, layout).settle();
        remembered = world.primary();
        sentinel = world.sentinels.get(0);
    }

    /** Every node's file has one write, and that of the one given has two. */
    private void saveTheNewestOn(SimulatedNode node) {
        world.nodes.forEach(SimulatedNode::save);
        remembered.write();
        world.run(200);
        node.save();
    }

    private void assertAllComeToHold(long writes, SimulatedNode primary, long limitMs) {
        world.run(300);
        world.runUntil("one primary", limitMs, world::hasOnePrimary);
        assertThat(world.primary()).isSameAs(primary);
        assertThat(world.nodes).filteredOn(Host::isRunning).allMatch(node -> node.data.writes == writes);
    }

    @Test
    void howeverLongTheOutageTheFirstNodeBackWaitsForTheOthers() {
        deploy(World.Layout.usual().ofAskingNodes());
        saveTheNewestOn(world.nodes.get(2));
        world.nodes.forEach(Host::kill);
        world.run(60_000);
        world.nodes.get(1).start();
        world.run(10_000);
        world.nodes.forEach(Host::start);

        assertAllComeToHold(2, world.nodes.get(2), 3000);
    }

    @Test
    void aNodeThatNeverComesBackIsWaitedForNoLongerThanFailoverTimeout() {
        deploy(World.Layout.usual().ofAskingNodes());
        saveTheNewestOn(world.nodes.get(2));
        world.nodes.forEach(Host::kill);
        world.nodes.get(1).start();
        world.nodes.get(2).start();

        assertAllComeToHold(2, world.nodes.get(2), 25_000);
    }

    @Test
    void aPrimaryThatLoadsSlowlyInAColdStartIsWaitedForWithoutBeingCalledDown() {
        deploy(World.Layout.usual().ofAskingNodes());
        saveTheNewestOn(remembered);
        world.everyone().forEach(Host::kill);
        remembered.loadMs = 10_000;
        world.everyone().forEach(Host::start);

        assertAllComeToHold(2, remembered, 13_000);
        assertThat(sentinel.count("+sdown")).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void emptyNodesDoNotWipeAReplicaOfPriorityZero(boolean asking) {
        deploy(asking ? World.Layout.usual().ofAskingNodes() : World.Layout.usual());
        SimulatedNode backup = world.nodes.get(2);
        backup.priority = 0;
        world.run(11_000);
        world.nodes.subList(0, 2).forEach(Host::kill);
        world.nodes.subList(0, 2).forEach(Host::start);
        world.run(60_000);
        assertThat(sentinel.count("-failover-abort-no-good-slave")).isPositive();
        remembered.kill();
        world.run(60_000);
        assertThat(backup.data.writes).isEqualTo(1);

        backup.priority = 100;
        remembered.start();
        assertAllComeToHold(1, backup, 15_000);
    }

    @Test
    void theLastChangesOnAReplicaOfPriorityZeroHoldNothingUp() {
        deploy(World.Layout.usual().ofAskingNodes());
        world.nodes.get(2).priority = 0;
        saveTheNewestOn(world.nodes.get(2));
        world.everyone().forEach(Host::kill);
        world.everyone().forEach(Host::start);

        assertAllComeToHold(1, remembered, 5000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"runs on", "restarts", "is gone"})
    void sentinelsWithOldFilesAdoptThePrimaryOfALaterEpoch(String fate) {
        deploy(World.Layout.usual());
        List<SavedState> files =
                world.sentinels.stream().map(SimulatedSentinel::disk).toList();
        remembered.save();
        world.network.isolate(remembered);
        world.run(5000);
        SimulatedNode successor = world.primary();
        successor.write();
        world.run(200);
        for (int i = 0; i < files.size(); i++) {
            world.sentinels.get(i).restoreDisk(files.get(i));
        }
        world.invariants.clear();
        world.network.heal();
        if (!fate.equals("runs on")) {
            remembered.kill();
        }
        if (fate.equals("restarts")) {
            remembered.start();
        }
        world.sentinels.forEach(Host::start);

        assertAllComeToHold(2, successor, 10_000);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void aSentinelThatHasLostItsFileLearnsOfTheReplicasBeforeItAcceptsAnEmptyPrimary(long seed) {
        world = new World(seed, World.Layout.usual().withQuorum(3)).settle();
        remembered = world.primary();
        world.sentinels.get(2).loseDisk(false);
        remembered.kill();
        remembered.start();
        world.run(1000);
        world.sentinels.get(2).start();
        world.run(5000);
        world.runUntil("one primary", 60_000, world::hasOnePrimary);

        assertThat(world.primary()).isNotSameAs(remembered);
        assertThat(world.nodes).allMatch(node -> node.data.writes == 1);
    }

    @Test
    void aReplicaThatALeaderPromotedAndForgotIsAdoptedWhateverItsHistory() {
        deploy(World.Layout.usual());
        SimulatedNode promoted = world.nodes.get(2);
        promoted.data.id = world.newId();
        promoted.data.lead();
        promoted.data.epoch = 9;
        promoted.write();
        world.run(11_000);

        assertAllComeToHold(2, promoted, 10_000);
    }

    @Test
    void aPrimaryOfALaterEpochAndAnotherHistoryIsNeitherAdoptedNorDemoted() {
        deploy(World.Layout.usual());
        SimulatedNode stranger = world.nodes.get(2);
        stranger.kill();
        stranger.configuredPrimary = null;
        stranger.saved = new Dataset.Snapshot(world.newId(), 5000, 9, 100);
        stranger.start();
        world.run(30_000);

        assertThat(world.primary()).isSameAs(remembered);
        assertThat(stranger.data.upstream).isNull();
    }

    @Test
    void whenAStalePrimaryHasServedUnwatchedBothHistoriesAreKeptForAnOperatorToChoose() {
        deploy(World.Layout.usual());
        saveTheNewestOn(world.nodes.get(2));
        world.sentinels.forEach(Host::kill);
        remembered.kill();
        remembered.start();
        world.run(70_000);
        world.sentinels.forEach(Host::start);
        world.run(60_000);

        assertThat(sentinel.count("+diverged")).isEqualTo(1);
        assertThat(sentinel.group().healthy()).isFalse();
        assertThat(world.primary()).isSameAs(remembered);
        assertThat(world.nodes.subList(1, 3)).allMatch(node -> node.data.writes == 2);

        remembered.kill();
        world.runUntil("a new primary", 3000, () -> world.primary() != remembered);
        remembered.start();
        assertAllComeToHold(2, world.primary(), 5000);
    }
}
