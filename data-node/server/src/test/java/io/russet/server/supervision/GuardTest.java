package io.russet.server.supervision;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GuardTest extends SupervisedNode {
    private static final String OLD = "a".repeat(40);
    private static final String NEW = "b".repeat(40);

    private FakeServer primary;

    @BeforeEach
    void followAPrimaryWithOneKey() throws IOException {
        primary = server();
        offerSnapshot(OLD, 100, 3, "SET k v");
        start("--replicaof", "127.0.0.1 " + primary.port());
        awaitField("master_link_status", "up");
    }

    @Test
    void replicaTakesTheSnapshotsEpochAndThenThatOfItsOwnHistoryOnly() {
        assertThat(client.info("supervision_epoch")).isEqualTo("3");
        order(5, NEW);
        order(6, "?");
        assertThat(client.info("supervision_epoch")).isEqualTo("3");
        order(4, OLD);
        assertThat(client.info("supervision_epoch")).isEqualTo("4");
    }

    @Test
    void replicaKeepsItsDataUntilTheNewHistoryIsVouchedFor() throws IOException {
        order(3, OLD);
        order(3, "?");
        restartPrimaryEmpty();
        awaitRefusal();
        order(8, OLD);
        assertThat(client.info("supervision_epoch")).isEqualTo("3");

        order(3, NEW);
        awaitField("master_replid", NEW);
        assertThat(client.call("DBSIZE")).isEqualTo(":0");
        assertThat(client.info("supervision_epoch")).isEqualTo("0");
    }

    @Test
    void replicaofToTheSameAddressLiftsTheGuard() throws IOException {
        order(3, OLD);
        restartPrimaryEmpty();
        awaitRefusal();

        assertThat(client.call("REPLICAOF 127.0.0.1 " + primary.port())).startsWith("+OK");
        awaitField("master_replid", NEW);
    }

    @Test
    void endOfSupervisionLiftsTheGuard() throws IOException {
        order(3, OLD);
        sentinel.call("SUPERVISE END g");
        restartPrimaryEmpty();
        awaitField("master_replid", NEW);
    }

    @Test
    void guardDoesNotLapseWhileItKeepsTheData() throws IOException {
        order(3, OLD);
        restartPrimaryEmpty();
        awaitRefusal();

        node.passMs(3_600_000);
        node.advanceMs(200);

        assertThat(client.info("supervision_state")).isEqualTo("watched");
    }

    @Test
    void orderThatNamesAnotherPrimaryGuardsNothing() throws IOException {
        supervise("REPLICA", "g", 1000, 3, OLD, "127.0.0.1", 1);
        restartPrimaryEmpty();
        awaitField("master_replid", NEW);
    }

    @Test
    void ownHistoryIsTakenOnlyAtAnOffsetThatLosesNothing() throws IOException {
        order(3, "?");
        offerSnapshot(OLD, 99, 3, "PING");
        primary.hangUp();
        awaitRefusal();

        offerSnapshot(OLD, 100, 3, "MSET k v l w");
        node.runUntil(() -> client.call("DBSIZE").equals(":2"));
    }

    @Test
    void replicaWithNothingToLoseTakesAnyHistory() throws IOException {
        restartPrimaryEmpty();
        awaitField("master_replid", NEW);
        order(0, NEW);

        offerSnapshot(OLD, 5, 0, "SET k v");
        primary.hangUp();
        awaitField("master_replid", OLD);
    }

    @Test
    void silentLinkIsGivenUpOnceTheSentinelsSeeAnotherHistoryAtItsAddress() throws IOException {
        offerSnapshot(NEW, 0, 0, "PING");
        node.advanceMs(2000);
        order(3, OLD);
        assertThat(primary.count("PSYNC")).isOne();

        order(3, NEW);
        awaitField("master_replid", NEW);
        awaitLog("it is silent");
    }

    @Test
    void attemptThatBeganBeforeSupervisionIsGivenUpAfterDownAfter() throws IOException {
        primary.on("PING", null).hangUp();
        node.runUntil(() -> primary.count("PING") == 2);
        primary.on("PING", "+PONG\r\n");
        node.advanceMs(5000);
        assertThat(client.call("ROLE")).contains("handshake");

        order(3, OLD);
        node.advanceMs(1200);
        awaitLog("it has not answered within 1000 ms");
        awaitField("master_link_status", "up");
    }

    @Test
    void replicaDoesNotSyncWithAPrimaryOfAnotherDeployment() throws IOException {
        assertThat(primary.count("REPLCONF deployment-id")).isZero();
        client.call("CONFIG SET deployment-id blue");
        primary.on("REPLCONF deployment-id blue", "-ERR no\r\n").hangUp();
        awaitLog("it answered this node's deployment-id 'blue' with -ERR no");
        assertThat(primary.count("PSYNC")).isOne();

        primary.on("REPLCONF deployment-id blue", "+OK\r\n");
        awaitField("master_link_status", "up");
    }

    private void order(long epoch, String history) {
        supervise("REPLICA", "g", 1000, epoch, history, "127.0.0.1", primary.port());
    }

    private void awaitRefusal() {
        awaitLog("keeping this node's data");
        assertThat(client.call("GET k")).isEqualTo("$1 v");
    }

    private void restartPrimaryEmpty() throws IOException {
        offerSnapshot(NEW, 0, 0, "PING");
        primary.hangUp();
    }

    /** The snapshot is that of a node in the epoch which has run the command. */
    private void offerSnapshot(String id, long offset, long epoch, String command) throws IOException {
        Path home = Files.createTempDirectory(directory, "primary");
        try (TestNode source = TestNode.in(home)) {
            TestClient writer = source.connect();
            writer.call("SUPERVISE PRIMARY g 1000 " + epoch + " 1 -1 0", command);
            writer.await("SAVE");
        }
        String rdb = Files.readString(home.resolve("dump.rdb"), ISO_8859_1);
        primary.on("PSYNC", "+FULLRESYNC " + id + " " + offset + "\r\n$" + rdb.length() + "\r\n" + rdb);
    }
}
