package io.russet.systemtests.blocking;

import static io.russet.systemtests.support.Replies.assertClosed;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.support.NodeFixture;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockingTest extends NodeFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            BLPOP other k 0                | RPUSH k a b      | [`k`, `a`]
            BRPOP other k 0                | RPUSH k a b      | [`k`, `b`]
            BLMOVE k to RIGHT LEFT 0       | RPUSH k a b      | `b`
            BRPOPLPUSH k k 0               | RPUSH k a b      | `b`
            BLMPOP 0 2 other k LEFT COUNT 5 | RPUSH k a b     | [`k`, [`a`, `b`]]
            BZPOPMIN other k 0             | ZADD k 1 a 2 b   | [`k`, `a`, `1`]
            BZPOPMAX other k 0             | ZADD k 1 a 2 b   | [`k`, `b`, `2`]
            BZMPOP 0 1 k MAX COUNT 5       | ZADD k 1 a 2 b   | [`k`, [[`b`, `2`], [`a`, `1`]]]
            BLPOP k 0                      | RENAME list k    | [`k`, `2`]
            BLPOP k 0                      | COPY list k      | [`k`, `2`]
            BLPOP k 0                      | SORT list STORE k | [`k`, `1`]
            BZPOPMIN k 0                   | ZUNIONSTORE k 1 zset | [`k`, `m`, `7`]
            """)
    void waiterIsServedByWhateverFillsItsKey(String waiting, String filling, String reply) {
        call("RPUSH list 2 1");
        call("ZADD zset 7 m");
        RespClient waiter = block(waiting);

        call(filling);

        assertReply(waiter.read(), reply);
    }

    @Test
    void waitersAreServedInTheOrderTheyCame() {
        RespClient first = block("BLPOP k 0");
        RespClient second = block("BRPOP other k 0");
        RespClient third = block("BLPOP k k 0");

        assertReply(admin.call("RPUSH", "k", "a", "b"), "2");
        assertReply(first.read(), "[`k`, `a`]");
        assertReply(second.read(), "[`k`, `b`]");
        assertThat(blockedClients()).isOne();

        call("RPUSH k c d");
        assertReply(third.read(), "[`k`, `c`]");
        assertReply(admin.call("LRANGE", "k", 0, -1), "[`d`]");
    }

    @Test
    void waiterIsServedBeforeThePushersNextCommand() {
        RespClient waiter = block("BLPOP k 0");

        admin.send("RPUSH", "k", "a").send("LPOP", "k").flush();

        assertReply(admin.read(), "1");
        assertReply(admin.read(), "nil");
        assertReply(waiter.read(), "[`k`, `a`]");
    }

    @Test
    void waiterSeesOnlyTheOutcomeOfATransaction() {
        RespClient waiter = block("BLPOP k 0");

        call("MULTI", "RPUSH k gone", "DEL k", "EXEC");
        assertThat(blockedClients()).isOne();

        call("MULTI", "LPUSH k a", "LPUSH k b", "EXEC");
        assertReply(waiter.read(), "[`k`, `b`]");
    }

    @Test
    void nothingBlocksInsideATransaction() {
        call("MULTI", "BLPOP k 0", "BLMOVE k to LEFT LEFT 0", "BZPOPMIN k 0", "BLMPOP 0 1 k LEFT");

        assertReply(admin.call("EXEC"), "[nil-array, nil, nil-array, nil-array]");
    }

    @Test
    void valueOfAnotherTypeLeavesTheWaiterWaiting() {
        RespClient waiter = block("BLPOP k 0");

        call("ZADD k 1 a", "DEL k", "SET k v", "FLUSHALL");
        assertThat(blockedClients()).isOne();

        call("RPUSH k a");
        assertReply(waiter.read(), "[`k`, `a`]");
    }

    @Test
    void movedElementWakesTheNextWaiterAndBreaksAWatch() {
        RespClient mover = block("BLMOVE from to LEFT LEFT 0");
        RespClient popper = block("BLPOP to 0");
        RespClient watcher = connect();
        watcher.call("WATCH", "to");

        call("RPUSH from a");

        assertReply(mover.read(), "`a`");
        assertReply(popper.read(), "[`to`, `a`]");
        assertReply(admin.call("DBSIZE"), "0");
        watcher.call("MULTI");
        assertReply(watcher.call("EXEC"), "nil-array");
    }

    @Test
    void moveToAKeyOfAnotherTypeFailsAndKeepsTheElement() {
        RespClient mover = block("BLMOVE from to LEFT LEFT 0");

        call("SET to text", "RPUSH from a");

        assertThat(mover.read().text()).startsWith("WRONGTYPE");
        assertReply(admin.call("LRANGE", "from", 0, -1), "[`a`]");
    }

    @Test
    void timeoutAnswersNullNoSoonerThanAskedAndEndsTheWait() {
        RespClient patient = block("BLPOP k 1000");
        RespClient hasty = connect();
        long startNanos = System.nanoTime();

        assertReply(hasty.call("BLPOP", "k", "0.2"), "nil-array");

        assertThat(Duration.ofNanos(System.nanoTime() - startNanos)).isGreaterThan(Duration.ofMillis(190));
        call("RPUSH k a b");
        assertReply(patient.read(), "[`k`, `a`]");
        assertReply(hasty.call("LLEN", "k"), "1");
    }

    @Test
    void timeoutBelowAMillisecondIsNotForEver() {
        assertReply(admin.call("BLPOP", "k", "0.0001"), "nil-array");
    }

    @Test
    void clientUnblockEndsAWaitAsATimeoutOrAnError() {
        RespClient waiter = connect();
        long id = waiter.call("CLIENT", "ID").number();
        assertReply(admin.call("CLIENT", "UNBLOCK", id), "0");

        block(waiter, "BLPOP k 0");
        assertReply(admin.call("CLIENT", "UNBLOCK", id), "1");
        assertReply(waiter.read(), "nil-array");

        block(waiter, "BZPOPMIN k 0");
        assertReply(admin.call("CLIENT", "UNBLOCK", id, "ERROR"), "1");
        assertReply(waiter.read(), "-UNBLOCKED client unblocked via CLIENT UNBLOCK");
    }

    @Test
    void waiterThatHungUpOrWasKilledTakesNothing() {
        RespClient killed = connect();
        long id = killed.call("CLIENT", "ID").number();
        block(killed, "BLPOP k 0");
        block("BLPOP k 0").close();
        assertReply(admin.call("CLIENT", "KILL", "ID", id), "1");
        assertClosed(killed);
        awaitClients("blocked_clients", 0);

        call("RPUSH k a");

        assertReply(admin.call("LLEN", "k"), "1");
    }

    @Test
    void waiterStaysWithItsDatabaseNumberThroughSwapdbAndMove() {
        RespClient first = block("BLPOP k 0");
        RespClient second = block("BLPOP k 0");
        call("SELECT 1", "RPUSH k swapped");
        assertThat(blockedClients()).isEqualTo(2);

        call("SWAPDB 0 1");
        assertReply(first.read(), "[`k`, `swapped`]");

        call("RPUSH k moved", "MOVE k 0");
        assertReply(second.read(), "[`k`, `moved`]");
    }

    @Test
    void commandsPipelinedBehindAWaitRunAfterItInOrder() {
        RespClient waiter = connect();
        waiter.send("PING").send("BLPOP", "k", 0).send("SET", "after", "1").send("BLPOP", "k", 0);
        assertReply(waiter.flush().read(), "+PONG");
        awaitClients("blocked_clients", 1);
        waiter.send("ECHO", "sent while blocked").flush();
        assertReply(admin.call("EXISTS", "after"), "0");

        call("RPUSH k a");
        assertReply(waiter.read(), "[`k`, `a`]");
        assertReply(waiter.read(), "+OK");

        call("RPUSH k b");
        assertReply(waiter.read(), "[`k`, `b`]");
        assertReply(waiter.read(), "`sent while blocked`");
    }

    @Test
    void commandsPipelinedBehindAWaitRunAfterItTimesOut() {
        admin.send("BLPOP", "k", "0.01").send("ECHO", "next").flush();

        assertReply(admin.read(), "nil-array");
        assertReply(admin.read(), "`next`");
    }

    private RespClient block(String command) {
        return block(connect(), command);
    }

    private RespClient block(RespClient client, String command) {
        long before = blockedClients();
        client.send((Object[]) command.split(" ")).flush();
        awaitClients("blocked_clients", before + 1);
        return client;
    }

    private long blockedClients() {
        return Info.read(admin, "clients").number("blocked_clients");
    }

    private void call(String... commands) {
        for (String command : commands) {
            assertThat(admin.call((Object[]) command.split(" "))).matches(reply -> !reply.isError(), command);
        }
    }
}
