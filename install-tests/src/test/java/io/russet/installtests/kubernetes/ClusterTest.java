package io.russet.installtests.kubernetes;

import static io.russet.installtests.support.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.russet.installtests.support.Commands;
import io.russet.installtests.support.Http;
import io.russet.installtests.support.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.RedisClusterClient;
import redis.clients.jedis.SslOptions;
import redis.clients.jedis.SslVerifyMode;
import redis.clients.jedis.resps.ClusterShardInfo;

/** The cluster, with TLS on every link. */
class ClusterTest extends ReleaseFixture {
    private static final String PASSWORD = "pässword with $(signs) #1";
    private static final String COORDINATOR = "shop-russet-coordinator-0";

    private JedisClientConfig access;
    private List<Secret> secrets;

    @BeforeAll
    void makeCertificate(@TempDir Path directory) throws Exception {
        Path key = directory.resolve("tls.key");
        Path certificate = directory.resolve("tls.crt");
        Commands.run(
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "ec",
                "-pkeyopt",
                "ec_paramgen_curve:P-256",
                "-nodes",
                "-subj",
                "/CN=russet",
                "-days",
                "2",
                "-keyout",
                key.toString(),
                "-out",
                certificate.toString());
        Base64.Encoder base64 = Base64.getEncoder();
        String encoded = base64.encodeToString(Files.readAllBytes(certificate));
        secrets = List.of(
                secret(
                        "certificate",
                        Map.of(
                                "tls.key",
                                base64.encodeToString(Files.readAllBytes(key)),
                                "tls.crt",
                                encoded,
                                "ca.crt",
                                encoded)),
                secret("mine", Map.of("redis-password", base64.encodeToString(PASSWORD.getBytes(UTF_8)))));
        access = DefaultJedisClientConfig.builder()
                .password(PASSWORD)
                .sslOptions(SslOptions.builder()
                        .sslVerifyMode(SslVerifyMode.INSECURE)
                        .build())
                .hostAndPortMapper(address -> release.resolve(address))
                .timeoutMillis(20_000)
                .connectionTimeoutMillis(2000)
                .build();
    }

    @Test
    @Order(1)
    void theCoordinatorMakesThePodsAndTheClusterWithEachShardsCopiesApart() {
        secrets.forEach(secret -> release.api.client.resource(secret).create());
        release.upgrade(
                "topology=cluster",
                "tls.enabled=true",
                "tls.existingSecret=certificate",
                "auth.existingSecret=mine",
                "auth.existingSecretKey=redis-password");

        awaitShards(3);

        assertThat(release.test()).contains("passed it to 1 replicas");
        for (RunningPod pod : release.podsOf("node")) {
            try (Jedis node = connect(pod)) {
                for (ClusterShardInfo shard : node.clusterShards()) {
                    assertThat(shard.getNodes().stream()
                                    .map(member -> Integer.parseInt(
                                                    member.getHostname().replaceAll("\\D", ""))
                                            % 3))
                            .hasSize(2)
                            .doesNotHaveDuplicates();
                }
            }
        }
        release.assertAdminIsContent();
    }

    @Test
    @Order(2)
    void changingTheShardsReshardsUnderWritesAndPodsGoOnlyOnceTheyAreEmpty() {
        List<String> removed = new ArrayList<>();
        release.beforeScaleIn(pod -> {
            try (Jedis node = connect(pod)) {
                assertThatThrownBy(pod::assertReady).hasMessageContaining("no-slots");
                removed.add(pod.name + " had " + node.dbSize() + " keys and knew "
                        + node.clusterNodes().lines().count());
            }
        });
        try (Writer writer = new Writer(this::connect)) {
            writer.awaitWrites();
            release.upgrade("cluster.shards=4");
            release.terminate(COORDINATOR);
            awaitShards(4);
            writer.awaitWrites();

            release.upgrade("cluster.shards=3");
            release.terminate(COORDINATOR);
            awaitShards(3);

            writer.assertNothingLost();
        }
        assertThat(removed)
                .containsExactly(
                        "shop-russet-cluster-6 had 0 keys and knew 1", "shop-russet-cluster-7 had 0 keys and knew 1");
        assertThat(release.api.refused).isEmpty();
    }

    @Test
    @Order(3)
    void aRollingRestartLosesNothing() {
        try (Writer writer = new Writer(this::connect)) {
            release.roll();
            awaitShards(3);

            writer.assertNothingLost();
        }
    }

    @Test
    @Order(4)
    void aReplicaTakesOverFromAPrimaryThatIsKilled() {
        RunningPod primary = release.podsOf("node").stream()
                .filter(this::isPrimary)
                .findFirst()
                .orElseThrow();
        try (Writer writer = new Writer(this::connect)) {
            writer.awaitWrites();

            release.kill(primary.name);

            eventually(() -> assertThat(release.podsOf("node"))
                    .filteredOn(this::isPrimary)
                    .hasSize(3));
            writer.awaitWrites();
        }
        awaitShards(3);
    }

    @Test
    @Order(5)
    void afterAllPodsAreKilledItComesBackUnderNewAddresses() {
        Writer writer = new Writer(this::connect);
        writer.awaitWrites();
        writer.close();

        release.killAll();

        awaitShards(3);
        writer.assertAllAreThere();
        release.assertAdminIsContent();
    }

    private void awaitShards(int shards) {
        eventually(() -> {
            release.converge();
            assertThat(release.podsOf("node")).hasSize(2 * shards);
            for (RunningPod pod : release.podsOf("node")) {
                try (Jedis node = connect(pod)) {
                    assertThat(node.clusterInfo().lines())
                            .contains(
                                    "cluster_state:ok", "cluster_size:" + shards, "cluster_known_nodes:" + 2 * shards);
                    assertThat(node.clusterNodes()).doesNotContain("fail", "disconnected");
                    assertThat(node.info("replication")).containsAnyOf("master_link_status:up", "state=online");
                }
            }
            assertThat(Http.get(release.pod(COORDINATOR).place.ip(), 8081, "/actuator/prometheus"))
                    .contains("russet_coordinator_cluster_healthy 1")
                    .doesNotContain("russet_coordinator_operation_progress");
        });
        release.awaitReady();
    }

    private boolean isPrimary(RunningPod pod) {
        try (Jedis node = connect(pod)) {
            return node.info("replication").contains("role:master");
        }
    }

    private Jedis connect(RunningPod pod) {
        return new Jedis(addressOf(pod), access);
    }

    private RedisClusterClient connect() {
        return RedisClusterClient.builder()
                .nodes(release.behindService().stream()
                        .map(ClusterTest::addressOf)
                        .collect(Collectors.toSet()))
                .clientConfig(access)
                .maxTotalRetriesDuration(Duration.ofSeconds(2))
                .build();
    }

    private static HostAndPort addressOf(RunningPod pod) {
        return new HostAndPort(pod.place.names().get(0), 6379);
    }

    private static Secret secret(String name, Map<String, String> data) {
        return new SecretBuilder()
                .withNewMetadata()
                .withName(name)
                .endMetadata()
                .withData(data)
                .build();
    }
}
