package io.russet.server.supervision;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.engine.TestClient;
import java.io.IOException;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeavingTest extends SupervisedNode {
    private FakeServer successor;
    private TestClient replica;

    @BeforeEach
    void startWithAReplica() throws IOException {
        start();
        vouch(1, 0);
        successor = server().on("PSYNC", "+CONTINUE " + "c".repeat(40) + "\r\n");
        replica = attachReplica(successor.port());
        vouch(1, 1);
    }

    @Test
    void primaryServesUntilItHasBeenReplacedAndASentinelKnows() {
        signal();
        passWhileWatched(500);
        assertThat(client.info("supervision_state")).isEqualTo("leaving");
        assertThat(client.call("SET k v")).isEqualTo("+OK");
        assertThat(node.engine.snapshot().stopping()).isTrue();
        assertThat(node.engine.snapshot().supervision().leaving()).isTrue();

        handOver();
        awaitField("master_failover_state", "no-failover");
        assertThat(sentinel.call(TRANSACTION.formatted("127.0.0.1 " + successor.port())))
                .contains("*4 +OK");
        node.advanceMs(200);
        assertThat(node.stopped).isFalse();

        sentinel.send("SUPERVISE REPLICA g 1000 2 ? ? 0");
        assertThat(sentinel.replies()).startsWith("*2");
        assertThat(node.stopped).isTrue();
    }

    @Test
    void replacedPrimaryStopsByItselfAfterHalfASecond() {
        signal();
        handOver();
        awaitField("master_failover_state", "no-failover");
        node.advanceMs(450);
        assertThat(node.stopped).isFalse();
        node.advanceMs(150);
        assertThat(node.stopped).isTrue();
    }

    @Test
    void primaryDoesNotStopInTheMiddleOfTheSwitch() {
        successor.on("PSYNC", null);
        signal();
        handOver();
        replica.close();
        supervise("REPLICA", "g", 1000, 2, "?", "?", 0);
        node.runUntil(() -> successor.count("PSYNC") == 1);
        node.advanceMs(900);
        assertThat(node.stopped).isFalse();
    }

    @Test
    void primaryThatNobodyReplacesStopsAtTheTimeoutWithItsReplicaInStep() {
        signal();
        passWhileWatched(9900);
        assertThat(client.call("SET k v")).isEqualTo("+OK");
        passWhileWatched(200);
        assertThat(node.stopped).isFalse();
        acknowledge(replica);
        assertThat(node.stopped).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"CLIENT KILL TYPE normal", "CLIENT KILL TYPE replica", "SUPERVISE END g", "SHUTDOWN NOW"})
    void waitEndsWhenNoHandoverCanCome(String command) {
        signal();
        client.send(command);
        node.advanceMs(100);
        assertThat(node.stopped).isTrue();
    }

    @Test
    void primaryWithAStaleLeaseDoesNotWait() {
        node.advanceMs(1000);
        supervise("PRIMARY", "g", 1000, 1, 1, -1, 1);
        acknowledge(replica);
        signal();
        assertThat(node.stopped).isTrue();
    }

    @Test
    void shutdownCanBeAborted() {
        TestClient stopper = node.connect();
        stopper.send("SHUTDOWN");
        assertThat(client.call("SHUTDOWN ABORT")).isEqualTo("+OK");
        assertThat(stopper.replies()).startsWith("-ERR");
        passWhileWatched(11_000);
        assertThat(client.info("supervision_state")).isEqualTo("watched");
        assertThat(node.engine.snapshot().stopping()).isFalse();
    }

    @Test
    void transactionThatOvertakesTheSwitchLeavesAReplicaEvenIfTheSwitchThenFails() throws IOException {
        successor.on("PSYNC", null);
        handOver();
        node.runUntil(() -> successor.count("PSYNC") == 1);
        assertThat(sentinel.call(TRANSACTION.formatted("127.0.0.1 " + successor.port())))
                .contains("*4 +OK");

        successor.on("PSYNC", "+CONTINUE\r\n").hangUp();
        awaitField("master_link_status", "up");
        assertThat(sentinel.info("master_failover_state")).isEqualTo("no-failover");
    }

    @Test
    void transactionEndsAFailoverThatIsStillWaitingButOnlyUnderSupervision() throws IOException {
        int other = server().on("PING", null).port();
        client.call("SET k v", "FAILOVER", "SUPERVISE END g");
        assertThat(client.call("REPLICAOF 127.0.0.1 " + other)).contains("not allowed while failing over");

        vouch(1, 1);
        assertThat(sentinel.call(TRANSACTION.formatted("127.0.0.1 " + other))).contains("*4 +OK");
        assertThat(sentinel.info("master_port")).isEqualTo("" + other);
        assertThat(sentinel.info("master_failover_state")).isEqualTo("no-failover");
    }

    private void signal() {
        node.engine.shutDown(Set.of(), reason -> {});
        node.advanceMs(0);
    }

    private void handOver() {
        assertThat(sentinel.call("FAILOVER TO 127.0.0.1 " + successor.port() + " TIMEOUT 1000"))
                .isEqualTo("+OK");
        acknowledge(replica);
    }

    private void passWhileWatched(long ms) {
        for (long passed = 0; passed < ms; passed += 100) {
            node.advanceMs(100);
            vouch(1, 1);
        }
    }
}
