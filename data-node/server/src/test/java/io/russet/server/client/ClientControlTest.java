package io.russet.server.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientControlTest extends NodeOnDisk {
    private TestClient other;

    @BeforeEach
    void startNode() {
        start();
        other = node.connect();
    }

    @Test
    void aPauseOfWritesLetsReadsThroughAndKeepsExpiredKeys() {
        client.call("SET e v PX 10", "CLIENT PAUSE 60000 WRITE");

        assertThat(other.call("GET k", "SET k v", "GET k")).isEqualTo("$-1");
        node.advanceMs(500);
        assertThat(client.call("GET e", "DBSIZE")).isEqualTo("$-1 :1");
        client.call("CLIENT UNPAUSE");
        assertThat(other.replies()).isEqualTo("+OK $1 v");
    }

    @Test
    void aPauseOfAllEndsOnTimeAndASecondCannotShortenIt() {
        client.call("MULTI", "CLIENT PAUSE 250", "CLIENT PAUSE 10 WRITE", "EXEC");

        other.send("PING");
        node.advanceMs(249);
        assertThat(other.replies()).isEmpty();
        node.advanceMs(1);
        assertThat(other.replies()).isEqualTo("+PONG");
    }

    @Test
    void killClosesThoseWhoMatchEveryFilterAndSparesTheCaller() {
        client.call("ACL SETUSER u on nopass &* +@all", "AUTH u x");
        TestClient subscriber = node.connect();
        subscriber.call("AUTH u x", "SUBSCRIBE c");

        assertThat(client.call("CLIENT KILL USER u TYPE normal", "CLIENT KILL USER u"))
                .isEqualTo(":0 :1");
        assertThat(List.of(client.closed, other.closed, subscriber.closed)).containsExactly(false, false, true);
        assertThat(client.call("CLIENT KILL USER nobody")).isEqualTo("-ERR No such user 'nobody'");
        assertThat(client.call("CLIENT KILL USER u SKIPME no")).isEqualTo(":1");
        assertThat(client.closed).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"TIMEOUT, *-1", "ERROR, -UNBLOCKED client unblocked via CLIENT UNBLOCK"})
    void unblockEndsAWaitButNotAPause(String how, String reply) {
        other.send("XREAD BLOCK 0 STREAMS s $", "SET k v");

        assertThat(client.call("CLIENT PAUSE 1000 WRITE", "CLIENT UNBLOCK 2 " + how))
                .isEqualTo("+OK :1");
        assertThat(other.replies()).isEqualTo(reply);
        assertThat(client.call("CLIENT UNBLOCK 2")).isEqualTo(":0");
    }

    @Test
    void noEvictSparesAClientFromTheLimitOnAll() {
        TestClient spared = node.connect();
        spared.call("CLIENT NO-EVICT ON");
        client.call("SETRANGE k 2000000 x", "CONFIG SET maxmemory-clients 1mb");

        for (TestClient reader : List.of(other, spared)) {
            reader.stalled = true;
            reader.send("GET k");
        }
        node.advanceMs(100);

        assertThat(List.of(other.closed, spared.closed)).containsExactly(true, false);
    }
}
