package io.russet.systemtests.caching;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.bloom.BFInsertParams;
import redis.clients.jedis.bloom.BFReserveParams;

@ExtendWith(SharedServers.Extension.class)
class BloomClientTest {
    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void jedisUsesFiltersThroughItsBloomApi(RedisProtocol protocol, SharedServers servers) {
        ServerProcess node = servers.empty(Servers.node().with("io-threads", 1));
        try (RedisClient jedis = RedisClient.builder()
                .hostAndPort("127.0.0.1", node.port())
                .clientConfig(
                        DefaultJedisClientConfig.builder().protocol(protocol).build())
                .build()) {
            assertThat(jedis.bfReserve(
                            "ids", 0.0001, 2, BFReserveParams.reserveParams().expansion(4)))
                    .isEqualTo("OK");
            assertThat(jedis.bfAdd("ids", "naïve")).isTrue();
            assertThat(jedis.bfMAdd("ids", "naïve", "b", "c")).containsExactly(false, true, true);
            assertThat(jedis.bfExists("ids", "c")).isTrue();
            assertThat(jedis.bfMExists("ids", "b", "d")).containsExactly(true, false);
            assertThat(jedis.bfCard("ids")).isEqualTo(3);
            assertThat(jedis.bfInfo("ids"))
                    .containsEntry("Capacity", 10L)
                    .containsEntry("Number of filters", 2L)
                    .containsEntry("Number of items inserted", 3L)
                    .containsEntry("Expansion rate", 4L)
                    .containsKey("Size");
            assertThatThrownBy(() -> jedis.bfReserve("ids", 0.1, 5)).hasMessage("ERR item exists");

            BFInsertParams small =
                    BFInsertParams.insertParams().capacity(2).error(0.0001).nonScaling();
            assertThat(jedis.bfInsert("small", small, "a", "b", "c")).containsExactly(true, true, null);
            assertThat(jedis.bfInsert("usual", "a")).containsExactly(true);
            assertThatThrownBy(() ->
                            jedis.bfInsert("none", BFInsertParams.insertParams().noCreate(), "a"))
                    .hasMessage("ERR not found");
        }
    }
}
