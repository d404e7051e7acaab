package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.support.Servers;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the clients of a replica see. */
class ReplicaBehaviourTest extends ReplicationFixture {
    @Test
    void replicaRefusesWritesAndIfToldSoStaleReads() {
        Member primary = start(Servers.oracle()).run("SET", "k", "v");
        Proxy proxy = proxyTo(primary);
        Member replica = node().pointAt(proxy.port()).awaitInStep(primary);

        assertReply(replica.call("SET", "k", "w"), "-READONLY You can't write against a read only replica.");
        replica.set("replica-read-only", "no").run("SET", "local", 1);

        proxy.refuse();
        replica.awaitField("master_link_status", "down");
        assertReply(replica.call("GET", "k"), "`v`");
        replica.set("replica-serve-stale-data", "no");
        assertThat(replica.call("GET", "k").toString()).startsWith("-MASTERDOWN");

        proxy.heal();
        assertReply(replica.awaitInStep(primary).call("GET", "k"), "`v`");
    }

    @Test
    void writableReplicaDeletesItsOwnExpiredKeysAndNoneOfThePrimarys() {
        Member primary = start(Servers.oracle()).run("DEBUG", "SET-ACTIVE-EXPIRE", 0);
        Member replica = node().set("replica-read-only", "no").follow(primary);
        replica.run("SET", "taken over", 1, "EX", 1000).run("SET", "kept", 1, "EX", 1000);
        replica.awaitInStep(primary.run("SET", "taken over", 2, "PX", 1).run("SET", "theirs", 1, "PX", 1));

        replica.run("SET", "own", 1, "PX", 100).run("SWAPDB", 0, 1).awaitField("expired_keys", 1);

        assertReply(replica.run("SELECT", 1).call("DBSIZE"), "3");
        assertReply(replica.call("KEYS", "*"), "[`kept`]");
    }

    @ParameterizedTest
    @EnumSource
    void replicaHidesAnExpiredKeyButWaitsForThePrimaryToDeleteIt(Pairing pairing) {
        Member primary = start(pairing.primary()).run("DEBUG", "SET-ACTIVE-EXPIRE", 0);
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(pairing.replica(), primary, proxy.port());
        primary.run("FLUSHALL").run("SET", "k", "v", "PX", 50);
        replica.awaitInStep(primary);

        eventually(() -> assertThat(replica.call("GET", "k").isNull()).isTrue());
        assertReply(replica.call("DBSIZE"), "1");
        assertReply(primary.call("EXISTS", "k"), "0");
        assertReply(replica.awaitInStep(primary).call("DBSIZE"), "0");

        proxy.stallAfter(0);
        primary.run("MULTI")
                .run("SET", "saved", 1, "PX", 20)
                .run("INCR", "saved")
                .run("PERSIST", "saved")
                .run("EXEC");
        primary.run("DEBUG", "SLEEP", 0.05);
        proxy.heal();
        assertReply(replica.awaitInStep(primary).call("GET", "saved"), "`2`");
    }

    @ParameterizedTest
    @EnumSource
    void randomFloatAndBlockingCommandsAndMessagesReachTheReplica(Pairing pairing) {
        Member primary = start(pairing.primary());
        Member replica = startReplica(pairing.replica(), primary);
        RespClient subscriber = replica.connect();
        subscriber.call("SUBSCRIBE", "news");
        RespClient waiter =
                primary.connect().send("BLMOVE", "in", "out", "LEFT", "LEFT", 0).flush();
        primary.awaitField("blocked_clients", 1);

        IntStream.range(0, 100).forEach(i -> primary.run("SADD", "set", "member" + i));
        primary.run("SPOP", "set").run("SPOP", "set", 40);
        primary.run("SET", "float", 0.1, "EX", 1000).run("INCRBYFLOAT", "float", 0.2);
        primary.run("HINCRBYFLOAT", "hash", "f", 1e-7).run("ZINCRBY", "zset", 0.25, "m");
        primary.run("RPUSH", "in", "a", "b").run("PUBLISH", "news", "hello");

        assertReply(waiter.read(), "`a`");
        assertReply(subscriber.read(), "[`message`, `news`, `hello`]");
        replica.assertCopies(primary);
        assertThat(replica.call("PEXPIRETIME", "float")).isEqualTo(primary.call("PEXPIRETIME", "float"));
    }
}
