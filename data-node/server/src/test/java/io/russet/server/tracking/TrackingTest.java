package io.russet.server.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackingTest extends NodeOnDisk {
    private static final String STALE = ">2 $10 invalidate *1 $1 ";

    private TestClient cache;

    @BeforeEach
    void startNode() {
        start();
        cache = node.connect();
        cache.call("HELLO 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"SET k w", "DEL k", "RENAME k j", "PEXPIRE k 5000", "CONFIG SET maxmemory 1", "PING"})
    void aReaderHearsOnceOfAnyChangeEvictionOrExpiry(String request) {
        client.call("CONFIG SET maxmemory-policy allkeys-lru", "SET k v PX 100");
        cache.call("CLIENT TRACKING ON", "GET k");

        client.call(request);
        node.advanceMs(300);

        assertThat(cache.replies()).isEqualTo(STALE + "k");
        client.call("SET k x");
        assertThat(cache.replies()).isEmpty();
    }

    @Test
    void aMissIsTrackedAndItsEventIsNoChange() {
        client.call("CONFIG SET notify-keyspace-events Em");
        cache.call("CLIENT TRACKING ON", "SUBSCRIBE __keyevent@0__:keymiss");

        assertThat(cache.call("GET k")).isEqualTo("_ >3 $7 message $22 __keyevent@0__:keymiss $1 k");
        client.call("SET k v");
        assertThat(cache.replies()).isEqualTo(STALE + "k");
    }

    @Test
    void aMessageFollowsTheWholeReplyThatCausedIt() {
        cache.call("CLIENT TRACKING ON", "MULTI", "GET k", "SET k v", "PING");

        assertThat(cache.call("EXEC")).isEqualTo("*3 _ +OK +PONG " + STALE + "k");
    }

    @ParameterizedTest
    @ValueSource(strings = {"FLUSHALL", "FLUSHDB ASYNC", "SWAPDB 0 1"})
    void losingAllKeysIsOneMessage(String request) {
        cache.call("CLIENT TRACKING ON", "GET k");

        client.call(request);

        assertThat(cache.replies()).isEqualTo(">2 $10 invalidate _");
    }

    @ParameterizedTest
    @CsvSource({"OPTIN, YES, a", "OPTOUT, NO, b"})
    void anExceptionHoldsForOneCommandOrTransaction(String mode, String exception, String tracked) {
        for (String next : List.of(
                "GET a", "MULTI\r\nPING\r\nGET a\r\nEXEC", "GET a\r\nCLIENT CACHING " + exception + "\r\nGET")) {
            cache.call("CLIENT TRACKING ON " + mode, "CLIENT CACHING " + exception, next, "GET b");

            client.call("MSET a 1 b 1");

            assertThat(cache.replies()).as(next).isEqualTo(STALE + tracked);
        }
    }

    @Test
    void anExceptionLastsWhileItsCommandWaits() {
        cache.call("CLIENT TRACKING ON OPTIN", "CLIENT CACHING YES", "XREAD BLOCK 0 STREAMS s $");
        client.call("XADD s 1-1 f v");
        assertThat(cache.replies()).contains("1-1");

        client.call("DEL s");

        assertThat(cache.replies()).isEqualTo(STALE + "s");
    }

    @Test
    void aBroadcastGathersTheKeysOfAPrefixExceptTheClientsOwn() {
        cache.call("CLIENT TRACKING ON BCAST PREFIX a PREFIX b NOLOOP");

        assertThat(cache.call("SET a0 v")).isEqualTo("+OK");
        client.call("MSET a1 v c v a2 v", "SET a1 w");
        assertThat(cache.replies()).isEqualTo(">2 $10 invalidate *2 $2 a1 $2 a2");
        assertThat(cache.call("CLIENT TRACKING ON BCAST PREFIX ab")).contains("overlaps");
        cache.call("RESET");
        assertThat(client.info("tracking_total_prefixes") + client.info("tracking_clients"))
                .isEqualTo("00");
    }

    @Test
    void messagesGoToTheNamedSubscriberUntilItLeaves() {
        TestClient listener = node.connect();
        cache.call("CLIENT TRACKING ON REDIRECT " + listener.parsed("CLIENT ID").number(), "MGET a b");
        listener.call("SUBSCRIBE __redis__:invalidate");

        client.call("SET a v");
        assertThat(listener.replies()).isEqualTo("*3 $7 message $20 __redis__:invalidate *1 $1 a");
        listener.call("QUIT");
        client.call("SET b v");
        assertThat(cache.replies()).isEqualTo(">2 $21 tracking-redir-broken :3");
        assertThat(cache.call("CLIENT TRACKINGINFO")).contains("broken_redirect");
    }

    @Test
    void aFullTableGivesUpKeysAndSaysSo() {
        client.call("CONFIG SET tracking-table-max-keys 2");

        assertThat(cache.call("CLIENT TRACKING ON", "MGET a b c")).isEqualTo("+OK *3 _ _ _ " + STALE + "a");
        assertThat(client.info("tracking_total_keys")).isEqualTo("2");
    }
}
