package io.russet.installtests.kubernetes;

import static io.russet.installtests.support.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.installtests.support.Writer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.RedisClient;

/** The default topology. Its clients know nothing of Sentinel, and connect to whichever pod the Service selects. */
class GroupTest extends ReleaseFixture {
    private volatile String password;

    @Test
    @Order(1)
    void defaultValuesMakeAWorkingGroupWithAPassword() {
        release.upgrade("sentinel.downAfterMilliseconds=3000");
        password = release.volumes.secret("shop-russet-passwords").get("password");

        awaitHealthy();

        assertThat(release.test()).contains("passed it to 2 replicas");
        try (Jedis stranger = new Jedis(primary().place.ip(), 6379)) {
            assertThatThrownBy(stranger::dbSize).hasMessageContaining("NOAUTH");
        }
        assertThat(release.api.refused).isEmpty();
    }

    @Test
    @Order(2)
    void anUpgradeKeepsThePasswordsThatWereMadeInTheCluster() {
        Map<String, String> before = release.volumes.secret("shop-russet-passwords");

        release.upgrade();

        assertThat(release.volumes.secret("shop-russet-passwords")).isEqualTo(before);
        assertThat(Set.copyOf(before.values())).hasSize(3).allMatch(word -> word.matches("[0-9a-f]{40}"));
    }

    @Test
    @Order(3)
    void theServiceFollowsThePrimaryAfterAKill() {
        String old = primary().name;
        storeOnAll("before the kill");

        release.kill(old);

        eventually(() -> assertServes("before the kill"));
        awaitHealthy();
        assertThat(primary().name).isNotEqualTo(old);
    }

    @Test
    @Order(4)
    void aPrimaryThatIsCutOffRefusesWritesAndLosesTheService() {
        RunningPod old = primary();
        storeOnAll("before the partition");

        old.cutOff();

        eventually(() -> assertThat(primary()).isNotSameAs(old));
        eventually(() -> assertServes("before the partition"));
        eventually(() -> assertThat(old.askFromInside("SET lonely write")).contains("-READONLY"));
        old.reconnect();
        awaitHealthy();
        assertThat(primary()).isNotSameAs(old);
    }

    @Test
    @Order(5)
    void aRollingRestartWithANewPasswordLosesNothingAndTakesBothPasswords() {
        String old = password;
        try (Writer writer = new Writer(this::connect)) {
            release.upgrade("auth.password=first", "auth.secondPassword=" + old);
            release.roll();
            writer.awaitWrites();
            assertThat(release.logsOfTheEnded).anyMatch(log -> log.contains("FAILOVER"));

            password = "first";
            release.upgrade("auth.password=the next one", "auth.secondPassword=first");
            eventually(() -> assertEveryNodeTakes("the next one"));
            assertEveryNodeTakes("first");
            assertThatThrownBy(() -> assertEveryNodeTakes(old)).hasMessageContaining("WRONGPASS");

            writer.assertNothingLost();
        }
    }

    @Test
    @Order(6)
    void afterAllPodsAreKilledItComesBackUnderNewAddresses() {
        storeOnAll("before the outage");

        release.killAll();

        awaitHealthy();
        assertServes("before the outage");
    }

    @Test
    @Order(7)
    void podsAreAddedAndRemovedUnderWritesAlsoIfOneIsThePrimary() {
        try (Writer writer = new Writer(this::connect)) {
            release.upgrade("sentinel.replicas=3");
            awaitHealthy();
            makePrimary(release.pod("shop-russet-node-3"));

            release.upgrade("sentinel.replicas=1");
            release.converge();
            awaitGroup();

            assertThat(release.podsOf("node")).hasSize(2);
            writer.assertNothingLost();
        }
    }

    private void makePrimary(RunningPod pod) {
        try (Jedis node = connect(pod, 6379, password);
                Jedis sentinel = connect(release.podsOf("sentinel").get(0), 26379, password)) {
            node.configSet("replica-priority", "1");
            sentinel.sentinelFailover("mymaster");
        }
        eventually(() -> assertThat(primary()).isSameAs(pod));
        awaitGroup();
    }

    private RunningPod primary() {
        List<RunningPod> selected = release.behindService();
        if (selected.size() != 1) {
            throw new IllegalStateException("the Service selects " + selected.size() + " pods");
        }
        return selected.get(0);
    }

    private RedisClient connect() {
        return RedisClient.builder()
                .hostAndPort(primary().place.ip(), 6379)
                .clientConfig(
                        DefaultJedisClientConfig.builder().password(password).build())
                .build();
    }

    private Jedis connect(RunningPod pod, int port, String word) {
        return new Jedis(
                new HostAndPort(pod.place.ip(), port),
                DefaultJedisClientConfig.builder()
                        .password(word)
                        .timeoutMillis(20_000)
                        .build());
    }

    private void awaitHealthy() {
        release.awaitReady();
        awaitGroup();
        release.assertAdminIsContent();
    }

    /** Until every Sentinel sees all replicas in step. */
    private void awaitGroup() {
        eventually(() -> {
            for (RunningPod pod : release.podsOf("sentinel")) {
                try (Jedis sentinel = connect(pod, 26379, password)) {
                    assertThat(sentinel.sentinelGetMasterAddrByName("mymaster").get(0))
                            .isEqualTo(primary().place.names().get(0));
                    assertThat(sentinel.sentinelReplicas("mymaster"))
                            .filteredOn(replica -> replica.get("flags").equals("slave")
                                    && replica.get("master-link-status").equals("ok"))
                            .hasSize(release.podsOf("node").size() - 1);
                }
            }
        });
    }

    private void storeOnAll(String key) {
        try (Jedis client = connect(primary(), 6379, password)) {
            client.set(key, "kept");
            assertThat(client.waitReplicas(2, 15_000)).isEqualTo(2);
        }
    }

    private void assertServes(String key) {
        try (RedisClient client = connect()) {
            assertThat(client.get(key)).isEqualTo("kept");
            assertThat(client.set("after", "it")).isEqualTo("OK");
        }
    }

    private void assertEveryNodeTakes(String word) {
        for (RunningPod pod : release.podsOf("node")) {
            try (Jedis client = connect(pod, 6379, word)) {
                assertThat(client.ping()).isEqualTo("PONG");
            }
        }
    }
}
