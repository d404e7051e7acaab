package io.russet.systemtests.reshard;

import static io.russet.systemtests.reshard.Nodes.awaitKeys;
import static io.russet.systemtests.reshard.Nodes.awaitState;
import static io.russet.systemtests.reshard.Nodes.call;
import static io.russet.systemtests.reshard.Nodes.migrate;
import static io.russet.systemtests.reshard.Nodes.ports;
import static io.russet.systemtests.reshard.Nodes.slowDown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.testkit.Member;
import io.russet.testkit.RussetCluster;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Either side of an atomic migration is killed at each of its stages, under writes. */
class MigrationFaultsTest {
    enum Stage {
        SNAPSHOT,
        CHANGES,
        SWITCH,
        SWEEP
    }

    static Stream<Arguments> faults() {
        return Stream.of(Stage.values())
                .flatMap(stage -> Stream.of("source", "target")
                        .flatMap(victim ->
                                Stream.of("failover", "restart").map(way -> Arguments.of(stage, victim, way))));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void noKeyIsLostDoubledOrRevivedAndNoCopyStays(Stage stage, String victim, String way) {
        boolean replicas = way.equals("failover");
        try (RussetCluster cluster = RussetCluster.builder()
                        .replicasPerShard(replicas ? 1 : 0)
                        .nodeDirectives(
                                "enable-debug-command yes", "appendonly " + (replicas ? "no" : "yes"), "appendfsync no")
                        .start();
                Auditor auditor = new Auditor(replicas, ports(cluster.nodes()))) {
            try {
                Member source = cluster.primaryOf("b");
                Member target = cluster.primaryOf("a");
                reach(stage, source, target);
                Member killed = victim.equals("source") ? source : target;
                killed.kill();
                cluster.nodes().stream().filter(Member::isRunning).forEach(MigrationFaultsTest::letGo);
                if (replicas) {
                    cluster.awaitReady();
                }
                killed.restart();
                cluster.awaitReady();
                auditor.awaitWrites();

                if (stage != Stage.SWITCH) {
                    assertThat(cluster.primaryOf("b").equals(cluster.primaryOf("a")))
                            .as("moved")
                            .isEqualTo(stage == Stage.SWEEP);
                }
                if (!cluster.primaryOf("b").equals(cluster.primaryOf("a"))) {
                    migrateForGood(cluster);
                    auditor.awaitWrites();
                }
                awaitKeys(cluster.nodes(), auditor.verify(), replicas ? 2 : 1);
            } catch (AssertionError | RuntimeException e) {
                System.out.println(cluster.log());
                throw e;
            }
        }
    }

    private static void reach(Stage stage, Member source, Member target) {
        slowDown(source, 20_000);
        migrate(source, target, 2000, 5000);
        awaitState(source, "snapshotting");
        switch (stage) {
            case SNAPSHOT ->
                await().until(() ->
                        call(target, "CLUSTER", "COUNTKEYSINSLOT", 2000).number() > 0);
            case CHANGES -> call(target, "CLIENT", "PAUSE", 20_000, "WRITE");
            // The target announces its claim in a pong.
            case SWITCH -> call(source, "DEBUG", "DROP-CLUSTER-PACKET-FILTER", 1);
            case SWEEP -> {}
        }
        if (stage != Stage.SNAPSHOT) {
            slowDown(source, 0);
        }
        switch (stage) {
            case SNAPSHOT -> {}
            case CHANGES -> awaitState(source, "catching-up");
            case SWITCH -> awaitState(target, "switching", "success");
            case SWEEP -> awaitState(source, "success");
        }
    }

    private static void letGo(Member node) {
        call(node, "CLIENT", "UNPAUSE");
        call(node, "DEBUG", "DROP-CLUSTER-PACKET-FILTER", -1);
        slowDown(node, 0);
    }

    private static void migrateForGood(RussetCluster cluster) {
        Member source = cluster.primaryOf("b");
        await().until(() -> call(source, "INFO", "stats").text().contains("migrations_running:0"));
        migrate(source, cluster.primaryOf("a"), 2000, 5000);
        awaitState(source, "success");
    }
}
