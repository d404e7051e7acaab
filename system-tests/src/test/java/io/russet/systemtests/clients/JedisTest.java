package io.russet.systemtests.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.systemtests.support.NodeFixture;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisPubSub;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.Response;
import redis.clients.jedis.Transaction;
import redis.clients.jedis.exceptions.JedisAccessControlException;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.params.ScanParams;
import redis.clients.jedis.params.SetParams;
import redis.clients.jedis.resps.ScanResult;
import redis.clients.jedis.resps.Tuple;

class JedisTest extends NodeFixture {
    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void readsAndWritesEveryType(RedisProtocol protocol) {
        try (Jedis jedis = jedis(protocol, null)) {
            jedis.set("text", "naïve ☃", SetParams.setParams().ex(1000));
            jedis.set(new byte[] {0, -1}, new byte[] {'\r', '\n'});
            jedis.rpush("list", "a", "b");
            jedis.sadd("set", "a", "b");
            jedis.hset("hash", Map.of("f", "v"));
            jedis.zadd("zset", Map.of("a", 0.1, "b", Double.POSITIVE_INFINITY));

            assertThat(jedis.mget("text", "missing")).containsExactly("naïve ☃", null);
            assertThat(jedis.ttl("text")).isBetween(900L, 1000L);
            assertThat(jedis.get(new byte[] {0, -1})).containsExactly('\r', '\n');
            assertThat(jedis.lrange("list", 0, -1)).containsExactly("a", "b");
            assertThat(jedis.smembers("set")).containsExactlyInAnyOrder("a", "b");
            assertThat(jedis.hgetAll("hash")).isEqualTo(Map.of("f", "v"));
            assertThat(jedis.zrangeWithScores("zset", 0, -1))
                    .containsExactly(new Tuple("a", 0.1), new Tuple("b", Double.POSITIVE_INFINITY));
            assertThatThrownBy(() -> jedis.get("list")).hasMessageStartingWith("WRONGTYPE");
            assertThat(jedis.clientGetname()).isEqualTo("shop");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void pipelineIsAnsweredInOrderAndScanFindsWhatItWrote(RedisProtocol protocol) {
        try (Jedis jedis = jedis(protocol, null)) {
            List<Response<Long>> counts = new ArrayList<>();
            try (Pipeline pipeline = jedis.pipelined()) {
                for (int i = 0; i < 5000; i++) {
                    pipeline.set("key:" + i, "value");
                    counts.add(pipeline.incr("count"));
                }
            }
            for (int i = 0; i < counts.size(); i++) {
                assertThat(counts.get(i).get()).isEqualTo(i + 1);
            }

            Set<String> found = new HashSet<>();
            ScanResult<String> page = new ScanResult<>(ScanParams.SCAN_POINTER_START, List.of());
            do {
                page = jedis.scan(
                        page.getCursor(), new ScanParams().match("key:*").count(100));
                found.addAll(page.getResult());
            } while (!page.isCompleteIteration());
            assertThat(found).hasSize(5000);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void transactionRunsUnlessAWatchedKeyChanged(RedisProtocol protocol) {
        try (Jedis jedis = jedis(protocol, null)) {
            jedis.watch("balance");
            Transaction untouched = jedis.multi();
            untouched.incrBy("balance", 10);
            untouched.get("balance");
            assertThat(untouched.exec()).containsExactly(10L, "10");

            jedis.watch("balance");
            admin.call("SET", "balance", 0);
            Transaction overtaken = jedis.multi();
            overtaken.incrBy("balance", 10);
            assertThat(overtaken.exec()).isNull();
            assertThat(jedis.get("balance")).isEqualTo("0");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void subscriberHearsAMessageAndThenRunsCommandsAgain(RedisProtocol protocol) {
        List<String> heard = new ArrayList<>();
        JedisPubSub listener = new JedisPubSub() {
            @Override
            public void onSubscribe(String channel, int count) {
                admin.call("PUBLISH", channel, "hello");
            }

            @Override
            public void onMessage(String channel, String message) {
                heard.add(channel + " " + message);
                unsubscribe();
            }
        };
        try (Jedis jedis = jedis(protocol, null)) {
            jedis.subscribe(listener, "news");

            assertThat(heard).containsExactly("news hello");
            assertThat(jedis.dbSize()).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void blockingPopTimesOutOrWaitsForAPush(RedisProtocol protocol) throws Exception {
        try (Jedis jedis = jedis(protocol, null)) {
            assertThat(jedis.blpop(0.01, "jobs")).isNull();

            CompletableFuture<List<String>> popped = CompletableFuture.supplyAsync(() -> jedis.blpop(0, "jobs"));
            awaitClients("blocked_clients", 1);
            admin.call("RPUSH", "jobs", "first");

            assertThat(popped.get(30, TimeUnit.SECONDS)).containsExactly("jobs", "first");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void onlyTheRightPasswordGetsIn(RedisProtocol protocol) {
        configure("requirepass", "open sesame");

        assertThatThrownBy(() -> jedis(protocol, "guess"))
                .isInstanceOf(JedisAccessControlException.class)
                .hasMessageContaining("WRONGPASS");
        try (Jedis stranger = new Jedis("127.0.0.1", node.port())) {
            assertThatThrownBy(stranger::dbSize)
                    .isInstanceOf(JedisDataException.class)
                    .hasMessageContaining("NOAUTH");
        }
        try (Jedis jedis = jedis(protocol, "open sesame")) {
            assertThat(jedis.dbSize()).isZero();
        }
    }

    private Jedis jedis(RedisProtocol protocol, String password) {
        return new Jedis(
                new HostAndPort("127.0.0.1", node.port()),
                DefaultJedisClientConfig.builder()
                        .protocol(protocol)
                        .password(password)
                        .clientName("shop")
                        .timeoutMillis(30_000)
                        .build());
    }
}
