package io.russet.systemtests.reshard;

import static io.russet.systemtests.reshard.Fleet.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.coordinator.app.Coordinator;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.nodes.Access;
import io.russet.coordinator.nodes.Fence;
import io.russet.coordinator.nodes.NodeClient;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.systemtests.process.CoordinatorApi;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoordinatorRoutesTest {
    @RegisterExtension
    private final Fleet fleet = new Fleet();

    @Test
    void onlyProbesAndMetricsAreOpenAndEveryMistakeIsNamed() throws Exception {
        CoordinatorApi api = fleet.add(1).start();
        for (String credentials : List.of("admin:wrong", "other:" + CoordinatorApi.PASSWORD, "admin:")) {
            assertThat(api.callAs(credentials, "GET", "/api/v1/cluster", new byte[0])
                            .status())
                    .isEqualTo(401);
        }
        Map.of(
                        "", "body",
                        "{'shards':1", "body",
                        "{'shards':1,'shards':2,'replicasPerShard':0}", "body",
                        "{'shards':1}", "replicasPerShard",
                        "{'shards':1.5,'replicasPerShard':0}", "shards",
                        "{'shards':0,'replicasPerShard':0}", "shards",
                        "{'shards':1,'replicas':0}", "replicas",
                        "{'shards':1,'replicasPerShard':0,'balanceBy':'luck'}", "balanceBy",
                        "{'shards':1,'replicasPerShard':0,'weights':{'a':1e999}}", "weights",
                        "{'shards':1,'replicasPerShard':0,'exclude':'a'}", "exclude")
                .forEach((body, field) -> assertThat(api.call("PUT", "/api/v1/cluster", json(body))
                                .json()
                                .path("field")
                                .asString())
                        .as(body)
                        .isEqualTo(field));
        assertThat(api.call("PUT", "/api/v1/cluster", " ".repeat(300_000)).text())
                .contains("at most");
        String shape = json("{'shards':1,'replicasPerShard':0}");
        assertThat(api.call("PUT", "/api/v1/cluster?dryrun=true", shape).status())
                .isEqualTo(400);
        assertThat(api.call("GET", "/api/v1/operations/none", "").status()).isEqualTo(404);
        for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE)) {
            byte[] saved = ("\uFEFF" + shape + "\r\n").getBytes(charset);
            assertThat(api.callAs("admin:" + CoordinatorApi.PASSWORD, "PUT", "/api/v1/cluster?dryRun=true", saved)
                            .status())
                    .isEqualTo(200);
        }
        assertThat(api.cluster().path("desired").isNull()).isTrue();

        String id = fleet.reach(shape).path("id").asString();

        assertThat(api.call("POST", "/api/v1/operations/" + id + "/cancel", "").text())
                .contains("ENDED");
        assertThat(api.callAs(":", "GET", "/actuator/prometheus", new byte[0]).text())
                .contains(
                        "russet_coordinator_leader 1",
                        "russet_coordinator_shards 1",
                        "russet_coordinator_operations{state=\"succeeded\"} 1");
        assertThat(api.callAs(":", "GET", "/actuator/health/liveness", new byte[0])
                        .status())
                .isEqualTo(200);
        assertThat(api.call("GET", "/v3/api-docs", "").json().path("paths").propertyNames())
                .contains("/api/v1/cluster", "/api/v1/operations/{id}");
    }

    @ParameterizedTest
    @CsvSource({
        "--russet.nodez=h:1, there is no property russet.nodez",
        "--russet.nodes=nowhere, russet.nodes: 'nowhere': expected host:port",
        "--russet.lost-after=soon, russet.lost-after",
        "--russet.raft.members.a=h:1, russet.raft.member: expected one of [a]",
        "--russet.zones.east=h:1, is not in russet.nodes",
        "--russet.raft.members.a=h:1 --russet.raft.member=a, members beyond loopback need",
        "--port=1, expected --russet.NAME=VALUE",
        "--russet.shards=2, russet.nodes: expected the nodes"
    })
    void aWrongPropertyIsNamed(String argument, String complaint) {
        assertThatThrownBy(() ->
                        Coordinator.start(List.of(("--russet.admin-password=p " + argument).split(" ")), line -> {}))
                .hasMessageContaining(complaint);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16LE, true", "UTF-16BE, false", "ISO-8859-1, false"})
    void aFileIsReadHoweverItWasSaved(Charset charset, boolean marked, @TempDir Path directory) throws Exception {
        Path file = Files.writeString(
                directory.resolve("saved.properties"),
                (marked ? "\uFEFF" : "") + "russet.nodes=caf\u00e9\r\nrusset.shards=1\r\n",
                charset);

        assertThatThrownBy(() -> Coordinator.start(
                        List.of("--russet.admin-password=p", "--spring.config.location=" + file), line -> {}))
                .hasMessageContaining("russet.nodes: 'caf\u00e9': expected host:port");
    }

    @Test
    void aNewLeaderShutsTheOldOneOutOfANode() {
        String address = fleet.add(1).nodes.get(0).address();
        AtomicLong leader = new AtomicLong(1);
        LongFunction<Fence> fence = term -> new Fence(term, () -> {
            if (leader.get() != term) {
                throw new Refusal(Refusal.Code.NO_LEADER, "deposed");
            }
        });
        try (NodeClients all = new NodeClients(new Access("", "", null, Duration.ofSeconds(5)));
                NodeClients old = all.behind(fence.apply(1));
                NodeClients next = all.behind(fence.apply(2))) {
            old.of(address).order("CLUSTER", "ADDSLOTS", 1);
            leader.set(2);
            next.of(address).ask("PING");

            assertThatThrownBy(() -> old.of(address).order("CLUSTER", "ADDSLOTS", 2))
                    .hasMessageContaining("does not answer");
            assertThatThrownBy(() -> old.of(address).order("CLUSTER", "ADDSLOTS", 2))
                    .hasMessage("deposed");
            assertThat(next.of(address).view().me().slots().text()).isEqualTo("1");
        }
    }

    @Test
    void aNodeThatNeverAnswersIsGivenUpAndThenLeftOut() throws Exception {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                NodeClients clients = new NodeClients(new Access("", "", null, Duration.ofMillis(50)))) {
            NodeClient node = clients.of("127.0.0.1:" + silent.getLocalPort());
            for (int i = 0; i < 4; i++) {
                assertThatThrownBy(() -> node.ask("PING")).hasMessageContaining("it took too long");
            }

            assertThatThrownBy(() -> node.ask("PING")).hasMessageContaining("its last calls have failed");
        }
    }
}
