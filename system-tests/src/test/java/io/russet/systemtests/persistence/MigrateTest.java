package io.russet.systemtests.persistence;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(SharedServers.Extension.class)
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MigrateTest {
    private static final String HOST = "127.0.0.1";

    @RegisterExtension
    final OwnServers servers = new OwnServers();

    private ServerProcess node;
    private ServerProcess redis;
    private RespClient source;
    private RespClient target;

    @BeforeEach
    void connect(SharedServers shared) {
        node = shared.empty(Servers.node().with("io-threads", 1));
        redis = servers.start(Servers.oracle());
        source = servers.connect(node);
        target = servers.connect(redis);
        source.call("MSET", "a", 1, "b", 2);
    }

    @Test
    void everyKindOfValueMovesToRedisAndBack() {
        Assortment.write(source);
        Map<String, Contents.Value> before = Contents.of(source);

        moveAll(source, redis);
        assertThat(target.call("PTTL", "list:10").number()).isPositive();
        moveAll(target, node);

        Map<String, Contents.Value> after = Contents.of(source);
        assertThat(after.keySet()).isEqualTo(before.keySet());
        before.forEach((key, value) -> {
            assertThat(after.get(key).parts().equals(value.parts())).as(key).isTrue();
            assertThat(after.get(key).deadlineMs() - value.deadlineMs()).as(key).isBetween(-1000L, 60_000L);
        });
    }

    @Test
    void onlyTheKeysThatTheTargetTookAreDeleted() {
        target.call("SET", "a", "theirs");
        assertReply(
                migrate("", 0, "KEYS", "a", "missing", "b"),
                "-ERR Target instance replied with error: BUSYKEY Target key name already exists.");
        assertReply(source.call("MGET", "a", "b"), "[`1`, nil]");

        assertReply(migrate("a", 0, "COPY", "REPLACE"), "+OK");
        assertReply(target.call("MGET", "a", "b"), "[`1`, `2`]");
        assertReply(source.call("GET", "a"), "`1`");
    }

    @Test
    void badArgumentsGetRedisReplies() {
        target.call("MSET", "a", 1, "b", 2);
        int closed = FreePorts.next();
        for (String line : List.of(
                "missing 0 100",
                "a x 100",
                "a 0 x",
                "a 0 100 BOGUS",
                "a 0 100 AUTH",
                "a 0 100 AUTH2 user",
                "a 0 100 KEYS b",
                " 0 100 KEYS",
                " 0 100 KEYS missing")) {
            List<Object> words = new ArrayList<>(List.of("MIGRATE", HOST, closed));
            words.addAll(List.of(line.split(" ")));
            assertThat(source.call(words.toArray())).as(line).isEqualTo(target.call(words.toArray()));
        }
        assertThat(source.call("MIGRATE", HOST, closed, "a", 0, 100).text()).startsWith("IOERR");
        assertReply(migrate("a", 16), "-ERR Target instance replied with error: ERR DB index is out of range");
        assertReply(source.call("DBSIZE"), "2");
    }

    @Test
    void signsInWithAPasswordOrAsAUser() {
        target.call("ACL", "SETUSER", "mover", "on", ">keys", "~*", "+@all");
        target.call("CONFIG", "SET", "requirepass", "secret");

        assertThat(migrate("a", 0).text()).contains("NOAUTH");
        assertThat(migrate("a", 0, "AUTH", "wrong").text()).contains("WRONGPASS");
        assertReply(migrate("a", 0, "AUTH", "secret"), "+OK");
        assertReply(migrate("", 0, "AUTH2", "mover", "keys", "KEYS", "b"), "+OK");
        assertReply(target.call("MGET", "a", "b"), "[`1`, `2`]");
    }

    @Test
    void connectionIsKeptAndMadeAnewIfTheTargetClosedIt() {
        long before = redis.info("stats").number("total_connections_received");
        assertReply(migrate("a", 0, "COPY"), "+OK");
        assertReply(migrate("a", 1), "+OK");
        assertThat(redis.info("stats").number("total_connections_received")).isEqualTo(before + 2);

        target.call("CLIENT", "KILL", "TYPE", "normal");
        assertReply(migrate("b", 0), "+OK");
    }

    @Test
    void inATransactionItEndsBeforeTheNextCommand() {
        source.call("MULTI");
        source.call("INCR", "a");
        migrate("a", 0);
        source.call("EXISTS", "a");
        assertReply(source.call("EXEC"), "[2, +OK, 0]");
        assertReply(target.call("GET", "a"), "`2`");
    }

    @Test
    void targetThatDoesNotAnswerTimesOutAndTheKeyStays() {
        target.call("CLIENT", "PAUSE", 60_000, "WRITE");
        source.call("SET", "large", new byte[20 << 20]);

        for (String key : List.of("a", "large")) {
            assertReply(
                    source.call("MIGRATE", HOST, redis.port(), key, 0, 100),
                    "-IOERR error or timeout reading to target instance");
        }
        assertReply(source.call("INCR", "a"), "2");
        assertReply(source.call("DBSIZE"), "3");
    }

    @Test
    void readsGoOnAndWritesWaitUntilTheKeyHasGoneEvenIfTheCallerLeaves() throws IOException {
        try (ServerSocket slow = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
            source.send("MIGRATE", HOST, slow.getLocalPort(), "a", 0, 60_000).flush();
            try (Socket accepted = slow.accept()) {
                source.close();
                RespClient writer = servers.connect(node);
                long id = writer.call("CLIENT", "ID").number();
                writer.send("INCR", "a").flush();
                RespClient reader = servers.connect(node);
                eventually(
                        () -> assertThat(reader.call("CLIENT", "LIST", "ID", id).text())
                                .contains("flags=b"));
                assertReply(reader.call("GET", "a"), "`1`");

                accepted.getOutputStream().write("+OK\r\n+OK\r\n".getBytes(StandardCharsets.US_ASCII));

                assertReply(writer.read(), "1");
            }
        }
    }

    private Resp migrate(String key, int database, Object... options) {
        List<Object> words = new ArrayList<>(List.of("MIGRATE", HOST, redis.port(), key, database, 20_000));
        words.addAll(List.of(options));
        return source.call(words.toArray());
    }

    private static void moveAll(RespClient from, ServerProcess to) {
        List<Object> words = new ArrayList<>(List.of("MIGRATE", HOST, to.port(), "", 0, 20_000, "KEYS"));
        from.call("KEYS", "*").items().forEach(key -> words.add(((Resp.Bulk) key).bytes()));
        assertReply(from.call(words.toArray()), "+OK");
        assertReply(from.call("DBSIZE"), "0");
    }
}
