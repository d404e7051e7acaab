package io.russet.systemtests.sentinel;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.masterreplica.MasterReplica;
import io.lettuce.core.masterreplica.StatefulRedisMasterReplicaConnection;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.SteadyWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.redisson.Redisson;
import org.redisson.api.RedissonClient;
import org.redisson.config.Config;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.RedisSentinelClient;

/** Client libraries in Sentinel mode, each under a steady writer. Only their timeouts and pools are made smaller. */
final class Clients {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private Clients() {}

    static List<SteadyWriter> writers(Group group, Groups owner) {
        return List.of(
                owner.own(new SteadyWriter("jedis", jedis(group, owner))),
                owner.own(new SteadyWriter("lettuce", lettuce(group, owner))),
                owner.own(new SteadyWriter("redisson", redisson(group, owner))));
    }

    private static BiConsumer<String, String> jedis(Group group, Groups owner) {
        RedisSentinelClient jedis = owner.own(RedisSentinelClient.builder()
                .masterName(Group.NAME)
                .sentinels(group.sentinels().stream()
                        .map(sentinel -> HostAndPort.from(sentinel.address()))
                        .collect(Collectors.toSet()))
                .build());
        return jedis::sadd;
    }

    /** A plain connection looks for the primary only when it breaks. This kind also listens to the Sentinels. */
    private static BiConsumer<String, String> lettuce(Group group, Groups owner) {
        RedisURI.Builder uri =
                RedisURI.builder().withSentinelMasterId(Group.NAME).withTimeout(TIMEOUT);
        group.sentinels().forEach(sentinel -> uri.withSentinel(sentinel.announcedHost(), sentinel.announcedPort()));
        RedisClient client = owner.own(RedisClient.create());
        StatefulRedisMasterReplicaConnection<String, String> connection =
                owner.own(MasterReplica.connect(client, StringCodec.UTF8, uri.build()));
        return (key, member) -> connection.sync().sadd(key, member);
    }

    private static BiConsumer<String, String> redisson(Group group, Groups owner) {
        Config config = new Config().setCodec(org.redisson.client.codec.StringCodec.INSTANCE);
        config.setNettyThreads(2)
                .useSentinelServers()
                .setMasterName(Group.NAME)
                .addSentinelAddress(group.sentinels().stream()
                        .map(sentinel -> "redis://" + sentinel.address())
                        .toArray(String[]::new))
                .setMasterConnectionMinimumIdleSize(1)
                .setSlaveConnectionMinimumIdleSize(1)
                .setConnectTimeout((int) TIMEOUT.toMillis())
                .setTimeout((int) TIMEOUT.toMillis())
                .setRetryAttempts(0);
        RedissonClient redisson = Redisson.create(config);
        owner.own(() -> redisson.shutdown(0, 5, TimeUnit.SECONDS));
        return (key, member) -> redisson.getSet(key).add(member);
    }
}
