package io.russet.systemtests.cluster;

import static io.russet.systemtests.process.LocalCluster.idOf;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.process.SlotClient;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Redis's own tool manages Russet's nodes, while a client writes. */
class RedisCliTest {
    @RegisterExtension
    final Clusters clusters = new Clusters();

    @Test
    void itCreatesChecksGrowsRebalancesFixesAndShrinksAClusterUnderLoad() {
        LocalCluster cluster = clusters.of(RUSSET.nodes(4)).start("cluster-node-timeout 5000");
        List<GroupMember> first = cluster.nodes().subList(0, 3);
        GroupMember seed = cluster.node(0);
        GroupMember added = cluster.node(3);
        RedisCli.run("create", seed, cluster.node(1), cluster.node(2));
        LocalCluster.awaitSettled(first);
        Traffic traffic = Traffic.on(cluster, first, clusters).awaitWrites();
        assertThat(RedisCli.run("check", seed)).contains("All nodes agree", "All 16384 slots covered");

        RedisCli.run("add-node", added, seed);
        cluster.awaitSettled();
        RedisCli.reshard(seed, added, 10);
        cluster.awaitSettled();
        assertThat(RedisCli.run(
                        "rebalance", seed, "--cluster-weight", idOf(added) + "=0.005", "--cluster-threshold", "0.1"))
                .contains("Moving");
        cluster.awaitSettled();

        // A tool has died halfway through a slot.
        int slot = (int) seed.call("CLUSTER", "KEYSLOT", "b").number();
        assertReply(seed.call("MSET", "{b}1", "moved", "{b}2", "left"), "+OK");
        assertReply(added.call("CLUSTER", "SETSLOT", slot, "IMPORTING", idOf(seed)), "+OK");
        assertReply(seed.call("CLUSTER", "SETSLOT", slot, "MIGRATING", idOf(added)), "+OK");
        assertReply(seed.call("MIGRATE", "127.0.0.1", added.port(), "{b}1", 0, 5000), "+OK");
        assertThat(RedisCli.run("fix", seed)).contains("Fixing open slot " + slot);
        assertReply(clusters.own(new SlotClient(first)).call("MGET", "{b}1", "{b}2"), "[`moved`, `left`]");
        cluster.awaitSettled();

        RedisCli.reshard(
                added,
                seed,
                added.call("CLUSTER", "SLOT-STATS", "SLOTSRANGE", 0, 16_383)
                        .items()
                        .size());
        cluster.awaitSettled();
        RedisCli.run("del-node", seed, idOf(added));
        LocalCluster.awaitSettled(first);
        traffic.awaitWrites().close();

        assertThat(RedisCli.run("check", seed)).contains("All nodes agree").doesNotContain(idOf(added));
        traffic.assertNothingLost();
        assertReply(added.call("DBSIZE"), "0");
    }
}
