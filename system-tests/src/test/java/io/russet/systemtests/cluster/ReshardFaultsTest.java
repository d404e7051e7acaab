package io.russet.systemtests.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.CoordinatorProcess;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.process.Polling;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.reshard.Auditor;
import io.russet.systemtests.support.Kind;
import io.russet.systemtests.support.Servers;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** Processes of their own, and kill -9. {@code -Drusset.reshards=N} goes on for so many rounds, with the faults at other moments, and pauses the leader too. */
class ReshardFaultsTest {
    @RegisterExtension
    private final Clusters clusters = new Clusters();

    private final List<CoordinatorProcess> members = new ArrayList<>();

    @Test
    void aReshardOutlivesItsSourceItsTargetAndTheCoordinatorsLeader() {
        LocalCluster cluster = clusters.of(Kind.RUSSET.nodes(4))
                .start("appendonly yes", "appendfsync always")
                .form(3, 4);
        startMembers(cluster, 3);
        Random random = new Random(1);
        Auditor auditor = clusters.own(
                new Auditor(false, cluster.node(0).port(), cluster.node(1).port()));
        for (int round = 0; round < Integer.getInteger("russet.reshards", 1); round++) {
            CoordinatorProcess follower = members.stream()
                    .filter(member -> !leads(member))
                    .findFirst()
                    .orElseThrow();
            String id = follower.reshape("{\"shards\":" + (4 - round % 2)
                    + ",\"replicasPerShard\":0,\"maxBytesPerSecond\":" + (round == 0 ? 1024 : 60_000) + "}");
            for (GroupMember victim : List.of(cluster.node(random.nextInt(3)), cluster.node(3))) {
                awaitProgress(follower, id, random);
                victim.start();
            }
            awaitProgress(follower, id, random);
            assertThat(round > 0 || !follower.operation(id).hasNonNull("endedAt"))
                    .as("the faults fall within the operation")
                    .isTrue();
            CoordinatorProcess leader = members.stream()
                    .filter(ReshardFaultsTest::leads)
                    .findFirst()
                    .orElseThrow();
            if (round % 3 == 1) {
                leader.signal("STOP");
                awaitProgress(
                        members.stream()
                                .filter(member -> member != leader)
                                .findFirst()
                                .orElseThrow(),
                        id,
                        random);
                leader.signal("CONT");
            } else {
                leader.spawn();
            }
            leader.awaitReady().awaitSuccess(id);
            LocalCluster.awaitSettled(cluster.nodes().stream()
                    .filter(node -> !node.call("CLUSTER", "INFO").text().contains("known_nodes:1\r"))
                    .toList());
            assertThat(leader.cluster().at("/actual/shards").asInt()).isEqualTo(4 - round % 2);
        }

        auditor.awaitWrites();
        long keys = auditor.verify();
        assertThat(cluster.nodes().stream()
                        .mapToLong(node -> node.call("DBSIZE").number())
                        .sum())
                .isEqualTo(keys);
    }

    @Test
    void withRedisOnEitherSideSlotsMoveKeyByKeyAndAKillLeavesNoneOpen() {
        ServerCommand redis = Servers.oracle();
        LocalCluster cluster =
                clusters.of(List.of(Kind.RUSSET.node(), redis, redis)).start();
        CoordinatorProcess coordinator = startMembers(cluster, 1);
        String light = "\"weights\":{\"" + cluster.node(1).address() + "\":0.02,\""
                + cluster.node(2).address() + "\":0.02}";
        coordinator.awaitSuccess(coordinator.reshape("{\"shards\":1,\"replicasPerShard\":0}"));
        Auditor auditor = clusters.own(new Auditor(false, cluster.node(0).port()));

        String id = coordinator.reshape("{\"shards\":2,\"replicasPerShard\":0," + light + "}");
        Polling.until(
                "a slot to move",
                () -> coordinator.operation(id).path("movedSlots").asInt() > 0);
        JsonNode grown = coordinator.spawn().awaitReady().awaitSuccess(id);
        assertThat(grown.at("/plan/steps").findValuesAsString("description"))
                .anyMatch(step -> step.endsWith("key by key"));
        assertThat(cluster.node(1).call("DBSIZE").number()).isPositive();
        assertThat(RedisCli.run("check", cluster.node(0)))
                .contains("All 16384 slots covered")
                .doesNotContain("WARNING");
        coordinator.awaitSuccess(coordinator.reshape("{\"shards\":1,\"replicasPerShard\":2}"));

        long keys = auditor.verify(5000);
        Polling.until(
                "all to have every key",
                () -> cluster.nodes().stream()
                        .allMatch(node -> node.call("DBSIZE").number() == keys));
    }

    private CoordinatorProcess startMembers(LocalCluster cluster, int count) {
        for (int i = 0; i < count; i++) {
            members.add(clusters.own(new CoordinatorProcess(ServerCommand.coordinator(), cluster.nodes())
                    .with("raft.snapshot-every", 8)));
        }
        for (CoordinatorProcess member : members) {
            member.with("raft.member", "m" + member.port());
            members.forEach(other -> member.with("raft.members.m" + other.port(), "127.0.0.1:" + other.raftPort()));
            member.spawn();
        }
        members.forEach(CoordinatorProcess::awaitReady);
        return members.get(0);
    }

    private static boolean leads(CoordinatorProcess member) {
        return member.cluster().path("leader").asString().equals("m" + member.port());
    }

    private static void awaitProgress(CoordinatorProcess member, String id, Random random) {
        int before = member.operation(id).path("movedSlots").asInt();
        Polling.until("more slots to move", () -> {
            JsonNode operation = member.operation(id);
            return operation.path("movedSlots").asInt() > before || operation.hasNonNull("endedAt");
        });
        LockSupport.parkNanos(random.nextLong(500_000_000));
    }
}
