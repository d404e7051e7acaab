package io.russet.systemtests.reshard;

import static io.russet.systemtests.reshard.Fleet.json;
import static io.russet.systemtests.reshard.Nodes.awaitKeys;
import static io.russet.systemtests.reshard.Nodes.call;
import static io.russet.systemtests.reshard.Nodes.idOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.client.Resp;
import io.russet.systemtests.process.CoordinatorApi;
import io.russet.systemtests.process.SlotClient;
import io.russet.systemtests.process.SteadyWriter;
import io.russet.testkit.Member;
import io.russet.testkit.RussetCluster;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** What the coordinator does to real nodes. */
class CoordinatorTest {
    private static final Duration PATIENCE = Duration.ofSeconds(40);

    @RegisterExtension
    private final Fleet fleet = new Fleet();

    @Test
    void itCreatesGrowsAndShrinksAClusterUnderWrites() throws Exception {
        CoordinatorApi api = fleet.add(
                        8,
                        "user boss on >secret ~* &* +@all",
                        "user mover on >word +psync +replconf +ping +cluster|importslots",
                        "masteruser mover",
                        "masterauth word")
                .start("node.user=boss", "node.password=secret");
        fleet.reach("{'shards':3,'replicasPerShard':1}");
        assertThat(fleet.shards()).containsExactlyInAnyOrder("5462+1", "5461+1", "5461+1");
        fleet.nodes
                .subList(0, 3)
                .forEach(node -> call(
                        node,
                        "FUNCTION",
                        "LOAD",
                        "#!lua name=lib\nredis.register_function('f', function() return 7 end)"));

        try (Auditor auditor = new Auditor(false, fleet.nodes.get(0).port())) {
            JsonNode plan = api.call("PUT", "/api/v1/cluster?dryRun=true", json("{'shards':4,'replicasPerShard':1}"))
                    .json();
            assertThat(fleet.shards()).hasSize(3);
            JsonNode grown = fleet.reach("{'shards':4,'replicasPerShard':1}");

            assertThat(grown.at("/plan/steps").findValues("description"))
                    .isEqualTo(plan.path("steps").findValues("description"));
            assertThat(plan.path("slotsToMove").asInt())
                    .isEqualTo(4096)
                    .isEqualTo(grown.path("movedSlots").asInt());
            assertThat(plan.path("bytesToMove").asLong()).isPositive();
            assertThat(fleet.shards()).containsOnly("4096+1");
            assertThat(call(fleet.nodes.get(6), "FCALL", "f", 0).number()).isEqualTo(7);

            fleet.reach("{'shards':2,'replicasPerShard':2}");

            assertThat(fleet.shards()).containsExactly("8192+2", "8192+2");
            assertThat(api.cluster().at("/actual/nodes").findValuesAsString("standing"))
                    .filteredOn("SPARE"::equals)
                    .hasSize(2);
            awaitKeys(fleet.nodes, auditor.verify(), 3);
        }
    }

    @Test
    void anOperationGoesOnAfterAStopAtEachOfItsSteps() throws Exception {
        CoordinatorApi api = fleet.add(6).start("raft.snapshot-every=5");
        fleet.reach("{'shards':2,'replicasPerShard':1}");
        try (Auditor auditor = new Auditor(false, fleet.nodes.get(0).port())) {
            Map<String, List<String>> stops = new LinkedHashMap<>();
            stops.put("{'shards':3,'replicasPerShard':1}", List.of("add", "replica of", "move"));
            stops.put("{'shards':2,'replicasPerShard':1}", List.of("move", "release"));
            for (Map.Entry<String, List<String>> round : stops.entrySet()) {
                fleet.stopAt(round.getValue());
                String id = api.reshape(json(round.getKey()));
                for (int i = 0; i < round.getValue().size(); i++) {
                    fleet.awaitStopAndRestart();
                }
                api.awaitSuccess(id);
            }

            assertThat(fleet.shards()).containsExactly("8192+1", "8192+1");
            assertThat(api.call("GET", "/api/v1/operations", "").json().findValuesAsString("state"))
                    .containsExactly("SUCCEEDED", "SUCCEEDED", "SUCCEEDED");
            awaitKeys(fleet.nodes, auditor.verify(), 2);
        }
    }

    @Test
    void slotsThatASourceLosesToItsReplicaDoNotCountAsMoved() throws Exception {
        CoordinatorApi api = fleet.add(4).start();
        fleet.reach("{'shards':1,'replicasPerShard':1}");
        Member source = fleet.nodes.get(0);
        call(source, "EVAL", "#!lua flags=allow-cross-slot-keys\nfor i = 1, 2000 do redis.call('SET', i, i) end", 0);
        call(source, "CONFIG", "SET", "rdb-key-save-delay", 100_000);

        String id = api.reshape(json("{'shards':2,'replicasPerShard':1}"));
        await().atMost(PATIENCE)
                .until(() ->
                        call(source, "CLUSTER", "GETSLOTMIGRATIONS").toString().contains("snapshotting"));
        call(fleet.nodes.get(1), "CLUSTER", "FAILOVER", "TAKEOVER");

        assertThat(api.awaitSuccess(id).path("movedSlots").asInt()).isEqualTo(8192);
        assertThat(fleet.log).anyMatch(line -> line.contains("was rolled back"));
        awaitKeys(fleet.nodes, 2000, 2);
    }

    @Test
    void aNodeThatLostItsVolumeRejoinsAndADeadOneIsReplaced() throws Exception {
        CoordinatorApi api = fleet.add(7).start("lost-after=1s", "shards=3");
        awaitWhole(api, 6);
        String oldId = idOf(fleet.nodes.get(0));

        fleet.wipe(fleet.nodes.get(0));
        await().atMost(PATIENCE)
                .until(() ->
                        !call(fleet.nodes.get(1), "CLUSTER", "NODES").text().contains(oldId));
        awaitWhole(api, 6);

        String deadId = idOf(fleet.nodes.get(4));
        fleet.nodes.get(4).kill();
        await().atMost(PATIENCE)
                .until(() ->
                        !call(fleet.nodes.get(1), "CLUSTER", "NODES").text().contains(deadId));
        awaitWhole(api, 6);

        assertThat(fleet.shards()).containsExactlyInAnyOrder("5462+1", "5461+1", "5461+1");
        assertThat(List.of(0, 6))
                .allMatch(i ->
                        call(fleet.nodes.get(i), "ROLE").items().get(0).text().equals("slave"));
    }

    @Test
    void itAdoptsAClusterFromOneAddressAndFinishesTheMoveThatAToolLeftOpen() throws Exception {
        try (RussetCluster cluster = RussetCluster.builder().shards(2).start()) {
            Member source = cluster.primaryOf("b");
            Member target = cluster.primaryOf("a");
            call(source, "MSET", "{b}moved", 1, "{b}left", 2);
            call(target, "CLUSTER", "SETSLOT", 3300, "IMPORTING", idOf(source));
            call(source, "CLUSTER", "SETSLOT", 3300, "MIGRATING", idOf(target));
            call(source, "MIGRATE", target.host(), target.port(), "{b}moved", 0, 5000);
            CoordinatorApi api = fleet.start("nodes=" + source.address());
            assertThat(api.cluster().at("/actual/openSlots").asString()).isEqualTo("3300");

            fleet.reach("{'shards':2,'replicasPerShard':1}");

            assertThat(call(cluster.primaryOf("b"), "MGET", "{b}moved", "{b}left"))
                    .hasToString("[\"1\", \"2\"]");
            assertThat(api.cluster().at("/actual/nodes").findValues("slotCount"))
                    .extracting(JsonNode::asInt)
                    .containsExactlyInAnyOrder(8192, 8192, 0, 0);

            call(target, "CLUSTER", "SETSLOT", 1, "IMPORTING", idOf(source));
            String key = IntStream.range(0, 999_999)
                    .mapToObj(Integer::toString)
                    .filter(name -> HashSlot.of(Bytes.utf8(name)) == 1)
                    .findFirst()
                    .orElseThrow();
            call(
                    target,
                    "RESTORE-ASKING",
                    key,
                    0,
                    ((Resp.Bulk) call(cluster.primaryOf("b"), "DUMP", "{b}left")).bytes());
            assertThatThrownBy(() -> fleet.reach("{'shards':2,'replicasPerShard':1}"))
                    .hasMessageContaining("that its owner is not sending");
            assertThat(call(target, "CLUSTER", "COUNTKEYSINSLOT", 1).number()).isEqualTo(1);
        }
    }

    @Test
    void anImpossibleShapeIsRefusedAndAStrangersDataIsLeftAlone() throws Exception {
        CoordinatorApi api = fleet.add(3).start();
        fleet.reach("{'shards':1,'replicasPerShard':0}");
        call(fleet.nodes.get(0), "SET", "a", "x".repeat(4_000_000));
        call(fleet.nodes.get(1), "CONFIG", "SET", "maxmemory", "2mb");
        Member stranger = fleet.nodes.get(2);
        call(stranger, "CLUSTER", "ADDSLOTSRANGE", 0, 16_383);
        await().until(() -> !call(stranger, "SET", "own", "data").isError());

        assertThat(refusal("{'shards':3,'replicasPerShard':0}"))
                .contains(
                        "TOO_FEW_NODES",
                        "needs 3 nodes, and 2 can be used",
                        stranger.address() + " holds slots or keys");
        assertThat(refusal("{'shards':2,'replicasPerShard':0}"))
                .contains("TOO_LITTLE_MEMORY", fleet.nodes.get(1).address(), "2097152");
        assertThat(refusal("{'shards':1,'replicasPerShard':1}")).contains("TOO_LITTLE_MEMORY");
        assertThat(refusal("{'shards':2,'replicasPerShard':0,'balanceBy':'requests'}"))
                .contains("NO_FIGURES", "cluster-slot-stats-enabled");

        assertThat(api.cluster().at("/desired/shards").asInt()).isEqualTo(1);
        assertThat(fleet.shards()).containsExactly("16384+0");
        assertThat(call(stranger, "GET", "own").text()).isEqualTo("data");
    }

    @Test
    void aRateLimitSlowsAnOperationAndCancellingItLeavesAWholeCluster() throws Exception {
        CoordinatorApi api = fleet.add(2).start();
        fleet.reach("{'shards':1,'replicasPerShard':0}");
        try (Auditor auditor = new Auditor(false, fleet.nodes.get(0).port())) {
            String shape = json("{'shards':2,'replicasPerShard':0,'maxBytesPerSecond':1024}");
            String id = api.reshape(shape);
            await().atMost(PATIENCE)
                    .until(() -> api.operation(id).path("movedSlots").asInt() > 0);
            assertThat(api.reshape(shape)).isEqualTo(id);
            assertThat(refusal("{'shards':1,'replicasPerShard':0}")).contains("BUSY", id);

            assertThat(api.call("POST", "/api/v1/operations/" + id + "/cancel", "")
                            .status())
                    .isEqualTo(202);

            await().until(() -> api.operation(id).path("state").asString().equals("CANCELLED"));
            assertThat(api.operation(id).path("progress").asDouble()).isStrictlyBetween(0.0, 0.9);
            await().during(Duration.ofMillis(600))
                    .until(() -> api.cluster().path("operation").isNull());
            assertThat(api.cluster().path("pursuit").asString()).isEqualTo("SUSPENDED");
            awaitKeys(fleet.nodes, auditor.verify(), 1);
        }
    }

    @Test
    void hotSlotsAreSharedOutAndAnExcludedPrimaryHandsOver() throws Exception {
        fleet.add(3, "cluster-slot-stats-enabled yes").start("request-sample=500ms");
        fleet.reach("{'shards':2,'replicasPerShard':0}");
        Member first = fleet.nodes.get(0);
        // Both are in the first shard.
        try (SlotClient client = new SlotClient(first.port());
                SteadyWriter writer = new SteadyWriter(
                        "hot", (name, number) -> List.of("b", "f").forEach(key -> client.call("INCR", key)))) {
            writer.awaitWrites(10);
            fleet.reach("{'shards':2,'replicasPerShard':0,'balanceBy':'REQUESTS'}");
        }
        awaitKeys(List.of(first), 1, 1);

        fleet.reach("{'shards':1,'replicasPerShard':1}");
        Member primary = fleet.nodes.stream()
                .filter(node -> fleet.described(node).path("slotCount").asInt() > 0)
                .findFirst()
                .orElseThrow();
        JsonNode operation = fleet.reach("{'shards':1,'replicasPerShard':1,'exclude':['" + primary.address() + "']}");

        assertThat(operation.path("movedSlots").asInt()).isZero();
        assertThat(fleet.described(primary).path("standing").asString()).isEqualTo("SPARE");
        awaitKeys(fleet.nodes, 2, 2);
    }

    private String refusal(String shape) {
        CoordinatorApi.Reply reply = fleet.api.call("PUT", "/api/v1/cluster", json(shape));
        assertThat(reply.status()).as(reply.text()).isEqualTo(409);
        return reply.text();
    }

    private static void awaitWhole(CoordinatorApi api, int members) {
        await().atMost(PATIENCE).untilAsserted(() -> {
            JsonNode cluster = api.cluster();
            assertThat(cluster.at("/actual/healthy").asBoolean()
                            && cluster.path("operation").isNull())
                    .as(cluster.toString())
                    .isTrue();
            assertThat(cluster.at("/actual/nodes").findValuesAsString("standing"))
                    .filteredOn("MEMBER"::equals)
                    .hasSize(members);
        });
    }
}
