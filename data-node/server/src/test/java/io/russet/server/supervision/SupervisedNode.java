package io.russet.server.supervision;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** A node, and a test that plays its Sentinel with a down-after of one second. */
abstract class SupervisedNode extends NodeOnDisk {
    static final String TRANSACTION =
            "MULTI\r\nSLAVEOF %s\r\nCONFIG REWRITE\r\n" + "CLIENT KILL TYPE normal\r\nCLIENT KILL TYPE pubsub\r\nEXEC";

    TestClient sentinel;
    private final List<FakeServer> servers = new ArrayList<>();

    @Override
    protected void start(String... arguments) {
        super.start(arguments);
        sentinel = node.connect();
    }

    @AfterEach
    void closeServers() throws IOException {
        for (FakeServer server : servers) {
            server.close();
        }
    }

    FakeServer server() throws IOException {
        FakeServer server = new FakeServer();
        servers.add(server);
        return server;
    }

    /** Returns the node's clock and its stamp. */
    List<Long> supervise(Object... words) {
        return sentinel
                .ask(Stream.concat(Stream.of("SUPERVISE"), Stream.of(words)).toArray())
                .items()
                .stream()
                .map(Resp::number)
                .toList();
    }

    /** Confirms the node as the primary, with a lease as of now. */
    void vouch(long epoch, int replicas) {
        long clock = supervise("PRIMARY", "g", 1000, epoch, 1, -1, 0).get(0);
        supervise("PRIMARY", "g", 1000, epoch, 1, clock, replicas);
    }

    /** A replica that is in step, and says that it listens on the port. */
    TestClient attachReplica(int port) {
        TestClient replica = node.connect();
        replica.call("REPLCONF listening-port " + port);
        assertThat(replica.call("PSYNC " + client.info("master_replid") + " " + (offset() + 1)))
                .startsWith("+CONTINUE");
        acknowledge(replica);
        return replica;
    }

    void acknowledge(TestClient replica) {
        replica.send("REPLCONF ACK " + offset());
    }

    long offset() {
        return Long.parseLong(client.info("master_repl_offset"));
    }

    void awaitLog(String text) {
        node.runUntil(() -> List.copyOf(node.log).stream().anyMatch(line -> line.contains(text)));
    }

    /** Waits for the workers, with time standing still. */
    void awaitField(String field, Object value) {
        node.runUntil(() -> sentinel.info(field).equals(value.toString()));
    }
}
