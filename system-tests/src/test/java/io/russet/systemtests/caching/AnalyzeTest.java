package io.russet.systemtests.caching;

import static io.russet.systemtests.support.Replies.assertReply;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@code russet analyze}, on files that Redis wrote. */
class AnalyzeTest {
    @RegisterExtension
    final OwnServers servers = new OwnServers();

    @TempDir
    Path directory;

    @Test
    void sumsUpByTypePrefixAndTimeToLive() {
        RespClient redis = redis();
        Stream.of(
                        "SET user:1:name ada EX 30",
                        "SET user:2:name bo EX 7200",
                        "HSET user:1:cart a 1 b 2",
                        "SADD tag/ints 1 2 3",
                        "SADD tag/words a b",
                        "ZADD scores 1 a 2 b 3 c 4 d",
                        "XADD events 1-1 f v",
                        "XADD events 1-2 f v",
                        "XADD events 1-3 f v",
                        "XDEL events 1-2",
                        "EXPIRE events 200000",
                        "SELECT 5",
                        "RPUSH queue a b c d e f")
                .forEach(command -> redis.call((Object[]) command.split(" ")));
        assertReply(redis.call("SAVE"), "+OK");
        // The type, the name with its length, and the value.
        long queueBytes = 1 + 6 + serializedLength(redis, "queue");
        redis.call("SELECT", 0);
        long streamBytes = 1 + 7 + serializedLength(redis, "events");

        String csv = analyze(0, "--csv", "--separators", ":/", "--depth", "2");

        assertThat(csv).startsWith("section,name,db,keys,bytes,elements\r\n");
        assertThat(csv.lines())
                .contains(
                        "type,stream,,1," + streamBytes + ",2",
                        "type,string,,2,33,2",
                        "longest key,queue,5,1," + queueBytes + ",6");
        assertThat(csv.lines().map(line -> line.replaceFirst(",\\d+(,\\d+)$", "$1")))
                .contains(
                        "type,hash,,1,2",
                        "type,set,,2,5",
                        "type,zset,,1,4",
                        "type,list,,1,6",
                        "prefix,user:1:,,2,3",
                        "prefix,user:2:,,1,1",
                        "prefix,tag/,,2,5",
                        "prefix,(none),,3,12",
                        "ttl,under 1 minute,,1,1",
                        "ttl,under 1 day,,1,1",
                        "ttl,under 30 days,,1,2",
                        "ttl,none,,5,17");
        assertThat(analyze(0, "--progress"))
                .contains("] 100%\n")
                .containsPattern("\nstring +2 +33 +2\n")
                .containsPattern("\nuser: +3 +\\d+ +4\n");
    }

    @Test
    void keyNamesStayText() {
        RespClient redis = redis();
        Stream.of(
                        "a,b",
                        "say \"hi\"",
                        "two\nlines",
                        "=1+1",
                        "@sum",
                        " -2",
                        "\u001b[2J",
                        "naïve ☃",
                        "",
                        "x".repeat(300),
                        new byte[] {(byte) 0xff})
                .forEach(name -> redis.call("SET", name, "v"));
        redis.call("SAVE");

        Stream<String> cells = analyze(0, "--csv")
                .lines()
                .filter(line -> line.startsWith("largest key,"))
                .map(line -> line.replaceFirst("largest key,(.*),0,1,\\d+,1", "$1"));

        assertThat(cells)
                .containsExactlyInAnyOrder(
                        "\"a,b\"",
                        "\"say \"\"hi\"\"\"",
                        "\"\"\"two\\nlines\"\"\"",
                        "'=1+1",
                        "'@sum",
                        "' -2",
                        "\"\"\"\\x1b[2J\"\"\"",
                        "naïve ☃",
                        "\"\"\"\"\"\"",
                        "x".repeat(200) + "...",
                        "\"\"\"\\xff\"\"\"");
        assertThat(analyze(0))
                .contains("\n\"two\\nlines\" ", "\n=1+1 ", "\nnaïve ☃ ")
                .doesNotContain("\u001b");
    }

    @Test
    void aSmallHeapIsEnoughForAnyNumberOfPrefixesAndEveryKeyIsCounted() throws IOException {
        try (Writer out = Files.newBufferedWriter(directory.resolve("dump.rdb"), ISO_8859_1)) {
            // Version 4 has no checksum. A string is type 0, then name and value, each after its length.
            out.write("REDIS0004");
            for (int i = 0; i < 500_000; i++) {
                String name = i % 100 == 0 ? "big:" + (1_000_000 + i) : (1_000_000_000 + i) + ":";
                out.write("\0" + (char) name.length() + name + "\1v");
            }
            out.write(0xff);
        }

        String csv = analyze(
                Servers.node().withEnvironment("RUSSET_JAVA_OPTS", "-Xms32m -Xmx32m"), 0, "--csv", "--top", "1");

        assertThat(csv.lines()).contains("prefix,big:,,5000,75000,5000", "prefix,(other),,495000,7425000,495000");
    }

    @Test
    void aDamagedFileOrABadOptionGetsOneLineAndNoReport() throws IOException {
        assertThat(analyze(1)).hasLineCount(1).contains("dump.rdb: No such file");
        assertThat(analyze(1, "--top", "0")).hasLineCount(1).contains("--top");
        assertThat(analyze(1, "--separators", "§")).hasLineCount(1).contains("ASCII");
        RespClient redis = redis();
        redis.call("SET", "key", "value");
        redis.call("SAVE");
        Path dump = directory.resolve("dump.rdb");
        byte[] sound = Files.readAllBytes(dump);

        Files.write(dump, Arrays.copyOf(sound, sound.length - 12));
        assertThat(analyze(1, "--csv")).hasLineCount(1).contains("dump.rdb at offset");

        sound[sound.length - 11] ^= 1;
        Files.write(dump, sound);
        assertThat(analyze(1)).hasLineCount(1).containsIgnoringCase("checksum");
    }

    private RespClient redis() {
        return servers.connect(servers.start(Servers.oracle().in(directory).with("enable-debug-command", "yes")));
    }

    private static long serializedLength(RespClient redis, String key) {
        return Long.parseLong(
                redis.call("DEBUG", "OBJECT", key).text().replaceFirst(".*serializedlength:(\\d+).*", "$1"));
    }

    private String analyze(int status, String... options) {
        return analyze(Servers.node(), status, options);
    }

    private String analyze(ServerCommand node, int status, String... options) {
        List<String> command = new ArrayList<>(List.of(
                node.program().get(0), "analyze", directory.resolve("dump.rdb").toString()));
        command.addAll(List.of(options));
        try (ChildProcess child = ChildProcess.start(command, node.environment(), "")) {
            assertThat(child.exitStatus(Duration.ofSeconds(60)))
                    .as(child::output)
                    .isEqualTo(status);
            return child.output();
        }
    }
}
