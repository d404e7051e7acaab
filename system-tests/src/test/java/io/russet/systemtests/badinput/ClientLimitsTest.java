package io.russet.systemtests.badinput;

import static io.russet.systemtests.support.Replies.assertClosed;
import static io.russet.systemtests.support.Replies.assertClosedWithin;
import static io.russet.systemtests.support.Replies.assertReply;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.support.NodeFixture;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ClientLimitsTest extends NodeFixture {
    private static final int MEGABYTE = 1024 * 1024;

    @Test
    void clientBeyondMaxclientsIsToldAndClosedUntilAnotherLeaves() {
        configure("maxclients", 2);
        long rejected = Info.read(admin, "stats").number("rejected_connections");
        RespClient second = connect();
        assertReply(second.call("PING"), "+PONG");

        RespClient third = connect();
        assertReply(third.read(), "-ERR max number of clients reached");
        assertClosed(third);
        assertThat(Info.read(admin, "stats").number("rejected_connections")).isEqualTo(rejected + 1);

        second.close();
        awaitClients("connected_clients", 1);
        assertReply(connect().call("PING"), "+PONG");
    }

    @Test
    void argumentBeyondTheQueryBufferLimitClosesItsClient() {
        configure("client-query-buffer-limit", "1mb");
        RespClient client = connect();

        untilClosed(() -> client.send("SET", "k", new byte[4 * MEGABYTE]).flush());

        assertClosed(client);
        assertReply(admin.call("DBSIZE"), "0");
    }

    @Test
    void inputPilingUpBehindABlockedCommandCountsTowardTheQueryBufferLimit() {
        configure("client-query-buffer-limit", "1mb");
        RespClient client = connect().send("BLPOP", "k", 0);

        untilClosed(() ->
                client.sendRaw("PING\r\n".repeat(MEGABYTE).getBytes(US_ASCII)).flush());

        assertClosed(client);
        awaitClients("blocked_clients", 0);
    }

    @Test
    void pipelineOfSmallCommandsMayBeLongerThanTheQueryBufferLimit() {
        configure("client-query-buffer-limit", "1mb");
        RespClient client = connect();

        for (int i = 0; i < 4000; i++) {
            client.send("SET", "k", new byte[1000]);
        }
        client.flush();

        for (int i = 0; i < 4000; i++) {
            assertReply(client.read(), "+OK");
        }
    }

    @Test
    void outputLimitStopsAPipelineBeforeItsEnd() {
        configure("client-output-buffer-limit", "normal 4mb 0 0");
        admin.call("SET", "big", new byte[MEGABYTE]);
        RespClient client = connect();
        client.call("PING");

        client.sendRaw(("GET big\r\n".repeat(500) + "SET reached end\r\n").getBytes(US_ASCII))
                .flush();

        awaitClients("connected_clients", 1);
        assertClosedWithin(client, 500);
        assertReply(admin.call("EXISTS", "reached"), "0");
    }

    @Test
    void outputLimitStopsOneEndlessReply() {
        configure("client-output-buffer-limit", "normal 4mb 0 0");
        admin.call("SADD", "set", "member");
        RespClient client = connect();

        client.send("SRANDMEMBER", "set", -1_000_000_000_000L).flush();

        assertClosed(client);
        assertReply(admin.call("PING"), "+PONG");
    }

    @Test
    void smallRepliesKeepTheirOrderWhenTheSocketFillsUp() {
        String filler = "x".repeat(7000);
        RespClient client = connect();
        for (int i = 0; i < 3000; i++) {
            client.send("ECHO", i + filler).flush();
            admin.call("PING");
        }
        client.send("QUIT").flush();

        for (int i = 0; i < 3000; i++) {
            assertThat(client.read().text()).isEqualTo(i + filler);
        }
        assertReply(client.read(), "+OK");
        assertClosed(client);
    }

    @Test
    void clientWithoutALimitGetsEveryReplyHoweverLateItReads() {
        admin.call("SET", "big", "x".repeat(MEGABYTE));
        RespClient client = connect();
        for (int i = 0; i < 30; i++) {
            client.send("GET", "big").send("ECHO", i);
        }
        client.flush();
        admin.call("PING");

        for (int i = 0; i < 30; i++) {
            assertThat(client.read().text().length()).isEqualTo(MEGABYTE);
            assertReply(client.read(), "`" + i + "`");
        }
    }

    @Test
    void subscriberThatDoesNotReadIsDroppedAtTheHardLimit() {
        configure("client-output-buffer-limit", "pubsub 2mb 0 0");
        connect().call("SUBSCRIBE", "news");

        publishMegabytes(40);

        awaitClients("connected_clients", 1);
    }

    @Test
    void subscriberThatStaysAboveTheSoftLimitIsDroppedAfterItsSeconds() {
        configure("client-output-buffer-limit", "pubsub 0 1mb 1");
        connect().call("SUBSCRIBE", "news");
        long startNanos = System.nanoTime();

        publishMegabytes(20);

        eventually(() -> assertReply(admin.call("PUBLISH", "news", "x"), "0"));
        assertThat(Duration.ofNanos(System.nanoTime() - startNanos)).isGreaterThan(Duration.ofMillis(900));
    }

    @Test
    void timeoutClosesIdleClientsButNotWaitersOrSubscribers() {
        RespClient subscriber = connect();
        subscriber.call("SUBSCRIBE", "news");
        RespClient waiter = connect().send("BLPOP", "k", 0).flush();
        awaitClients("blocked_clients", 1);
        RespClient idle = connect();
        idle.call("PING");

        configure("timeout", 1);

        awaitClients("connected_clients", 3);
        assertClosed(idle);
        admin.call("RPUSH", "k", "a");
        assertReply(waiter.read(), "[`k`, `a`]");
        assertReply(admin.call("PUBLISH", "news", "x"), "1");
    }

    private void publishMegabytes(int count) {
        for (int i = 0; i < 4 * count; i++) {
            admin.call("PUBLISH", "news", new byte[MEGABYTE / 4]);
        }
    }

    private static void untilClosed(Runnable sending) {
        try {
            sending.run();
        } catch (UncheckedIOException closed) {
            // The node need not wait for the rest.
        }
    }
}
