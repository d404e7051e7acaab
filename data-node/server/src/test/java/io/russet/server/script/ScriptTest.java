package io.russet.server.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import io.russet.server.rdb.Payload;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptTest {
    private static final String LIBRARY =
            "#!lua name=lib\nlocal n = 0 redis.register_function('count', function() n = n + 1 return n end)";

    private final TestNode node = new TestNode(1, "--busy-reply-threshold", "10");
    private final TestClient client = node.connect();
    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private final ByteArrayOutputStream replicas = new ByteArrayOutputStream();

    @TempDir
    Path directory;

    @Test
    void effectsTravelAsOneTransactionEvenIfTheScriptFails() {
        listen();

        eval("redis.call('set', 'a', 1) redis.call('get', 'a') redis.call('expire', 'a', 1) error('late')");

        assertThat(words(file)).isEqualTo("SELECT 0 MULTI set a 1 PEXPIREAT a 1700000001000 EXEC");
    }

    @Test
    void aScriptChoosesWhoGetsItsEffectsButNotThoseOfTheNextCommand() {
        listen();

        eval(
                "redis.set_repl(redis.REPL_AOF) redis.call('set', 'a', 1) redis.set_repl(redis.REPL_REPLICA) redis.call('set', 'b', 2)");
        client.call("set c 3");

        assertThat(words(file)).isEqualTo("SELECT 0 set a 1 set c 3");
        assertThat(words(replicas)).isEqualTo("SELECT 0 set b 2 set c 3");
    }

    @Test
    void aScriptMayDoOnlyWhatItsCallerMay() {
        client.call("acl setuser app on nopass ~app:* +eval +get +acl", "auth app x");

        assertThat(eval("return redis.call('get', 'app:undeclared')")).isEqualTo(new Resp.NullBulk());
        assertThat(eval("return redis.call('get', 'other')").text())
                .startsWith("ERR ACL failure in script: No permissions to access a key");
        assertThat(eval("return redis.call('del', 'app:k')").text())
                .contains("no permissions to run the 'del' command");
        assertThat(client.call("acl log 1")).contains("context $3 lua");
    }

    @Test
    void overMaxmemoryOnlyAScriptThatHasWrittenMayGoOnGrowing() {
        client.call("set k v", "config set maxmemory 1");

        assertThat(eval("return redis.call('set', 'a', 1)").text()).startsWith("OOM");
        assertThat(eval("redis.call('del', 'k') return redis.call('set', 'a', 1)")
                        .text())
                .isEqualTo("OK");
    }

    @Test
    void theCacheDropsScriptsOfEvalAndRefusesToLoadPastItsLimit() {
        String padding = " --" + "x".repeat(1 << 20);
        String loaded = client.ask("SCRIPT", "LOAD", "return 'kept'").text();
        for (int i = 0; i < 40; i++) {
            assertThat(eval("return " + i + padding).number()).isEqualTo(i);
        }

        assertThat(Long.parseLong(client.info("used_memory_scripts_eval"))).isLessThan(16 << 20);
        assertThat(client.info("evicted_scripts")).isEqualTo("25");
        assertThat(IntStream.range(0, 20)
                        .mapToObj(i -> client.ask("SCRIPT", "LOAD", "return " + i + padding)
                                .text())
                        .toList()
                        .get(19))
                .startsWith("OOM");
        assertThat(client.ask("EVALSHA", loaded, 0).text()).isEqualTo("kept");
    }

    @Test
    void madeUpErrorCodesCannotGrowOrBreakInfo() {
        eval(
                "local all = {{err = 'a:b#c d'}, {err = ''}} for i = 1, 500 do all[i + 2] = {err = 'E' .. i .. ' x'} end return all");

        assertThat(client.ask("INFO", "errorstats").text().lines().skip(1))
                .hasSize(128)
                .allMatch(line -> line.matches("errorstat_\\w+:count=\\d+"));
    }

    @Test
    void clientsOfTheSameTurnAreAnsweredWhileTheScriptIsBusy() {
        TestClient before = node.connect();
        TestClient after = node.connect();
        List<String> seen = new ArrayList<>();
        node.whileBusy = () -> {
            seen.addAll(List.of(before.replies(), after.replies()));
            after.deliver("script kill");
        };
        node.nanosPerLook = 100_000;

        before.deliver("ping");
        client.deliver("eval 'while true do end' 0");
        after.deliver("ping");
        node.advanceMs(0);

        assertThat(seen.get(0)).isEqualTo("+PONG");
        assertThat(seen.get(1)).startsWith("-BUSY");
        assertThat(client.replies()).contains("Script killed");
    }

    @Test
    void aLibraryThatHasFilledTheMemoryCanBeReplaced() {
        String leaking =
                "#!lua name=lib\nlocal c = {} redis.register_function('fill', function() while true do c[#c + 1] = ('x'):rep(1e5) end end)";
        client.ask("FUNCTION", "LOAD", leaking);
        assertThat(client.call("fcall fill 0")).contains("not enough memory");
        Resp.Bulk dump = (Resp.Bulk) client.ask("FUNCTION", "DUMP");

        assertThat(client.ask("FUNCTION", "RESTORE", dump.bytes().toArray(), "FLUSH")
                        .text())
                .isEqualTo("OK");
        assertThat(client.call("fcall fill 0")).contains("not enough memory");
        assertThat(client.ask("FUNCTION", "LOAD", "REPLACE", leaking).text()).isEqualTo("lib");
    }

    @Test
    void librariesThatAreRestoredTogetherShareTheLimit() {
        List<Bytes> sources = IntStream.range(0, 3)
                .mapToObj(i -> Bytes.latin1(
                        "#!lua name=l%d\nlocal s = ('x'):rep(25e6) redis.register_function('f%<d', function() return #s end)"
                                .formatted(i)))
                .toList();

        assertThat(client.ask(
                                "FUNCTION",
                                "RESTORE",
                                Payload.dumpLibraries(sources).toArray())
                        .text())
                .contains("not enough memory");
        assertThat(client.call("function list")).isEqualTo("*0");
    }

    @Test
    void aKilledScriptWritesNothing() {
        TestClient killer = node.connect();
        node.whileBusy = () -> killer.deliver("script kill");
        node.nanosPerLook = 10_000_000;

        Resp reply = eval("redis.call('ping') redis.call('set', 'k', 1)");
        node.nanosPerLook = 0;

        assertThat(killer.replies()).isEqualTo("+OK");
        assertThat(reply.text()).contains("Script killed");
        assertThat(client.call("exists k")).isEqualTo(":0");
    }

    @ParameterizedTest(name = "aof-use-rdb-preamble {0}")
    @ValueSource(strings = {"yes", "no"})
    void librariesOutlastARewriteAndARestart(String preamble) {
        String[] options = {"--appendonly", "yes", "--aof-use-rdb-preamble", preamble};
        try (TestNode first = TestNode.in(directory, options)) {
            TestClient writer = first.connect();
            writer.ask("FUNCTION", "LOAD", LIBRARY);
            writer.await("bgrewriteaof");
            writer.awaitInfo("aof_rewrites", 1);
            writer.awaitInfo("aof_rewrite_in_progress", 0);
            writer.ask("FUNCTION", "LOAD", LIBRARY.replace("lib", "later").replace("count", "other"));
            writer.await("waitaof 1 0 0");
        }

        try (TestNode second = TestNode.in(directory, options)) {
            assertThat(second.connect().call("fcall count 0", "fcall count 0", "fcall other 0"))
                    .isEqualTo(":1 :2 :1");
        }
    }

    @Test
    void anOldLogOfWholeScriptsLoads() throws IOException {
        String script = "return redis.call('incr', 'n')";
        String digest = client.ask("SCRIPT", "LOAD", script).text();
        Files.writeString(
                directory.resolve("appendonly.aof"),
                "*3\r\n$4\r\nEVAL\r\n$" + script.length() + "\r\n" + script
                        + "\r\n$1\r\n0\r\n*3\r\n$7\r\nEVALSHA\r\n$40\r\n" + digest + "\r\n$1\r\n0\r\n");

        try (TestNode loaded = TestNode.in(directory, "--appendonly", "yes")) {
            assertThat(loaded.connect().call("get n")).isEqualTo("$1 2");
        }
    }

    private Resp eval(String script) {
        return client.ask("EVAL", script, 0);
    }

    private void listen() {
        node.engine.changes().file().open((bytes, length) -> file.write(bytes, 0, length));
        node.engine.changes().replicas().open((bytes, length) -> replicas.write(bytes, 0, length));
    }

    private String words(ByteArrayOutputStream feed) {
        node.engine.changes().file().flush();
        node.engine.changes().replicas().flush();
        return feed.toString(ISO_8859_1)
                .replaceAll("[*$]\\d+\r\n", "")
                .replace("\r\n", " ")
                .strip();
    }
}
