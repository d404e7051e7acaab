package io.russet.sentinel.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.sentinel.view.Event;
import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.SentinelView;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Members that come back with less than they had, or as someone else. */
class RestartTest {
    private World world = new World(1, World.Layout.usual()).settle();
    private SimulatedNode primary = world.primary();
    private SimulatedSentinel sentinel = world.sentinels.get(0);

    private void awaitOnePrimary() {
        world.run(300);
        world.runUntil("one primary", 30_000, world::hasOnePrimary);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPrimaryThatRestartsEmptyOrStaleBeforeItIsMarkedDownWipesNoReplica(boolean stale) {
        if (stale) {
            primary.save();
        }
        primary.write();
        world.run(200);
        primary.kill();
        world.run(50);
        primary.start();
        awaitOnePrimary();

        assertThat(world.primary()).isNotSameAs(primary);
        assertThat(world.nodes).allSatisfy(node -> assertThat(node.data.writes).isEqualTo(2));
    }

    @Test
    void aPrimaryThatRestartsWithAllItsDataStays() {
        primary.save();
        primary.kill();
        primary.start();
        awaitOnePrimary();

        assertThat(world.primary()).isSameAs(primary);
        assertThat(sentinel.count("+reboot")).isEqualTo(1);
        assertThat(sentinel.count("+sdown")).isZero();
    }

    @Test
    void aReadyReplicaTakesOverFromAPrimaryThatIsStillLoading() {
        primary.save();
        primary.kill();
        primary.loadMs = 300_000;
        primary.start();

        assertThat(world.runUntil("a new primary", 10_000, () -> world.primary() != primary))
                .isLessThan(1600);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void afterEverythingHasStoppedTheNewestSavedHistoryBecomesPrimaryThoughItStartsLast(int newest) {
        world.nodes.forEach(SimulatedNode::save);
        primary.write();
        world.run(200);
        SimulatedNode last = world.nodes.get(newest);
        last.save();
        world.everyone().forEach(Host::kill);
        world.everyone().stream().filter(host -> host != last).forEach(Host::start);
        world.run(3000);
        last.start();
        awaitOnePrimary();

        assertThat(world.primary()).isSameAs(last);
        assertThat(world.nodes).allSatisfy(node -> assertThat(node.data.writes).isEqualTo(2));
    }

    @Test
    void sentinelsThatHaveAllLostTheirFilesFindThePrimaryOfTheLastFailover() {
        sentinel.call("failover", "m");
        awaitOnePrimary();
        SimulatedNode successor = world.primary();
        world.sentinels.forEach(each -> each.loseDisk(false));
        world.sentinels.forEach(Host::start);
        awaitOnePrimary();

        assertThat(world.primary()).isSameAs(successor).isNotSameAs(primary);
        assertThat(sentinel.group().epoch()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void replacedSentinelsLeaveNoSeatsBehind(boolean keepsId) {
        for (int i = 0; i < 6; i++) {
            SimulatedSentinel replaced = world.sentinels.get(i % 3);
            replaced.loseDisk(keepsId);
            replaced.start();
            world.run(3000);
        }
        world.sentinels.get(2).kill();
        primary.kill();
        awaitOnePrimary();

        assertThat(sentinel.group().sentinels()).hasSize(3);
    }

    @Test
    void aReplacementDoesNotVoteInAnEpochInWhichItsPredecessorMayHave() {
        world.sentinels.forEach(each -> each.call("is-master-down-by-addr", "127.0.1.1", "6379", "7", "a".repeat(40)));
        world.run(100);
        sentinel.loseDisk(true);
        sentinel.start();
        for (int i = 0; i < 30; i++) {
            sentinel.call("is-master-down-by-addr", "127.0.1.1", "6379", "7", "b".repeat(40));
            world.run(100);
        }
        assertThat(sentinel.isSeated()).isTrue();
        assertThat(sentinel.count("+vote-for-leader"))
                .as("its predecessor's alone")
                .isEqualTo(1);

        sentinel.call("is-master-down-by-addr", "127.0.1.1", "6379", "8", "b".repeat(40));
        world.run(100);
        assertThat(sentinel.count("+vote-for-leader")).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {-500, 0, 1, 100})
    void theLastKnownReplicasAreCandidatesThoughThePrimaryDiesAroundAReset(int diesAfterMs) {
        if (diesAfterMs < 0) {
            primary.kill();
            world.run(-diesAfterMs);
        }
        world.sentinels.forEach(each -> each.call("reset", "*"));
        world.run(Math.max(0, diesAfterMs));
        primary.kill();

        assertThat(world.runUntil("a new primary", 10_000, () -> world.primary() != primary))
                .isLessThan(1400);
    }

    @Test
    void aResetForgetsTheMembersThatHaveLeft() {
        world.nodes.get(1).kill();
        world.nodes.get(2).replicaOf(List.of("SLAVEOF", "NO", "ONE"));
        world.sentinels.get(2).kill();
        world.run(200);
        world.sentinels.subList(0, 2).forEach(each -> each.call("reset", "m"));
        world.run(10_000);

        assertThat(sentinel.group().replicas()).isEmpty();
        assertThat(sentinel.group().sentinels()).hasSize(2);
        assertThat(world.nodes.get(2).data.upstream).isNull();
    }

    @Test
    void aNodeOfAnotherDeploymentAtAKnownAddressIsLeftAlone() {
        world.nodes.forEach(node -> node.deployment = "ours");
        world.sentinels.forEach(each -> each.deployment = "ours");
        SimulatedNode stranger = world.nodes.get(2);
        stranger.kill();
        stranger.deployment = "theirs";
        stranger.configuredPrimary = null;
        stranger.start();
        world.run(30_000);

        assertThat(stranger.data.upstream).isNull();
        assertThat(sentinel.count("+stranger")).isEqualTo(1);
        assertThat(sentinel.group().replicas()).filteredOn(GroupView.Server::up).hasSize(1);
    }

    @Test
    void malformedHellosAndReportsAreCountedAndChangeNothing() {
        String id = "c".repeat(40);
        List<String> hellos = List.of(
                "",
                "127.0.2.9,26379," + id + ",9,m,127.0.1.2,6379",
                "127.0.2.9,0," + id + ",9,m,127.0.1.2,6379,9",
                "127.0.2.9,26379,short,9,m,127.0.1.2,6379,9",
                "127.0.2.9,26379," + id + ",9223372036854775807,m,127.0.1.2,6379,9",
                "127.0.2.9,26379," + id + ",9,m,two words,6379,9");
        hellos.forEach(primary::publish);
        primary.garbledInfo = "run_id:" + id + "\r\nrole:slave\r\nmaster_port:many\r\n";
        world.run(15_000);

        SentinelView view = sentinel.watcher.view();
        assertThat(view.counts().malformedHellos()).isEqualTo(hellos.size());
        assertThat(view.counts().malformedInfos()).isPositive();
        assertThat(view.currentEpoch()).isZero();
        assertThat(view.groups().get(0).healthy()).isTrue();
        assertThat(view.groups().get(0).sentinels()).hasSize(3);
    }

    @Test
    void theHistoryOfEventsIsBounded() {
        for (int i = 0; i < 1500; i++) {
            sentinel.call("set", "m", "parallel-syncs", Integer.toString(i + 1));
        }

        List<Event> events = sentinel.watcher.events();
        assertThat(events).hasSize(1024);
        assertThat(events.get(1023).message()).endsWith("parallel-syncs 1500");
    }
}
