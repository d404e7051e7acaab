package io.russet.server.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Batches that arrive together, in a turn of the loop that has already run long. */
class ArrivalsTest {
    private final TestNode node = new TestNode(1);

    @Test
    void batchesBehindALongTurnRunLaterInTheirOrder() {
        List<TestClient> clients = Stream.generate(node::connect).limit(3).toList();

        clients.get(0).deliver("RPUSH order 0", "PING");
        node.passMs(5);
        clients.get(1).deliver("RPUSH order 1", "PING");
        clients.get(2).deliver("RPUSH order 2", "PING");
        node.advanceMs(0);

        assertThat(clients.stream().map(TestClient::replies)).containsExactly(":1 +PONG", ":2 +PONG", ":3 +PONG");
    }

    @Test
    void loneRequestOvertakesOnlyALongQueue() {
        assertThat(countSeenBehind(3)).isEqualTo(":4");
        assertThat(countSeenBehind(20)).isEqualTo(":2");
    }

    @Test
    void queuedBatchRunsThoughItsClientLeaves() {
        TestClient leaving = node.connect();
        TestClient first = node.connect();
        TestClient second = node.connect();

        first.deliver("PING", "PING");
        node.passMs(5);
        second.deliver("PING", "PING");
        leaving.deliver("INCR n", "INCR n");
        leaving.close();
        node.advanceMs(0);

        assertThat(node.connect().call("GET n")).isEqualTo("$1 2");
    }

    /** The first batch runs and the second ends the turn. Returns what a lone request finds that comes after all of them. */
    private String countSeenBehind(int batches) {
        TestClient lone = node.connect();
        lone.call("DEL order");
        List<TestClient> clients =
                Stream.generate(node::connect).limit(batches + 1).toList();
        for (TestClient client : clients) {
            client.deliver("RPUSH order x", "PING");
            node.passMs(5);
        }
        return lone.call("LLEN order");
    }
}
