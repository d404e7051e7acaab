package io.russet.systemtests.cluster;

import static io.russet.systemtests.process.LocalCluster.idOf;
import static io.russet.systemtests.process.LocalCluster.isPrimary;
import static io.russet.systemtests.process.Polling.until;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.security.Authority;
import io.russet.systemtests.support.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Half Redis and half Russet. Each shard has one of each, and the first two have different kinds of primary. */
class MixedClusterTest {
    @RegisterExtension
    final Clusters clusters = new Clusters();

    @Test
    void itReshardsPublishesAndFailsOverInBothDirections() {
        LocalCluster cluster = clusters.of(Stream.of(RUSSET, REDIS, RUSSET, REDIS, RUSSET, REDIS)
                        .map(Kind::node)
                        .toList())
                .start()
                .form(3);
        Traffic traffic = Traffic.on(cluster, cluster.nodes(), clusters).awaitWrites();
        RedisCli.reshard(cluster.node(0), cluster.node(1), 40);
        cluster.awaitSettled();
        RedisCli.reshard(cluster.node(1), cluster.node(2), 80);
        cluster.awaitSettled();
        assertMessageReaches(cluster, 0);
        assertMessageReaches(cluster, 1);

        for (GroupMember replica : List.of(cluster.node(3), cluster.node(4))) {
            assertReply(replica.call("CLUSTER", "FAILOVER"), "+OK");
            until("its promotion", () -> isPrimary(replica));
            cluster.awaitSettled();
        }
        traffic.awaitWrites().assertNothingLost();

        for (int shard = 0; shard < 2; shard++) {
            GroupMember successor = cluster.node(shard);
            GroupMember primary = cluster.node(shard + 3);
            long keys = primary.call("DBSIZE").number();
            until("the replica to have them", () -> successor.call("DBSIZE").number() >= keys);
            primary.kill();
            until("a failover", () -> isPrimary(successor));
            assertThat(successor.call("DBSIZE").number()).isGreaterThanOrEqualTo(keys);
            primary.start();
            cluster.awaitSettled();
        }
        int since = traffic.count();
        traffic.awaitWrites().assertNothingLostSince(since);
        assertThat(cluster.log())
                .doesNotContain("unknown extension", "Received invalid", "malformed", "Internal error");
    }

    @Test
    void aRedisReplicaTakesOverFromAPrimaryThatHasRestartedEmpty() {
        LocalCluster cluster = clusters.of(
                        Stream.of(RUSSET, REDIS, REDIS, REDIS).map(Kind::node).toList())
                .start("cluster-node-timeout 5000")
                .form(3);
        try (RespClient client = cluster.node(0).connect()) {
            client.call("SET", "b", "kept");
            assertReply(client.call("WAIT", 1, 10_000), "1");
        }
        cluster.node(0).start();

        until("a failover", () -> isPrimary(cluster.node(3)));
        cluster.awaitSettled();
        assertReply(cluster.node(3).call("GET", "b"), "`kept`");
        assertReply(cluster.node(0).call("DBSIZE"), "1");
    }

    @Test
    void eachStartsFromTheOthersFiles() {
        LocalCluster cluster = clusters.of(REDIS.nodes(2)).start("save 3600 1").form(2);
        GroupMember redis = cluster.node(0);
        String id = idOf(redis);
        assertReply(redis.call("SET", "b", "from Redis"), "+OK");
        redis.terminate();

        GroupMember russet = clusters.own(new GroupMember(
                        "node-0", RUSSET.node(), redis.directory().getParent(), redis.port()))
                .start();
        LocalCluster.awaitSettled(List.of(russet, cluster.node(1)));
        assertThat(idOf(russet)).isEqualTo(id);
        assertReply(russet.call("SET", "b", "from Russet", "GET"), "`from Redis`");
        russet.terminate();

        redis.start();
        cluster.awaitSettled();
        assertThat(idOf(redis)).isEqualTo(id);
        assertReply(redis.call("GET", "b"), "`from Russet`");
    }

    @Test
    void theBusSpeaksTlsWithRedis(@TempDir Path directory) throws IOException {
        Authority authority = Authority.in(directory);
        authority.issue("node", Authority.EC);
        LocalCluster cluster = clusters.of(List.of(RUSSET.node(), REDIS.node()));
        List<Integer> tlsPorts = List.of(FreePorts.nextWithBus(), FreePorts.nextWithBus());
        cluster.node(0).with("tls-port " + tlsPorts.get(0));
        cluster.node(1).with("tls-port " + tlsPorts.get(1));
        cluster.start(
                "tls-cluster yes",
                "cluster-node-timeout 5000",
                "tls-cert-file " + authority.file("node.crt"),
                "tls-key-file " + authority.file("node.key"),
                "tls-ca-cert-file " + authority.file("ca.crt"));
        cluster.node(0).call("CLUSTER", "ADDSLOTSRANGE", 0, 8000);
        cluster.node(1).call("CLUSTER", "ADDSLOTSRANGE", 8001, 16_383);
        cluster.node(0).call("CLUSTER", "MEET", "127.0.0.1", tlsPorts.get(1));
        cluster.awaitSettled();

        assertReply(
                cluster.node(0).call("GET", "a"),
                "-MOVED 15495 127.0.0.1:" + cluster.node(1).port());
        assertReply(
                cluster.node(1).call("GET", "b"),
                "-MOVED 3300 127.0.0.1:" + cluster.node(0).port());
        List<String> overTls = List.of(
                "redis-cli",
                "--tls",
                "--cacert",
                authority.file("ca.crt"),
                "--cert",
                authority.file("node.crt"),
                "--key",
                authority.file("node.key"),
                "-p",
                "" + tlsPorts.get(0),
                "GET",
                "a");
        assertThat(ChildProcess.run(overTls, "", Duration.ofSeconds(30)))
                .contains("MOVED 15495 127.0.0.1:" + tlsPorts.get(1));
    }

    private static void assertMessageReaches(LocalCluster cluster, int from) {
        // The channel's slot is in that shard, whose replica is of the other kind.
        String channel = from == 0 ? "b" : "c";
        try (RespClient anywhere = cluster.node(1 - from).connect();
                RespClient inShard = cluster.node(from + 3).connect()) {
            anywhere.call("SUBSCRIBE", channel);
            inShard.call("SSUBSCRIBE", channel);
            cluster.node(from).call("PUBLISH", channel, "to all");
            cluster.node(from).call("SPUBLISH", channel, "to the shard");

            assertReply(anywhere.read(), "[`message`, `" + channel + "`, `to all`]");
            assertReply(inShard.read(), "[`smessage`, `" + channel + "`, `to the shard`]");
        }
    }
}
