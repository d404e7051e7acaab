package io.russet.systemtests.persistence;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Installed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Redis writes, the node takes over and writes, and Redis takes over again. */
class InteropTest extends FileFixture {
    /** Those of Redis 7.2, which packs small lists and sets. */
    private static final Map<String, String> ENCODINGS = Map.ofEntries(
            Map.entry("127", "int"),
            Map.entry("text:44", "embstr"),
            Map.entry("text:45", "raw"),
            Map.entry("list:10", "listpack"),
            Map.entry("list:20000", "quicklist"),
            Map.entry("set:10", "listpack"),
            Map.entry("set:600", "hashtable"),
            Map.entry("integers:10", "intset"),
            Map.entry("integers:600", "hashtable"),
            Map.entry("hash:10", "listpack"),
            Map.entry("hash:600", "hashtable"),
            Map.entry("hash:long", "hashtable"),
            Map.entry("zset:10", "listpack"),
            Map.entry("zset:600", "skiplist"));

    private ServerProcess server;
    private RespClient client;
    private Map<String, Contents.Value> expected = Map.of();

    @ParameterizedTest(name = "compression and checksum: {0}")
    @ValueSource(strings = {"yes", "no"})
    void rdbFileGoesBothWays(String on) {
        takeOver(redis().with("save", "3600 1").with("rdbcompression", on).with("rdbchecksum", on));
        Assortment.write(client);
        stop();

        takeOver(node().with("list-compress-depth", on.equals("yes") ? 1 : 0)
                .with("save", "3600 1")
                .with("rdbcompression", on)
                .with("rdbchecksum", on));
        assertEncodings(client);
        Assortment.change(client);
        fillFilter();
        stop();

        assertThat(check("redis-check-rdb", directory.resolve("dump.rdb"))).contains("RDB looks OK");
        takeOver(redis().with("sanitize-dump-payload", "yes"));
        assertReply(client.call("SAVE"), "+OK");
        assertFilterComesBack(node());
    }

    @ParameterizedTest(name = "preamble: {0}")
    @ValueSource(strings = {"yes", "no"})
    void appendOnlyFileGoesBothWays(String preamble) {
        takeOver(redis().with("appendonly", "yes").with("aof-use-rdb-preamble", preamble));
        Assortment.write(client);
        rewrite();
        Assortment.change(client);
        stop();

        takeOver(node().with("appendonly", "yes")
                .with("aof-use-rdb-preamble", preamble)
                .with("aof-timestamp-enabled", "yes"));
        rewrite();
        Assortment.change(client);
        fillFilter();
        stop();

        assertThat(check("redis-check-aof", directory.resolve("appendonlydir/appendonly.aof.manifest")))
                .contains("All AOF files and manifest are valid");
        takeOver(redis().with("appendonly", "yes").with("sanitize-dump-payload", "yes"));
        rewrite();
        assertFilterComesBack(node().with("appendonly", "yes"));
    }

    @Test
    void singleFileOfOlderRedisIsAdoptedAndAddedTo() throws IOException {
        takeOver(redis().with("appendonly", "yes").with("appenddirname", "parts"));
        Assortment.write(client);
        rewrite();
        Assortment.change(client);
        stop();
        Path single =
                Files.copy(directory.resolve("parts/appendonly.aof.2.base.rdb"), directory.resolve("appendonly.aof"));
        Files.write(
                single,
                Files.readAllBytes(directory.resolve("parts/appendonly.aof.2.incr.aof")),
                StandardOpenOption.APPEND);

        takeOver(node().with("appendonly", "yes"));
        Assortment.change(client);
        stop();

        assertThat(single).doesNotExist();
        takeOver(redis().with("appendonly", "yes"));
    }

    @Test
    void dumpsGoBothWays() {
        takeOver(redis().with("sanitize-dump-payload", "yes"));
        Assortment.write(client);
        expected = Contents.of(client);
        RespClient node = servers.connect(servers.start(node()));

        copy(client, node);
        assertThat(Contents.differences(Contents.of(node), expected)).isEmpty();
        assertEncodings(node);

        client.call("FLUSHALL");
        copy(node, client);
        assertThat(Contents.differences(Contents.of(client), expected)).isEmpty();
    }

    private static void copy(RespClient from, RespClient to) {
        for (int database = Contents.DATABASES - 1; database >= 0; database--) {
            from.call("SELECT", database);
            to.call("SELECT", database);
            for (Resp name : from.call("KEYS", "*").items()) {
                Bytes key = ((Resp.Bulk) name).bytes();
                long deadlineMs = Math.max(0, from.call("PEXPIRETIME", key).number());
                Bytes payload = ((Resp.Bulk) from.call("DUMP", key)).bytes();
                assertReply(to.call("RESTORE", key, deadlineMs, payload, "ABSTTL"), "+OK");
            }
        }
    }

    /** Redis has no such type, and keeps it as a string. */
    private void fillFilter() {
        assertReply(client.call("BF.INSERT", "filter", "CAPACITY", 2, "ERROR", 1e-6, "ITEMS", 1, 2, 3), "[1, 1, 1]");
    }

    private void assertFilterComesBack(ServerCommand node) {
        stop();
        takeOver(node);
        assertReply(client.call("BF.MEXISTS", "filter", 1, 2, 3, 4), "[1, 1, 1, 0]");
    }

    private void takeOver(ServerCommand command) {
        server = servers.start(command);
        client = servers.connect(server);
        assertThat(Contents.differences(Contents.of(client), expected)).isEmpty();
    }

    private void stop() {
        expected = Contents.of(client);
        assertThat(server.terminate()).isZero();
    }

    private void rewrite() {
        assertReply(client.call("BGREWRITEAOF"), "+Background append only file rewriting started");
        eventually(() -> assertThat(Info.read(client, "persistence").fields())
                .containsEntry("aof_rewrite_in_progress", "0")
                .containsEntry("aof_last_bgrewrite_status", "ok"));
    }

    private static void assertEncodings(RespClient node) {
        ENCODINGS.forEach((key, encoding) ->
                assertThat(node.call("OBJECT", "ENCODING", key).text()).as(key).isEqualTo(encoding));
    }

    private static String check(String program, Path file) {
        return ChildProcess.run(
                List.of(Installed.program(program, "redis-tools").toString(), file.toString()), "", PATIENCE);
    }
}
