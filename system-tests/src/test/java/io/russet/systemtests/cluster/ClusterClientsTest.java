package io.russet.systemtests.cluster;

import static io.russet.systemtests.process.LocalCluster.isPrimary;
import static io.russet.systemtests.process.Polling.until;
import static io.russet.systemtests.support.Kind.RUSSET;
import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.RedisURI;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.redisson.Redisson;
import org.redisson.api.RedissonClient;
import org.redisson.client.codec.StringCodec;
import org.redisson.config.Config;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.RedisClusterClient;

/** Jedis, Lettuce and Redisson write all the while. Only their timeouts and pools are made smaller. */
class ClusterClientsTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    @RegisterExtension
    final Clusters clusters = new Clusters();

    @Test
    void theyKeepWorkingThroughAReshardAShutdownAndACrash() {
        LocalCluster cluster =
                clusters.of(RUSSET.nodes(5)).start("cluster-node-timeout 2000").form(3);
        GroupMember seed = cluster.node(2);
        List<Traffic> clients = List.of(
                clusters.own(new Traffic(cluster, "jedis", jedis(seed))),
                clusters.own(new Traffic(cluster, "lettuce", lettuce(seed))),
                clusters.own(new Traffic(cluster, "redisson", redisson(seed))));
        clients.forEach(Traffic::awaitWrites);

        RedisCli.reshard(cluster.node(0), cluster.node(1), 60);
        cluster.awaitSettled();
        assertThat(cluster.node(0).terminate()).isZero();
        assertThat(isPrimary(cluster.node(3))).as("handed over before the end").isTrue();
        clients.forEach(client -> client.awaitWrites().assertNothingLost());

        cluster.node(1).kill();
        until("a failover", () -> isPrimary(cluster.node(4)));
        cluster.awaitSettled();
        for (Traffic client : clients) {
            int since = client.count();
            client.awaitWriteOn(cluster.node(4));
            client.assertNothingLostSince(since);
        }
    }

    private BiConsumer<String, String> jedis(GroupMember seed) {
        return clusters.own(RedisClusterClient.builder()
                .nodes(Set.of(HostAndPort.from(seed.address())))
                .build())::set;
    }

    /** Without a refresh of its topology, Lettuce stays with a dead node for ever. */
    private BiConsumer<String, String> lettuce(GroupMember seed) {
        var client = clusters.own(io.lettuce.core.cluster.RedisClusterClient.create(RedisURI.builder()
                .withHost("127.0.0.1")
                .withPort(seed.port())
                .withTimeout(TIMEOUT)
                .build()));
        client.setOptions(ClusterClientOptions.builder()
                .topologyRefreshOptions(ClusterTopologyRefreshOptions.builder()
                        .enablePeriodicRefresh(Duration.ofSeconds(1))
                        .build())
                .build());
        return clusters.own(client.connect()).sync()::set;
    }

    private BiConsumer<String, String> redisson(GroupMember seed) {
        Config config = new Config().setCodec(StringCodec.INSTANCE);
        config.setNettyThreads(2)
                .useClusterServers()
                .addNodeAddress("redis://" + seed.address())
                .setScanInterval(500)
                .setMasterConnectionMinimumIdleSize(1)
                .setSlaveConnectionMinimumIdleSize(1)
                .setConnectTimeout((int) TIMEOUT.toMillis())
                .setTimeout((int) TIMEOUT.toMillis())
                .setRetryAttempts(0);
        RedissonClient redisson = Redisson.create(config);
        clusters.own(() -> redisson.shutdown(0, 5, TimeUnit.SECONDS));
        return (key, value) -> redisson.getBucket(key).set(value);
    }
}
