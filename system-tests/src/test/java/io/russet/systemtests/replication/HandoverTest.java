package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.support.Servers;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** FAILOVER and SHUTDOWN let replicas catch up first, so that no acknowledged write is lost. */
class HandoverTest extends ReplicationFixture {
    @ParameterizedTest
    @EnumSource
    void failoverUnderLoadLosesNothingAndNeedsNoFullSync(Pairing pairing) {
        Member old = start(pairing.primary());
        Member next = startReplica(pairing.replica(), old);
        CompletableFuture<Long> acknowledged = countUntilRefused(old);

        old.run("FAILOVER", "TO", "127.0.0.1", next.port());

        old.awaitField("master_failover_state", "no-failover");
        assertThat(next.info().text("role")).isEqualTo("master");
        assertReply(next.call("GET", "count"), "`" + acknowledged.join() + "`");
        old.assertCopies(next.writeEachType("after"));
        next.assertSyncs(0, 1);
    }

    @Test
    void failoverToAReplicaThatLagsIsAbortedTimesOutOrIsForced() {
        Member primary = node();
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(Servers.node(), primary, proxy.port());
        proxy.stallAfter(0);
        primary.run("SET", "unsent", 1);

        primary.run("FAILOVER").awaitField("master_failover_state", "waiting-for-sync");
        RespClient writer = primary.connect().send("SET", "waited", 1).flush();
        assertReply(primary.call("EXISTS", "waited"), "0");
        assertReply(primary.call("REPLICAOF", "NO", "ONE"), "-ERR REPLICAOF not allowed while failing over.");
        primary.run("FAILOVER", "ABORT");
        assertReply(writer.read(), "+OK");

        primary.run("FAILOVER", "TIMEOUT", 50).run("SET", "after the timeout", 1);
        assertThat(primary.info().fields())
                .containsEntry("role", "master")
                .containsEntry("master_failover_state", "no-failover");

        primary.run("FAILOVER", "TO", "127.0.0.1", replica.port(), "TIMEOUT", 50, "FORCE");
        replica.awaitField("role", "master");
        primary.assertCopies(replica);
        assertReply(primary.call("EXISTS", "unsent"), "0");
    }

    @Test
    void primaryKeepsItsRoleIfTheReplicaCannotBeReached() {
        Member primary = node();
        Member replica = startReplica(Servers.oracle().with("replica-announce-port", FreePorts.next()), primary);

        primary.run("FAILOVER").awaitLog("FAILOVER aborted");

        replica.assertCopies(primary.writeEachType("after"));
        assertThat(primary.number("sync_full")).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"NODE_TO_NODE", "NODE_TO_REDIS"})
    void shutdownWaitsForALaggingReplicaAndCanBeAbortedMeanwhile(Pairing pairing) {
        Member primary = start(pairing.primary()).set("shutdown-timeout", 100);
        Proxy proxy = proxyTo(primary);
        Member replica = startReplica(pairing.replica(), primary, proxy.port());
        proxy.stallAfter(0);
        primary.run("SET", "last", "write");

        RespClient stopper = primary.connect().send("SHUTDOWN").flush();
        primary.awaitLog("Waiting for replicas");
        primary.run("SHUTDOWN", "ABORT");
        assertThat(stopper.read().toString()).startsWith("-ERR Errors trying to SHUTDOWN");
        assertReply(primary.call("SHUTDOWN", "ABORT"), "-ERR No shutdown in progress.");

        primary.run("APPEND", "last", "s").process().handle().destroy();
        eventually(() -> assertThat(primary.info().fields()).containsKey("shutdown_in_milliseconds"));
        proxy.heal();
        assertThat(primary.process().awaitExit()).isZero();
        assertReply(replica.call("GET", "last"), "`writes`");
    }

    @Test
    void shutdownWaitsNoLongerThanItsTimeout() {
        Member primary = node().set("shutdown-timeout", 1);
        Proxy proxy = proxyTo(primary);
        startReplica(Servers.oracle(), primary, proxy.port());
        proxy.stallAfter(0);
        primary.run("SET", "k", "v");

        assertThat(primary.process().terminate()).isZero();
        assertThat(primary.process().log()).contains("1 of the replicas behind");
    }

    /** Returns once writes are flowing. The result is the last count that was acknowledged. */
    private static CompletableFuture<Long> countUntilRefused(Member primary) {
        RespClient client = primary.connect();
        AtomicLong count = new AtomicLong();
        CompletableFuture<Long> last = CompletableFuture.supplyAsync(() -> {
            Resp reply = client.call("INCR", "count");
            for (; !reply.isError(); reply = client.call("INCR", "count")) {
                count.set(reply.number());
            }
            assertThat(reply.toString()).startsWith("-READONLY");
            return count.get();
        });
        eventually(() -> assertThat(count.get()).isGreaterThan(500));
        return last;
    }
}
