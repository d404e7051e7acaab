package io.russet.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.SlotSet;
import io.russet.server.gossip.NodeLine;
import io.russet.server.gossip.Orders;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nodes that come back with less than they had, somewhere else, or as someone else. */
class ClusterRestartTest {
    private final World world = new World(1, World.Layout.of(3, 6)).settle();
    private final SimulatedNode primary = world.node(0);
    private final SimulatedNode replica = world.node(3);

    private void awaitAgreement(long limitMs) {
        world.run(100);
        world.runUntil("agreement", limitMs, world::agrees);
    }

    private void writeOnceMore() {
        primary.write();
        world.run(200);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1})
    void aPrimaryThatRestartsEmptyOrStaleBeforeItIsMissedWipesNoReplica(long saved) {
        writeOnceMore();
        primary.savedWrites = saved;
        primary.kill();
        primary.start();
        awaitAgreement(1000);

        assertThat(primary.follows(replica)).isTrue();
        assertThat(primary.writes).isEqualTo(2);
    }

    @Test
    void aPrimaryThatRestartsWithAllItsDataStays() {
        primary.savedWrites = primary.writes;
        primary.kill();
        primary.start();
        awaitAgreement(2500);

        assertThat(replica.follows(primary)).isTrue();
    }

    @Test
    void aReplicaThatLoadsAnotherShardsFileIsNotTakenForNewer() {
        primary.savedWrites = primary.writes;
        replica.savedWrites = 1000;
        List.of(primary, replica).forEach(SimulatedNode::kill);
        List.of(primary, replica).forEach(SimulatedNode::start);
        replica.order(orders -> orders.accountFor(SlotSet.of(16_000, 16_383)));
        awaitAgreement(3000);

        assertThat(replica.follows(primary)).isTrue();
        assertThat(replica.writes).isEqualTo(1);
    }

    @Test
    void anEmptyPrimaryWaitsForAReplicaThatMayNotTakeOverByItself() {
        replica.noFailover = true;
        replica.reconfigure();
        primary.kill();
        primary.start();
        world.run(200_000);
        assertThat(replica.writes).isEqualTo(1);

        replica.order(orders -> orders.failOver(Orders.Failover.FORCE));
        awaitAgreement(1000);
        assertThat(primary.writes).isEqualTo(1);
    }

    @Test
    void anEmptyPrimaryGoesOnWaitingForANewerReplicaThatHasFallenSilent() {
        replica.noFailover = true;
        replica.reconfigure();
        primary.kill();
        primary.start();
        world.run(1000);
        replica.savedWrites = replica.writes;
        replica.kill();
        world.run(200_000);
        replica.noFailover = false;
        replica.loadMs = 5000;
        replica.start();
        awaitAgreement(10_000);

        assertThat(primary.writes).isEqualTo(1);
    }

    @Test
    void anEmptyPrimaryYieldsToAReplicaWhoseFileHasNoOffset() {
        replica.savedWrites = replica.writes;
        replica.undated = true;
        replica.loadMs = 100_000;
        List.of(primary, replica).forEach(SimulatedNode::kill);
        List.of(primary, replica).forEach(SimulatedNode::start);
        awaitAgreement(103_000);

        assertThat(primary.writes).isEqualTo(1);
    }

    @Test
    void aReadyReplicaTakesOverFromAPrimaryThatIsStillLoading() {
        primary.savedWrites = primary.writes;
        primary.kill();
        primary.loadMs = 300_000;
        primary.start();

        assertThat(world.runUntil("a successor", 10_000, replica::write)).isLessThan(2500);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void afterEverythingHasStoppedTheNewestDataWinsThoughItStartsLast(int newest) {
        world.nodes.forEach(node -> node.savedWrites = node.writes);
        writeOnceMore();
        SimulatedNode last = world.node(newest);
        last.savedWrites = last.writes;
        world.nodes.forEach(SimulatedNode::kill);
        world.nodes.stream().filter(node -> node != last).forEach(SimulatedNode::start);
        world.run(3000);
        last.start();
        awaitAgreement(5000);

        assertThat(world.owner(0)).isSameAs(last);
        assertThat(last.writes).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theClusterReformsByNameWhenEveryAddressChanges(boolean reused) {
        for (SimulatedNode node : world.nodes) {
            node.hostname = node + ".cluster";
            node.reconfigure();
        }
        restartAt(i -> reused ? "10.0.0." + (1 + (i + 1) % 6) : "10.9.0." + (1 + i));

        awaitAgreement(10_000);
        assertThat(replica.writes).isEqualTo(2);
    }

    @Test
    void withoutNamesItReformsIfTheAddressesAreOnlySwapped() {
        restartAt(i -> "10.0.0." + (1 + (i + 1) % 6));

        awaitAgreement(10_000);
        assertThat(replica.writes).isEqualTo(2);
    }

    @Test
    void aPrimaryWhoseAddressHasGoneToAStrangerIsReplaced() {
        String id = primary.id();
        primary.loseDisk();
        primary.start();
        world.runUntil("a successor", 2000, replica::write);

        assertThat(replica.writes).isEqualTo(2);
        assertThat(primary.id()).isNotEqualTo(id);
        assertThat(primary.topology().tally().nodes()).isEqualTo(1);
    }

    @Test
    void aNodeOfAnotherDeploymentCannotJoin() {
        SimulatedNode stranger = world.node(5);
        stranger.loseDisk();
        for (SimulatedNode node : world.nodes) {
            node.deployment = node == stranger ? 2 : 1;
            node.perform(node.life(), node::reconfigure);
        }
        stranger.start();
        stranger.order(orders -> orders.meet(primary.endpoint()));
        primary.order(orders -> orders.meet(stranger.endpoint()));
        world.run(10_000);

        assertThat(stranger.overview().file().nodes()).hasSize(1);
        assertThat(primary.overview().file().nodes()).extracting(NodeLine::id).doesNotContain(stranger.id());
    }

    @Test
    void aNodeThatOneHasForgottenIsForgottenByAll() {
        String id = world.node(5).id();
        world.node(5).kill();
        primary.order(orders -> orders.forget(id));
        world.run(70_000);

        assertThat(world.nodes.subList(0, 5))
                .allMatch(node -> node.topology().tally().nodes() == 5);
    }

    private void restartAt(IntFunction<String> address) {
        writeOnceMore();
        world.run(1000);
        world.nodes.forEach(node -> node.savedWrites = node.writes);
        world.nodes.forEach(SimulatedNode::kill);
        for (int i = 0; i < world.nodes.size(); i++) {
            world.node(i).moveTo(address.apply(i));
        }
        world.nodes.forEach(SimulatedNode::start);
    }
}
