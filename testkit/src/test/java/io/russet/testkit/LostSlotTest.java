package io.russet.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.RespClient;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What becomes of a slot's keys and clients when another node takes it without moving them. */
class LostSlotTest {
    /** That of the tag {@code b}. */
    private static final int SLOT = 3300;

    @AutoClose
    private final RussetCluster cluster = RussetCluster.builder().shards(2).start();

    private final Member loser = cluster.primaryOf("b");
    private final Member taker = cluster.primaryOf("a");

    @Test
    void itsKeysAreGoneBeforeAReplicaTakesOver() {
        loseWithManyKeys();

        assertThat(Calls.call(cluster.failOver("f"), "DBSIZE")).isEqualTo("0");
    }

    @Test
    void itsKeysDoNotComeBackWithIt() {
        loseWithManyKeys();
        take(loser, taker);

        assertThat(Calls.call(loser, "CLUSTER", "COUNTKEYSINSLOT", SLOT)).isEqualTo("0");
        assertThat(Calls.call(loser, "SET", "{b}0", "new", "GET")).isEqualTo(Calls.call(loser, "GET", "{b}none"));
    }

    @Test
    void onlyItsOwnSubscribersAndWaitersAreSentAway() {
        try (RespClient subscriber = RespClient.connect(loser.port());
                RespClient waiter = blockedOn("b");
                RespClient bystander = blockedOn("f")) {
            subscriber.call("SSUBSCRIBE", "f");
            subscriber.call("SSUBSCRIBE", "b");
            take(taker, loser);

            assertThat(subscriber.read()).hasToString("[\"sunsubscribe\", \"b\", 1]");
            assertThat(waiter.read()).hasToString("-MOVED " + SLOT + " " + taker.address());
            Calls.call(loser, "LPUSH", "f", "v");
            assertThat(bystander.read()).hasToString("[\"f\", \"v\"]");
        }
    }

    @Test
    void aTransactionThatDropsItAndTakesItAgainDisturbsNoWaiter() {
        try (RespClient waiter = blockedOn("b");
                RespClient operator = RespClient.connect(loser.port())) {
            operator.call("MULTI");
            operator.call("CLUSTER", "DELSLOTS", SLOT);
            operator.call("CLUSTER", "ADDSLOTS", SLOT);
            operator.call("EXEC");
            operator.call("LPUSH", "b", "v");

            assertThat(waiter.read()).hasToString("[\"b\", \"v\"]");
        }
    }

    private RespClient blockedOn(String key) {
        RespClient client = RespClient.connect(loser.port());
        client.call("CLIENT", "SETNAME", key);
        client.send("BLPOP", key, 0).flush();
        await().until(() ->
                Calls.call(loser, "CLIENT", "LIST").matches("(?s).* name=" + key + " age=\\d+ idle=\\d+ flags=b .*"));
        return client;
    }

    /** The pause holds the deletion back until the next step has begun. */
    private void loseWithManyKeys() {
        Calls.call(loser, "EVAL", "for i = 0, 20000 do redis.call('SET', KEYS[1] .. i, i) end", 1, "{b}");
        Calls.call(loser, "CLIENT", "PAUSE", 1500, "WRITE");
        take(taker, loser);
    }

    private void take(Member to, Member from) {
        Calls.call(to, "CLUSTER", "SETSLOT", SLOT, "IMPORTING", idOf(from));
        Calls.call(to, "CLUSTER", "SETSLOT", SLOT, "NODE", idOf(to));
        cluster.awaitReady();
    }

    private static String idOf(Member node) {
        return Calls.call(node, "CLUSTER", "MYID").replace("\"", "");
    }
}
