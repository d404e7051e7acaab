package io.russet.server.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What depends on time or on a client's address, which tests against real processes cannot control. */
class EngineTest {
    private final TestNode node = new TestNode(1);
    private final TestClient client = node.connect();

    @Test
    void aKeyLivesThroughTheMillisecondOfItsDeadline() {
        client.call("set k v px 50");
        node.advanceMs(50);
        assertThat(client.call("pttl k")).isEqualTo(":0");
        node.advanceMs(1);
        assertThat(client.call("pttl k")).isEqualTo(":-2");
    }

    @Test
    void anUntouchedKeyExpiresWithinATickAndSubscribersHearOfIt() {
        TestClient subscriber = node.connect();
        subscriber.call("config set notify-keyspace-events Ex", "subscribe __keyevent@0__:expired");
        client.call("set k v px 10");

        node.advanceMs(100);

        assertThat(subscriber.replies()).endsWith("__keyevent@0__:expired $1 k");
        assertThat(client.call("dbsize")).isEqualTo(":0");
    }

    @Test
    void aWatchedKeyThatExpiresSpoilsTheTransactionUnlessItHadExpiredBefore() {
        client.call("set early v px 5", "set late v px 20");
        node.advanceMs(10);

        assertThat(client.call("watch early", "multi", "ping", "exec")).endsWith("*1 +PONG");
        client.call("watch late", "multi", "ping");
        node.advanceMs(20);
        assertThat(client.call("exec")).isEqualTo("*-1");
    }

    @Test
    void aWaitEndsAtItsTimeoutAndThePipelineGoesOn() {
        client.send("blpop k 5.5", "ping");

        node.advanceMs(5499);
        assertThat(client.replies()).isEmpty();
        node.advanceMs(2);
        assertThat(client.replies()).isEqualTo("*-1 +PONG");
    }

    @Test
    void aPushToTheCallerFollowsItsReply() {
        client.call("hello 3", "subscribe c");

        assertThat(client.call("multi", "publish c m", "ping", "exec"))
                .isEqualTo("+OK +QUEUED +QUEUED *2 :1 +PONG >3 $7 message $1 c $1 m");
    }

    @Test
    void idleClientsAreClosedButNotThoseThatWaitOrListen() {
        TestClient waiter = node.connect();
        TestClient subscriber = node.connect();
        waiter.send("blpop k 0");
        subscriber.send("subscribe c");
        client.call("config set timeout 2");

        node.advanceMs(2000);
        assertThat(client.closed).isFalse();
        node.advanceMs(100);
        assertThat(client.closed).isTrue();
        assertThat(waiter.closed || subscriber.closed).isFalse();
    }

    @Test
    void aSlowSubscriberIsClosedAfterItsSecondsAtTheSoftLimit() {
        TestClient subscriber = node.connect();
        subscriber.call("subscribe c");
        subscriber.stalled = true;
        client.call("config set client-output-buffer-limit \"pubsub 0 20kb 3\"", "publish c " + "x".repeat(50_000));

        node.advanceMs(3000);
        assertThat(subscriber.closed).isFalse();
        node.advanceMs(100);
        assertThat(subscriber.closed).isTrue();
    }

    @Test
    void maxmemoryClientsClosesTheLargestThatIsNotExempt() {
        TestClient exempt = node.connect();
        TestClient hog = node.connect();
        client.call("setrange k 2000000 x", "config set maxmemory-clients 1mb");
        exempt.call("client no-evict on");
        exempt.stalled = true;
        hog.stalled = true;

        exempt.send("get k", "get k");
        hog.send("get k");
        node.advanceMs(100);

        assertThat(hog.closed).isTrue();
        assertThat(exempt.closed || client.closed).isFalse();
    }

    @Test
    void protectedModeTurnsStrangersAwayUntilThereIsAPassword() {
        TestClient stranger = new TestClient(node, "192.0.2.1");
        assertThat(stranger.replies()).startsWith("-DENIED");
        assertThat(stranger.closed).isTrue();

        client.call("config set requirepass secret");

        assertThat(new TestClient(node, "192.0.2.1").call("get k", "auth wrong", "auth secret", "get k"))
                .matches("-NOAUTH .* -WRONGPASS .* \\+OK \\$-1");
    }

    @Test
    void aClientThatSpeaksHttpIsClosedBeforeItsBodyRuns() {
        TestClient browser = node.connect();

        browser.send("POST / HTTP/1.1", "Host: localhost", "", "set k v");

        assertThat(browser.closed).isTrue();
        assertThat(client.call("exists k")).isEqualTo(":0");
    }

    @Test
    void maxmemoryRefusesGrowthButNotReadsOrDeletions() {
        client.call("setrange k 100000 x", "config set maxmemory 50000");

        assertThat(client.call("set other v")).isEqualTo("-OOM command not allowed when used memory > 'maxmemory'.");
        assertThat(client.call("strlen k", "del k", "set other v")).isEqualTo(":100001 :1 +OK");
    }

    @Test
    void aNodeThatMayEvictNeverRefusesForLackOfItsOwnMemory() {
        client.call("config set maxmemory-policy allkeys-lru");

        for (int i = 0; i < 8000; i++) {
            assertThat(client.call("setrange k" + i + " " + (20_000 + i * 10) + " x"))
                    .startsWith(":");
            node.advanceMs(1);
        }
        assertThat(node.engine.snapshot().keys().evicted()).isPositive();
    }

    @Test
    void aCacheFullOfSmallValuesMakesRoomForHugeOnesWithoutBackgroundTime() {
        client.call("config set maxmemory-policy allkeys-random");
        for (int i = 0; i < 60_000; i++) {
            client.call("setrange small" + i + " 4000 x");
        }
        String value = "x".repeat(3_000_000);

        for (int i = 0; i < 60; i++) {
            client.sendRaw(("*3\r\n$3\r\nset\r\n$2\r\n" + (10 + i) + "\r\n$3000000\r\n" + value + "\r\n")
                    .getBytes(ISO_8859_1));
            assertThat(client.replies()).isEqualTo("+OK");
        }
    }

    @Test
    void whileACacheMakesRoomOnlyCommandsThatNeedItWait() {
        client.call("config set maxmemory-policy allkeys-random");
        for (int i = 0; i < 60_000; i++) {
            client.call("setrange small" + i + " 4000 x");
        }
        String reply = ":";
        for (int i = 0; i < 20_000 && reply.startsWith(":"); i++) {
            reply = client.call("setrange large" + i + " 30000 x");
        }

        assertThat(reply).isEmpty();
        assertThat(node.connect().call("publish news hello")).isEqualTo(":0");
        assertThat(node.connect().call("del nothing")).isEqualTo(":0");
        node.advanceMs(1000);
        assertThat(client.replies()).isEqualTo(":30001");
    }

    @ParameterizedTest
    @ValueSource(strings = {"watch", "subscribe", "psubscribe", "multi"})
    void whatSessionsKeepIsBoundedAndComesBack(String command) {
        String line = (command.equals("multi") ? "get" : command) + " " + "x".repeat(50_000);
        client.call(command.equals("multi") ? "multi" : "ping");
        int kept = 0;
        while (kept < 5000 && !client.call(line + kept).startsWith("-OOM")) {
            kept++;
        }
        assertThat(kept).isBetween(1000, 1100);
        assertThat(node.connect().call("ping")).isEqualTo("+PONG");

        client.call("reset");
        assertThat(client.call("watch " + "x".repeat(60_000))).isEqualTo("+OK");
    }

    @Test
    void anEndlessReplyStopsWhenItsConnectionIsLost() {
        client.call("sadd s a");
        client.closed = true;

        client.send("srandmember s -9000000000000000000");

        assertThat(node.connect().call("info clients")).contains("connected_clients:1 ");
    }

    @Test
    void pushesHeldForTheCallerCountTowardsItsOutputLimit() {
        client.call("config set client-output-buffer-limit \"pubsub 100kb 0 0\"", "hello 3", "psubscribe * c* ?");

        assertThat(client.call("publish c " + "x".repeat(60_000))).isEmpty();
        assertThat(client.closed).isTrue();
    }

    @Test
    void idleTimeCountsFromTheLastUseAndNoTouchLeavesItAlone() {
        client.call("set k v");
        node.advanceMs(7000);

        assertThat(client.call("client no-touch on", "get k", "exists k", "object idletime k"))
                .endsWith(":7");
        assertThat(client.call("touch k", "object idletime k")).endsWith(":0");
    }
}
