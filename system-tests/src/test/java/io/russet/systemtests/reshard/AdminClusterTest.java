package io.russet.systemtests.reshard;

import static io.russet.systemtests.reshard.Nodes.call;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.admin.AdminClient;
import io.russet.systemtests.admin.RunningAdmin;
import io.russet.systemtests.process.FreePorts;
import io.russet.testkit.RussetNode;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** The admin API over a cluster and its coordinator. */
class AdminClusterTest {
    @RegisterExtension
    private final Fleet fleet = new Fleet();

    @Test
    void aClusterIsShapedBackedUpRestoredAndFailedOver() throws Exception {
        int coordinator = fleet.add(4, "repl-diskless-sync-delay 0").start().port();
        RussetNode first = fleet.nodes.get(0);
        String nodes = fleet.nodes.stream().map(RussetNode::address).collect(Collectors.joining(","));
        try (RunningAdmin admin = new RunningAdmin(
                "nodes=" + nodes, "coordinators=127.0.0.1:" + FreePorts.next() + ",127.0.0.1:" + coordinator)) {
            AdminClient api = admin.operator;
            assertThat(api.get("diagnosis").findValuesAsString("code")).contains("UNOWNED_SLOTS");
            api.succeed(api.call("PUT", "cluster", "{'shards':1,'replicasPerShard':1}"));
            call(first, "EVAL", "#!lua flags=allow-cross-slot-keys\nfor i = 1, 300 do redis.call('SET', i, i) end", 0);
            byte[] file = api.call("GET", "nodes/" + first.address() + "/backup")
                    .response()
                    .body();

            assertThat(api.call("PUT", "cluster", "{'shards':0,'replicasPerShard':1}")
                            .complaint())
                    .isEqualTo("400 shards");
            assertThat(api.call("PUT", "cluster?dryRun=true", "{'shards':2,'replicasPerShard':1}")
                            .json()
                            .path("slotsToMove")
                            .asInt())
                    .isEqualTo(8192);
            api.succeed(api.call("PUT", "cluster", "{'shards':2,'replicasPerShard':1}"));
            assertThat(api.get("cluster").at("/desired/shards").asInt()).isEqualTo(2);
            admin.viewer.eventsUpTo("has 8192 slots");

            assertThat(api.send("PUT", "nodes/" + first.address() + "/backup?mode=replace", file)
                            .complaint())
                    .isEqualTo("409 NO_OWNER");
            api.succeed(api.send("PUT", "backup?mode=replace", file));
            Nodes.awaitKeys(fleet.nodes, 300, 2);
            assertThat(Stream.iterate(
                                    api.get("keys"),
                                    Objects::nonNull,
                                    page -> page.hasNonNull("cursor")
                                            ? api.get("keys?cursor="
                                                    + page.path("cursor").asString())
                                            : null)
                            .flatMap(page -> page.findValuesAsString("key").stream()))
                    .hasSize(300)
                    .doesNotHaveDuplicates();

            byte[] shard = api.call("GET", "nodes/" + first.address() + "/backup")
                    .response()
                    .body();
            assertThat(api.send("PUT", "backup?mode=replace", shard).complaint())
                    .isEqualTo("409 PART_OF_CLUSTER");
            api.succeed(api.send("PUT", "nodes/" + first.address() + "/backup?mode=replace", shard));
            Nodes.awaitKeys(fleet.nodes, 300, 2);
            refusesCopies(api, first);

            call(first, "CLUSTER", "SETSLOT", 16_383, "IMPORTING", Nodes.idOf(fleet.nodes.get(2)));
            assertThat(api.get("diagnosis").findValuesAsString("code")).containsExactly("OPEN_SLOTS", "NO_PASSWORD");
            call(first, "CLUSTER", "SETSLOT", 16_383, "STABLE");
            api.succeed(api.call("POST", "nodes/" + fleet.nodes.get(1).address() + "/failover"));
            assertThat(api.get("nodes/" + fleet.nodes.get(1).address())
                            .path("slotCount")
                            .asInt())
                    .isEqualTo(8192);

            fleet.stop();
            JsonNode alone = api.get("cluster");
            assertThat(alone.path("partial").asBoolean()).isTrue();
            assertThat(api.call("PUT", "cluster", "{'shards':1,'replicasPerShard':1}")
                            .complaint())
                    .isEqualTo("503 PEER_FAILED");
        }
    }

    /** The file has a marker, as one that is saved during a migration does. */
    private static void refusesCopies(AdminClient api, RussetNode node) {
        String tag = Stream.of("{@@@@}", "{A@@@}", "{B@@@}", "{C@@@}", "{D@@@}", "{@A@@}")
                .filter(each -> !call(node, "SET", each + "half", "x").isError())
                .findFirst()
                .orElseThrow();
        call(node, "SET", "russet:moving:" + tag, "");
        byte[] file = api.call("GET", "nodes/" + node.address() + "/backup")
                .response()
                .body();
        call(node, "DEL", "russet:moving:" + tag, tag + "half");

        assertThat(api.send("PUT", "backup?mode=merge", file).complaint()).isEqualTo("409 SLOTS_MOVING");
        api.succeed(api.send("PUT", "backup?mode=merge&skipMoving=true", file));
        assertThat(call(node, "EXISTS", "russet:moving:" + tag, tag + "half").number())
                .isZero();
    }
}
