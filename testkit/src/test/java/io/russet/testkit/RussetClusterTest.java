package io.russet.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class RussetClusterTest {
    @Test
    void aShardFailsOverOnRequestAndAfterAKillAndKeepsItsData() {
        try (RussetCluster cluster = RussetCluster.start()) {
            Member first = cluster.primaryOf("key");
            assertThat(cluster.addresses()).hasSize(6).contains(first.address());
            assertThat(Calls.call(first, "SET", "key", "kept", "EX", 3600)).isEqualTo("+OK");

            Member second = cluster.failOver("key");
            assertThat(Calls.call(first, "GET", "key")).isEqualTo("-MOVED 12539 " + second.address());

            second.kill();
            cluster.awaitReady();
            assertThat(cluster.primaryOf("key")).isSameAs(first);
            second.restart();
            cluster.awaitReady();

            // It comes back empty, before anybody has missed it.
            first.restart();
            cluster.awaitReady();
            assertThat(Calls.call(second, "GET", "key")).isEqualTo("\"kept\"");

            cluster.clock().advance(Duration.ofHours(2));
            assertThat(Calls.call(second, "EXISTS", "key")).isEqualTo("0");
        }
    }

    @Test
    void aBuilderGivesOtherShapesAndPassesOnAPassword() {
        try (RussetCluster cluster = RussetCluster.builder()
                .shards(1)
                .nodeDirectives("requirepass \"open sesame\"")
                .start()) {
            assertThat(cluster.failOver("key")).isSameAs(cluster.nodes().get(1));
            assertThat(Calls.call(cluster.primaryOf("key"), "GET", "key")).startsWith("-NOAUTH");
        }
        assertThatThrownBy(
                        () -> RussetCluster.builder().nodeDirectives("port 1").start())
                .hasMessageContaining("sets 'port'");
    }

    @Test
    void slotStatsCountKeysAndOnRequestTimeAndTraffic() {
        try (RussetCluster cluster =
                RussetCluster.builder().shards(1).replicasPerShard(0).start()) {
            Member node = cluster.primaryOf("key");
            Calls.call(node, "MSET", "{b}1", "v", "{b}2", "v");
            Calls.call(node, "SET", "key", "v");
            assertThat(Calls.call(node, "CLUSTER", "SLOT-STATS", "ORDERBY", "key-count", "LIMIT", 3))
                    .isEqualTo("[[3300, [\"key-count\", 2]], [12539, [\"key-count\", 1]], [0, [\"key-count\", 0]]]");
            assertThat(Calls.call(node, "CLUSTER", "SLOT-STATS", "ORDERBY", "cpu-usec"))
                    .contains("cluster-slot-stats-enabled");

            Calls.call(node, "CONFIG", "SET", "cluster-slot-stats-enabled", "yes");
            Calls.call(node, "GET", "key");
            int in = "*2\r\n$3\r\nGET\r\n$3\r\nkey\r\n".length();
            int out = "$1\r\nv\r\n".length();
            assertThat(Calls.call(node, "CLUSTER", "SLOT-STATS", "SLOTSRANGE", 12_539, 12_539))
                    .endsWith("\"network-bytes-in\", " + in + ", \"network-bytes-out\", " + out + "]]]");
        }
    }
}
