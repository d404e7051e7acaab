package io.russet.server.supervision;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.engine.TestClient;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FenceTest extends SupervisedNode {
    private TestClient first;
    private TestClient second;

    @BeforeEach
    void startWithTwoReplicas() {
        start();
        vouch(1, 0);
        first = attachReplica(1);
        second = attachReplica(2);
        vouch(1, 2);
    }

    @Test
    void cutOffPrimaryHoldsWritesAtDownAfterAndThenRefusesThem() {
        node.advanceMs(999);
        assertThat(client.call("SET k v")).isEqualTo("+OK");

        node.advanceMs(1);
        assertThat(client.call("SET k w")).isEmpty();
        assertThat(sentinel.info("supervision_fenced")).isEqualTo("1");
        node.advanceMs(249);
        assertThat(client.replies()).isEmpty();
        node.advanceMs(1);
        assertThat(client.replies()).startsWith("-READONLY This node is cut off");
        assertThat(client.call("EVAL \"return redis.call('del', 'k')\" 0")).startsWith("-READONLY");
        assertThat(client.call("GET k", "PING")).isEqualTo("$1 v +PONG");
        assertThat(node.engine.snapshot().supervision().fenced()).isTrue();

        vouch(1, 2);
        assertThat(client.call("SET k x")).isEqualTo("+OK");
    }

    @Test
    void losingOnlyTheSentinelsStopsNothing() {
        for (int i = 0; i < 50; i++) {
            passWithAcksFrom(first, second);
            assertThat(client.call("SET k v")).isEqualTo("+OK");
        }
    }

    @Test
    void supervisionLapsesAfterTenMinutesWithoutASentinel() {
        for (int i = 0; i < 5990; i++) {
            passWithAcksFrom(first, second);
        }
        assertThat(client.info("supervision_state")).isEqualTo("watched");

        for (int i = 0; i < 20; i++) {
            passWithAcksFrom(first, second);
        }
        node.advanceMs(5000);

        assertThat(client.info("supervision_state")).isEqualTo("none");
        assertThat(client.call("SET k v")).isEqualTo("+OK");
    }

    @Test
    void aFenceThatIsUpNeverLapses() {
        node.passMs(3_600_000);
        node.advanceMs(1000);

        assertThat(client.call("SET k v")).startsWith("-READONLY");
    }

    @Test
    void losingOnlyTheReplicasStopsNothingAndSendsNoProbe() {
        for (int i = 0; i < 50; i++) {
            node.advanceMs(100);
            vouch(1, 2);
            assertThat(client.call("SET k v")).isEqualTo("+OK");
        }
        assertThat(first.replies()).contains("SET").doesNotContain("GETACK");
    }

    @Test
    void oneReplicaOutOfTouchIsEnoughAsItCouldBePromoted() {
        for (int i = 0; i < 13; i++) {
            passWithAcksFrom(first);
        }
        assertThat(client.call("SET k v")).startsWith("-READONLY");

        passWithAcksFrom(first, second);
        assertThat(client.call("SET k v")).isEqualTo("+OK");
    }

    @Test
    void afterAStallNoWriteRunsOnOldAcksOrAnOldLeaseButFreshProofLetsItThrough() {
        node.advanceMs(400);
        long before = offset();
        node.passMs(5000);

        first.deliver("REPLCONF ACK " + before);
        second.deliver("REPLCONF ACK " + before);
        sentinel.deliver("SUPERVISE PRIMARY g 1000 1 1 400 2");
        client.deliver("SET a 1", "SET b 2");
        node.advanceMs(100);
        assertThat(client.replies()).isEmpty();

        long probed = Long.parseLong(node.connect().info("master_repl_offset"));
        first.send("REPLCONF ACK " + probed);
        second.send("REPLCONF ACK " + probed);
        assertThat(client.replies()).isEqualTo("+OK +OK");
    }

    @Test
    void writeThatIsReadBeforeAnyTimerAfterAStallIsHeld() {
        node.passMs(1000);
        client.deliver("SET a 1", "SET b 2");
        node.advanceMs(300);
        assertThat(client.replies()).startsWith("-READONLY").doesNotContain("+OK");
    }

    @Test
    void anOldLeaseDoesNotLowerTheNumberOfReplicas() {
        node.advanceMs(500);
        vouch(1, 2);
        node.advanceMs(900);
        supervise("PRIMARY", "g", 1000, 1, 1, 0, 0);
        node.advanceMs(400);

        assertThat(client.call("SET k v")).startsWith("-READONLY");
    }

    @Test
    void leaseFromTheFutureCountsAsOfNow() {
        supervise("PRIMARY", "g", 1000, 1, 1, Long.MAX_VALUE, 2);
        node.advanceMs(1250);
        assertThat(client.call("SET k v")).startsWith("-READONLY");
    }

    @Test
    void pausedPrimaryKeepsItsOffsetAndGetsItsGraceAfterwards() {
        long before = offset();
        client.call("CLIENT PAUSE 3000 WRITE");
        TestClient writer = node.connect();
        writer.send("SET k v");
        node.advanceMs(2900);
        assertThat(offset()).isEqualTo(before);

        passWithAcksFrom(first, second);
        passWithAcksFrom(first, second);
        assertThat(writer.replies()).isEqualTo("+OK");
    }

    @Test
    void primaryThatHearsOfALaterEpochIsDeposedUntilItIsNamedInThatEpoch() {
        supervise("REPLICA", "g", 1000, 1, "?", "?", 0);
        assertThat(client.call("SET k v")).isEqualTo("+OK");

        supervise("REPLICA", "g", 1000, 2, "?", "?", 0);
        vouch(1, 2);
        assertThat(client.await("SET k v")).isEqualTo("-READONLY This node was replaced as the primary in epoch 2.");

        vouch(2, 2);
        assertThat(client.call("SET k v")).isEqualTo("+OK");
    }

    @ParameterizedTest
    @ValueSource(strings = {"CONFIG SET sentinel-fence no", "SUPERVISE END g"})
    void fenceCanBeLifted(String command) {
        node.advanceMs(2000);
        assertThat(client.call("SET k v")).startsWith("-READONLY");
        assertThat(client.call(command, "SET k v")).isEqualTo("+OK +OK");
    }

    @ParameterizedTest
    @ValueSource(ints = {1100, 2000})
    void sentinelsTransactionDemotesAFencedNodeAndAPromotionStartsAfresh(int afterMs) throws IOException {
        node.advanceMs(afterMs);
        assertThat(sentinel.call(TRANSACTION.formatted(
                        "127.0.0.1 " + server().on("PING", null).port())))
                .endsWith("*4 +OK -ERR The server is running without a config file :1 :0");
        assertThat(sentinel.info("role") + sentinel.info("supervision_fenced")).isEqualTo("slave0");

        sentinel.call("REPLICAOF NO ONE");
        node.advanceMs(5000);
        assertThat(sentinel.call("SET k v")).isEqualTo("+OK");
    }

    @Test
    void failoverThatIsTurnedBackDoesNotRenewTheLease() throws IOException {
        FakeServer target = server().on("PING", null);
        attachReplica(target.port());
        assertThat(sentinel.call("FAILOVER TO 127.0.0.1 " + target.port())).isEqualTo("+OK");
        assertThat(sentinel.info("master_failover_state")).isEqualTo("failover-in-progress");
        node.runUntil(() -> target.count("PING") == 1);

        node.advanceMs(1300);
        awaitField("role", "master");
        assertThat(client.await("SET k v")).startsWith("-READONLY This node is cut off");
    }

    private void passWithAcksFrom(TestClient... replicas) {
        node.advanceMs(100);
        for (TestClient replica : replicas) {
            acknowledge(replica);
        }
    }
}
