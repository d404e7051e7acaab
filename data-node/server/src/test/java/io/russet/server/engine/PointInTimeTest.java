package io.russet.server.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.server.disk.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Takes snapshots into real files while commands change everything, and loads them into a second node. */
class PointInTimeTest {
    private static final int KEYS = 1500;
    private static final int MEMBERS = 12_000;

    /** K is any key, B a large one, M a member, N a number and V a value. */
    private static final List<String> CHANGES = List.of("""
            set K V;set K V;set K V px 100000;del K;append K V;hset K M V;rpush K V;sadd K N;zadd K N M;rename K K;
            move K 1;copy K K replace;pexpire B 900000;persist B;hset hash M V;hset hash M V;hdel hash M;sadd set M;
            srem set M;spop set;zadd zset N M;zrem zset M;zpopmin zset 3;lpush list V;rpop list 9;lset list N V;
            linsert list after V V;setrange text N00 V;append text V;hset other M V;hdel other M;xadd stream * f V;
            xadd stream maxlen ~ 11000 * f V;xdel stream N;xack stream g N;xclaim stream g M 0 N;
            xreadgroup group g c count 2 streams stream >;hsetex timed px N fields 1 M V;
            hpexpire timed 2 fields 2 M M;hpersist timed fields 1 M;hdel timed M;hexpire other 900 fields 1 M""".split(";\\s*"));

    private static final List<String> UPHEAVALS = List.of(
            "swapdb 0 1",
            "swapdb 0 1",
            "rename B B",
            "del B",
            "set B V",
            "ltrim list 500 -500",
            "xtrim stream maxlen 5000",
            "xgroup destroy stream g",
            "flushdb async",
            "flushall");

    @TempDir
    Path directory;

    @ParameterizedTest(name = "{0}, preamble {1}, seed {2}")
    @CsvSource({"bgsave, yes, 1", "bgsave, yes, 4", "bgrewriteaof, yes, 6", "bgrewriteaof, no, 8"})
    void theFileHoldsTheDataOfTheMomentOfTheCommand(String command, String preamble, long seed) {
        Random random = new Random(seed);
        String expected;
        try (TestNode node = start("--aof-use-rdb-preamble", preamble, "--rdb-key-save-delay", "500")) {
            TestClient client = node.connect();
            client.call("config set list-compress-depth " + seed % 3);
            fill(client, random);
            expected = fingerprint(client);

            assertThat(client.call(command)).endsWith("started");
            TestClient observer = node.connect();
            int[] changes = {0};
            node.runUntil(
                    () -> {
                        change(client, random, seed % 2 == 0);
                        changes[0]++;
                        return !observer.call("info persistence").contains("_in_progress:1");
                    },
                    1);

            assertThat(changes[0]).isGreaterThan(100);
            assertThat(expected).doesNotStartWith(observer.call("debug digest"));
        }

        try (TestNode loaded = start("--appendonly", command.equals("bgsave") ? "no" : "yes")) {
            assertThat(loaded.failure).isNull();
            assertThat(fingerprint(loaded.connect())).isEqualTo(expected);
        }
    }

    /** The digest covers neither groups nor the times of deadlines. */
    private static String fingerprint(TestClient client) {
        String fields = IntStream.range(0, MEMBERS).mapToObj(i -> " m" + i).collect(Collectors.joining());
        Resp deadlines = client.ask((Object[]) ("hpexpiretime timed fields " + MEMBERS + fields).split(" "));
        assertThat(deadlines.items()).hasSize(MEMBERS);
        return client.call("debug digest") + " " + deadlines.toString().hashCode() + " "
                + client.call("xinfo stream stream full count 0").hashCode();
    }

    private TestNode start(String... directives) {
        List<String> all =
                new ArrayList<>(List.of("--dir", directory.toString(), "--save", "", "--enable-debug-command", "yes"));
        all.addAll(List.of(directives));
        return new TestNode(1, Disk.system(), all);
    }

    private static void fill(TestClient client, Random random) {
        for (int i = 0; i < MEMBERS; i++) {
            client.call(
                    "hset hash m" + i + " " + value(random),
                    "hset other m" + i + " " + value(random),
                    "sadd set m" + i,
                    "xadd stream " + (i + 1) + " f " + value(random),
                    "hsetex timed " + (i % 3 == 0 ? "" : "px " + (900_000 + i)) + " fields 1 m" + i + " "
                            + value(random),
                    "zadd zset " + i / 7.0 + " m" + i,
                    "rpush list " + value(random) + " " + value(random),
                    "append text " + value(random));
        }
        client.call(
                "xgroup create stream g 0", "xgroup create stream late 9000", "xgroup createconsumer stream g idle");
        client.call(
                "xreadgroup group g c count 3000 streams stream >", "xreadgroup group g d count 900 streams stream >");
        for (int i = 0; i < 2 * KEYS; i++) {
            client.call("select " + i % 2, line(CHANGES.get(i % 9), random));
        }
        client.call("select 0", "pexpire zset 900000");
    }

    private static void change(TestClient client, Random random, boolean upheavals) {
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < 25; i++) {
            List<String> choices = upheavals && random.nextInt(1500) == 0 ? UPHEAVALS : CHANGES;
            lines.add(line(choices.get(random.nextInt(choices.size())), random));
        }
        client.send(lines.toArray(String[]::new));
    }

    private static String line(String template, Random random) {
        StringBuilder line = new StringBuilder();
        for (char c : template.toCharArray()) {
            line.append(
                    switch (c) {
                        case 'K' -> "k" + random.nextInt(KEYS);
                        case 'B' ->
                            List.of("hash", "set", "zset", "list", "text", "stream", "timed")
                                    .get(random.nextInt(7));
                        case 'M' -> "m" + random.nextInt(MEMBERS * 5 / 4);
                        case 'N' -> Integer.toString(1 + random.nextInt(MEMBERS));
                        case 'V' -> value(random);
                        default -> String.valueOf(c);
                    });
        }
        return line.toString();
    }

    private static String value(Random random) {
        return random.nextInt(1000) + Long.toString(random.nextLong(), 36).repeat(random.nextInt(20));
    }
}
