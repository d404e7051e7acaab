package io.russet.systemtests.clients;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.KeyValue;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisFuture;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScoredValue;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.protocol.ProtocolVersion;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.russet.systemtests.support.NodeFixture;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LettuceTest extends NodeFixture {
    private final RedisClient client = RedisClient.create();

    @AfterEach
    void shutDown() {
        client.shutdown(Duration.ZERO, Duration.ofSeconds(10));
    }

    @ParameterizedTest
    @EnumSource
    void readsAndWritesEveryType(ProtocolVersion protocol) {
        RedisCommands<String, String> redis = open(protocol).sync();
        redis.set("text", "naïve ☃");
        redis.rpush("list", "a", "b");
        redis.sadd("set", "a", "b");
        redis.hset("hash", Map.of("f", "v"));
        redis.zadd("zset", 0.1, "a");

        assertThat(redis.mget("text", "missing"))
                .containsExactly(KeyValue.just("text", "naïve ☃"), KeyValue.empty("missing"));
        assertThat(redis.lrange("list", 0, -1)).containsExactly("a", "b");
        assertThat(redis.smembers("set")).containsExactlyInAnyOrder("a", "b");
        assertThat(redis.hgetall("hash")).isEqualTo(Map.of("f", "v"));
        assertThat(redis.zrangeWithScores("zset", 0, -1)).containsExactly(ScoredValue.just(0.1, "a"));
        assertThatThrownBy(() -> redis.get("list")).hasMessageStartingWith("WRONGTYPE");
        assertThat(admin.call("CLIENT", "LIST").text().lines())
                .filteredOn(line -> line.contains("name=shop"))
                .singleElement()
                .asString()
                .contains("lib-name=Lettuce", protocol == ProtocolVersion.RESP3 ? "resp=3" : "resp=2");
    }

    @ParameterizedTest
    @EnumSource
    void pipelineIsAnsweredInOrder(ProtocolVersion protocol) throws Exception {
        StatefulRedisConnection<String, String> connection = open(protocol);
        connection.setAutoFlushCommands(false);
        List<RedisFuture<Long>> counts = IntStream.range(0, 5000)
                .mapToObj(i -> connection.async().incr("count"))
                .toList();
        connection.flushCommands();

        for (int i = 0; i < counts.size(); i++) {
            assertThat(counts.get(i).get(30, SECONDS)).isEqualTo(i + 1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void transactionRunsUnlessAWatchedKeyChanged(ProtocolVersion protocol) {
        RedisCommands<String, String> redis = open(protocol).sync();
        redis.watch("balance");
        redis.multi();
        redis.incrby("balance", 10);
        redis.get("balance");
        assertThat(redis.exec().stream()).containsExactly(10L, "10");

        redis.watch("balance");
        admin.call("SET", "balance", 0);
        redis.multi();
        redis.incrby("balance", 10);
        assertThat(redis.exec().wasDiscarded()).isTrue();
        assertThat(redis.get("balance")).isEqualTo("0");
    }

    @ParameterizedTest
    @EnumSource
    void subscriberHearsChannelsPatternsAndShardChannels(ProtocolVersion protocol) {
        client.setOptions(ClientOptions.builder().protocolVersion(protocol).build());
        StatefulRedisPubSubConnection<String, String> connection =
                client.connectPubSub(address().build());
        List<String> heard = new CopyOnWriteArrayList<>();
        connection.addListener(new RedisPubSubAdapter<>() {
            @Override
            public void message(String channel, String message) {
                heard.add(channel + " " + message);
            }

            @Override
            public void message(String pattern, String channel, String message) {
                heard.add(pattern + " " + channel + " " + message);
            }

            @Override
            public void smessage(String channel, String message) {
                heard.add("shard " + channel + " " + message);
            }
        });
        connection.sync().subscribe("news");
        connection.sync().psubscribe("n*");
        connection.sync().ssubscribe("news");

        admin.call("PUBLISH", "news", "one");
        admin.call("SPUBLISH", "news", "two");

        eventually(() -> assertThat(heard).containsExactly("news one", "n* news one", "shard news two"));
    }

    @ParameterizedTest
    @EnumSource
    void blockingPopTimesOutOrWaitsForAPush(ProtocolVersion protocol) throws Exception {
        StatefulRedisConnection<String, String> connection = open(protocol);
        assertThat(connection.sync().blpop(0.01, "jobs")).isNull();

        RedisFuture<KeyValue<String, String>> popped = connection.async().blpop(0, "jobs");
        awaitClients("blocked_clients", 1);
        admin.call("RPUSH", "jobs", "first");

        assertThat(popped.get(30, SECONDS)).isEqualTo(KeyValue.just("jobs", "first"));
    }

    @ParameterizedTest
    @EnumSource
    void onlyTheRightPasswordGetsIn(ProtocolVersion protocol) {
        configure("requirepass", "open sesame");

        // Lettuce reports a refused handshake by its cause or as a closed connection, whichever it sees first.
        assertThatThrownBy(() -> open(protocol).sync().dbsize()).isInstanceOf(RedisException.class);
        assertThatThrownBy(() -> client.connect(address().withPassword("guess").build()))
                .isInstanceOf(RedisException.class);
        assertThat(client.connect(address().withPassword("open sesame").build())
                        .sync()
                        .dbsize())
                .isZero();
    }

    private StatefulRedisConnection<String, String> open(ProtocolVersion protocol) {
        client.setOptions(ClientOptions.builder().protocolVersion(protocol).build());
        return client.connect(address().build());
    }

    private RedisURI.Builder address() {
        return RedisURI.Builder.redis("127.0.0.1", node.port()).withClientName("shop");
    }
}
