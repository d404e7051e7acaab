package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertClosed;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.support.Servers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** WAIT, WAITAOF and min-replicas-to-write count only the replicas that really have the writes. */
class WaitTest extends ReplicationFixture {
    @ParameterizedTest
    @EnumSource
    void waitCountsAReplicaOnlyOnceItHasTheWrite(Pairing pairing) {
        Member primary = start(pairing.primary());
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(pairing.replica(), primary, proxy.port());

        proxy.stallAfter(0);
        assertReply(primary.run("SET", "k", "v").call("WAIT", 1, 100), "0");
        assertReply(primary.run("MULTI").run("WAIT", 1, 0).call("EXEC"), "[0]");
        proxy.heal();

        assertReply(primary.call("WAIT", 1, 0), "1");
        assertReply(replica.call("GET", "k"), "`v`");
        assertReply(primary.call("WAIT", 2, 50), "1");
        assertThat(replica.call("WAIT", 0, 0).toString()).startsWith("-ERR WAIT cannot be used with replica");
    }

    @Test
    void waitEndsWhenTheClientIsUnblockedOrThePrimaryDemoted() {
        Member primary = node();
        startReplica(Servers.oracle(), primary);
        RespClient client = primary.connect();
        long id = client.call("CLIENT", "ID").number();

        client.send("WAIT", 2, 0).flush();
        primary.awaitField("blocked_clients", 1);
        assertReply(primary.call("CLIENT", "UNBLOCK", id), "1");
        assertReply(client.read(), "1");

        client.send("WAITAOF", 0, 1, 0).flush();
        primary.awaitField("blocked_clients", 1);
        primary.run("CLIENT", "UNBLOCK", id, "ERROR");
        assertThat(client.read().toString()).startsWith("-UNBLOCKED");

        client.send("WAIT", 2, 0).flush();
        primary.awaitField("blocked_clients", 1);
        primary.pointAt(FreePorts.next());
        assertThat(client.read().toString()).startsWith("-UNBLOCKED force unblock");
        assertClosed(client);
    }

    @Test
    void waitAofCountsAReplicaOnlyOnceItsFileHasTheWrite() {
        Member primary = node();
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(Servers.node(), primary, proxy.port());
        assertReply(primary.call("WAITAOF", 0, 1, 100), "[0, 0]");

        replica.set("appendonly", "yes");
        assertReply(primary.call("WAITAOF", 0, 1, 0), "[0, 1]");

        proxy.stallAfter(0);
        assertReply(primary.run("SET", "k", "v").call("WAITAOF", 0, 1, 100), "[0, 0]");
        proxy.heal();
        assertReply(primary.call("WAITAOF", 0, 1, 0), "[0, 1]");
    }

    @Test
    void writesAreRefusedWithoutEnoughGoodReplicasAndAStuckOneIsNotGood() {
        String refusal = "-NOREPLICAS Not enough good replicas to write.";
        Member primary = node().set("min-replicas-to-write", 1).set("min-replicas-max-lag", 1);
        assertReply(primary.call("SET", "k", "v"), refusal);
        assertReply(primary.call("EXISTS", "k"), "0");

        Member replica = node().follow(primary);
        eventually(() -> assertReply(primary.call("SET", "k", "v"), "+OK"));

        replica.connect().send("DEBUG", "SLEEP", 100).flush();
        eventually(() -> assertReply(primary.call("SET", "k", "v"), refusal));
        assertThat(primary.number("min_slaves_good_slaves")).isZero();
    }
}
