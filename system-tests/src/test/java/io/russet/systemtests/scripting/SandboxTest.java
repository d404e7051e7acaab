package io.russet.systemtests.scripting;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripts that run away, on a node with little memory. */
@Timeout(120)
class SandboxTest {
    private static final String LOOP = "while true do end";

    @RegisterExtension
    final OwnServers servers = new OwnServers();

    @TempDir
    Path directory;

    @Test
    void whatRunsAwayEndsInAnErrorAndTheNodeLives() {
        ServerProcess node = servers.start(Servers.node().withEnvironment("RUSSET_MEMORY", "256m"));
        RespClient client = servers.connect(node);
        client.call("SETRANGE", "big", 5_000_000, "x");
        String table = """
                local function f() return 1 + f() end return f() => stack overflow
                local function f() return tostring(setmetatable({}, {__tostring = f})) end return f() => C stack overflow
                local function f() return coroutine.wrap(f)() end return f() => C stack overflow
                local function f() return ('x'):gsub('.', f) end return f() => C stack overflow
                return cjson.decode(('['):rep(100000)) => too many nested
                cjson.encode_max_depth(1e9) local t = {} t[1] = t return cjson.encode(t) => excessive nesting
                local t = {} for i = 1, 100 do t = {t, t} end return cjson.encode(t) => not enough memory
                return cmsgpack.unpack(('\\145'):rep(100000)) => nested too deeply
                return cjson.decode('[' .. ('[],'):rep(1e6) .. '1]') => not enough memory
                return assert(loadstring('return ' .. ('x+'):rep(5000) .. '1')) => too many syntax levels
                return assert(loadstring(('x=1 '):rep(1e6))) => too large
                return ('a'):rep(5000):find(('a?'):rep(5000)) => too complex
                return ('x'):rep(2^31 - 1) => not enough memory
                local s = 'x' while true do s = s .. s end => not enough memory
                local t = {} for i = 1, 1e9 do t[i] = i end => not enough memory
                local t while true do t = {t} end => not enough memory
                local f while true do local g = f f = function() return g end end => not enough memory
                local t = {} for i = 1, 1e9 do t[i] = coroutine.wrap(function() coroutine.yield() end) t[i]() end => not enough memory
                local t = {} for i = 1, 1e9 do t[i] = redis.call('get', 'big') end => not enough memory
                return redis.call('mget', 'big', 'big', 'big', 'big') => does not fit
                return assert(loadstring('\\27Lua')) => unexpected symbol
                return io => nonexistent global
                getmetatable('').__index = nil => readonly table
                """;

        for (String row : table.lines().toList()) {
            String[] halves = row.split(" => ");
            assertThat(client.call("EVAL", halves[0], 0).toString())
                    .as(halves[0])
                    .contains(halves[1]);
        }

        assertReply(
                client.call(
                        "EVAL",
                        "for i = 1, 200 do local garbage = ('x'):rep(1e6) end return redis.call('strlen', 'big')",
                        0),
                "5000001");
        assertThat(node.log()).doesNotContain("Internal error");
    }

    @ParameterizedTest(name = "{0}, io-threads {1}")
    @CsvSource({"auto, 1", "auto, 2", "epoll, 1", "nio, 1"})
    void othersGetBusyAndCanKillTheScriptWhereverItIs(String transport, int threads) {
        ServerProcess node = servers.start(slow().with("io-transport", transport)
                .with("io-threads", threads)
                .with("maxclients", 20));
        RespClient author = servers.connect(node);
        for (String script : List.of(
                LOOP,
                "while true do pcall(function() " + LOOP + " end) end",
                "while true do coroutine.resume(coroutine.create(function() " + LOOP + " end)) end",
                "local function f() return f() end f()",
                "return ('a'):rep(200):find(('a*'):rep(30) .. 'b')",
                "while true do redis.call('get', 'k') end")) {
            author.send("PING").send("EVAL", script, 0).send("ECHO", "after").flush();
            awaitBusy(node);
            for (int i = 0; i < 30; i++) {
                awaitBusy(node);
            }

            assertReply(callOnce(node, "SCRIPT", "KILL"), "+OK");

            assertReply(author.read(), "+PONG");
            assertThat(author.read().text()).contains("Script killed by user");
            assertReply(author.read(), "`after`");
        }
        assertThat(callOnce(node, "SCRIPT", "KILL").text()).startsWith("NOTBUSY");
        assertThat(node.log()).doesNotContain("Internal error");
    }

    @ParameterizedTest(name = "{0} writes")
    @ValueSource(ints = {1, 3, 50_000})
    void aScriptThatHasWrittenEndsOnlyWithTheNodeAndLeavesNoTrace(int writes) {
        ServerProcess node =
                servers.start(slow().in(directory).with("appendonly", "yes").with("appendfsync", "always"));
        RespClient author = servers.connect(node);
        author.call("SET", "k", "before");
        author.send("EVAL", "for i = 1, ARGV[1] do redis.call('set', 'k', i) end " + LOOP, 0, writes)
                .flush();
        awaitBusy(node);
        assertThat(callOnce(node, "SCRIPT", "KILL").text()).startsWith("UNKILLABLE");
        assertThat(callOnce(node, "SHUTDOWN").text()).startsWith("BUSY");

        servers.connect(node).send("SHUTDOWN", "NOSAVE").flush();

        assertThat(node.awaitExit()).isZero();
        assertReply(callOnce(servers.restart(node), "GET", "k"), "`before`");
    }

    @Test
    void theLargestEffectsThatAScriptMayHaveAreReadBackByAReplicaAndAfterACrash() {
        ServerCommand small =
                Servers.node().withEnvironment("RUSSET_MEMORY", "256m").with("repl-diskless-sync-delay", 0);
        ServerProcess node =
                servers.start(small.in(directory).with("appendonly", "yes").with("appendfsync", "always"));
        RespClient replica = servers.connect(servers.start(small));
        replica.call("REPLICAOF", "127.0.0.1", node.port());
        RespClient author = servers.connect(node);
        author.call("SET", "n", 0);
        assertReply(author.call("WAIT", 1, 20_000), "1");

        assertThat(author.call("EVAL", "while true do redis.call('incr', 'n') end", 0)
                        .text())
                .contains("effects travel as one transaction");

        Resp count = author.call("GET", "n");
        assertReply(author.call("WAIT", 1, 20_000), "1");
        assertThat(replica.call("GET", "n")).isEqualTo(count);
        assertThat(node.info("stats").number("sync_full")).isOne();
        assertThat(callOnce(servers.restart(node), "GET", "n")).isEqualTo(count);
    }

    @Test
    void sigtermEndsAScriptThatHasNotWritten() {
        ServerProcess node = servers.start(slow());
        servers.connect(node).send("EVAL", LOOP, 0).flush();
        awaitBusy(node);

        assertThat(node.terminate()).isZero();
    }

    private static ServerCommand slow() {
        return Servers.node().with("busy-reply-threshold", 20);
    }

    private static void awaitBusy(ServerProcess node) {
        await().pollDelay(Duration.ZERO)
                .atMost(Duration.ofSeconds(30))
                .until(() -> callOnce(node, "PING").text().startsWith("BUSY"));
    }

    private static Resp callOnce(ServerProcess node, Object... words) {
        try (RespClient client = node.connect()) {
            return client.call(words);
        }
    }
}
