package io.russet.installtests.compose;

import static io.russet.installtests.support.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.command.InspectContainerResponse;
import com.github.dockerjava.api.model.NetworkSettings;
import com.github.dockerjava.api.model.Ports;
import io.russet.installtests.support.Http;
import io.russet.installtests.support.Project;
import io.russet.installtests.support.Writer;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.RedisClusterClient;
import redis.clients.jedis.RedisSentinelClient;
import redis.clients.jedis.params.SetParams;
import redis.clients.jedis.resps.ClusterShardNodeInfo;

/** As a client on the host, which reaches nothing but the published ports. */
@Tag("containers")
class ComposeTest {
    @Test
    void theGroupComesUpAndAClientOnTheHostFollowsItsFailover() throws IOException {
        try (Stack stack = new Stack("docker-compose.yml", Map.of())) {
            stack.up();
            assertIsWatchable(stack, "compose/prometheus-group.yml", 3);
            JedisClientConfig access = access(stack.password("password"));

            try (RedisSentinelClient client = RedisSentinelClient.builder()
                    .masterName("mymaster")
                    .sentinels(Set.of(
                            new HostAndPort("sentinel-1.localhost", 26379),
                            new HostAndPort("sentinel-2.localhost", 26380)))
                    .sentinelClientConfig(access)
                    .clientConfig(access)
                    .build()) {
                client.set("greeting", "hello");
                eventually(() ->
                        assertThat(client.waitReplicas("greeting", 2, 1000)).isEqualTo(2));
                HostAndPort old = client.getCurrentMaster();

                stack.compose("kill", serviceOf(old));

                eventually(() -> assertThat(client.set(
                                "greeting", "again", SetParams.setParams().xx()))
                        .isEqualTo("OK"));
                assertThat(client.getCurrentMaster()).isNotEqualTo(old);
            }
        }
    }

    @Test
    void theClusterComesUpAndAClientOnTheHostFollowsItsRedirects() throws IOException {
        try (Stack stack = new Stack("docker-compose.cluster.yml", Map.of("RUSSET_PASSWORD", "chosen word"))) {
            stack.up();
            eventually(() -> assertThat(Http.get("127.0.0.1", 8081, "/actuator/prometheus"))
                    .contains("russet_coordinator_cluster_healthy 1", "russet_coordinator_replicas_per_shard 1"));
            assertIsWatchable(stack, "compose/prometheus-cluster.yml", 6);
            JedisClientConfig access = access("chosen word");
            HostAndPort seed = new HostAndPort("cluster-1.localhost", 7001);

            try (Writer writer = new Writer(() -> RedisClusterClient.builder()
                            .nodes(Set.of(seed))
                            .clientConfig(access)
                            .maxTotalRetriesDuration(Duration.ofSeconds(2))
                            .build());
                    Jedis node = new Jedis(seed, access)) {
                writer.awaitWrites();
                ClusterShardNodeInfo primary = node.clusterShards().stream()
                        .flatMap(shard -> shard.getNodes().stream())
                        .filter(member -> member.getRole().equals("master") && member.getPort() != seed.getPort())
                        .findFirst()
                        .orElseThrow();

                stack.compose("kill", serviceOf(new HostAndPort(primary.getEndpoint(), 0)));

                eventually(() -> assertThat(node.clusterNodes().lines())
                        .filteredOn(line -> line.contains("master"))
                        .hasSize(4));
                writer.awaitWrites();
            }
        }
    }

    /** Every target of Prometheus answers, every port is on loopback, and the admin API finds nothing wrong. */
    private static void assertIsWatchable(Stack stack, String prometheusFile, int nodes) throws IOException {
        Map<String, InspectContainerResponse> containers = stack.containers();
        List<MatchResult> targets = Pattern.compile("\"([-a-z\\d]+):(\\d+)\"")
                .matcher(Files.readString(Project.HOME.resolve(prometheusFile)))
                .results()
                .toList();
        assertThat(targets)
                .extracting(target -> target.group(1))
                .containsExactlyInAnyOrderElementsOf(containers.keySet());
        for (MatchResult target : targets) {
            NetworkSettings network = containers.get(target.group(1)).getNetworkSettings();
            String ip = network.getNetworks().values().iterator().next().getIpAddress();
            assertThat(Http.get(ip, Integer.parseInt(target.group(2)), "/actuator/prometheus"))
                    .contains("russet_");
            assertThat(network.getPorts().getBindings().values().stream()
                            .filter(Objects::nonNull)
                            .flatMap(Arrays::stream))
                    .extracting(Ports.Binding::getHostIp)
                    .containsOnly("127.0.0.1");
        }
        String password = stack.password("admin-password");
        eventually(() -> Http.assertAdminIsContent("127.0.0.1", password, nodes));
    }

    /** It resolves names as a host does that knows .localhost, and no others. */
    private static JedisClientConfig access(String password) {
        return DefaultJedisClientConfig.builder()
                .password(password)
                .timeoutMillis(10_000)
                .hostAndPortMapper(address -> {
                    assertThat(address.getHost()).endsWith(".localhost");
                    return new HostAndPort("127.0.0.1", address.getPort());
                })
                .build();
    }

    private static String serviceOf(HostAndPort address) {
        return address.getHost().replace(".localhost", "");
    }
}
