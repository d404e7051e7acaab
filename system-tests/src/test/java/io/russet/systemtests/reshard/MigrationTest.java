package io.russet.systemtests.reshard;

import static io.russet.systemtests.reshard.Nodes.awaitKeys;
import static io.russet.systemtests.reshard.Nodes.awaitState;
import static io.russet.systemtests.reshard.Nodes.call;
import static io.russet.systemtests.reshard.Nodes.idOf;
import static io.russet.systemtests.reshard.Nodes.keysOn;
import static io.russet.systemtests.reshard.Nodes.migrate;
import static io.russet.systemtests.reshard.Nodes.migration;
import static io.russet.systemtests.reshard.Nodes.ports;
import static io.russet.systemtests.reshard.Nodes.slowDown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.testkit.Member;
import io.russet.testkit.RussetCluster;
import io.russet.testkit.RussetExtension;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Atomic slot migration, as clients and operators see it. The tag {@code b} is in slot 3300. */
class MigrationTest {
    @RegisterExtension
    private final RussetExtension<RussetCluster> russet = RussetExtension.of(() -> RussetCluster.builder()
            .shards(2)
            .nodeDirectives("enable-debug-command yes")
            .start());

    private RussetCluster cluster;
    private Member source;
    private Member target;

    @BeforeEach
    void findShards() {
        cluster = russet.get();
        source = cluster.primaryOf("b");
        target = cluster.primaryOf("a");
    }

    @Test
    void clientsGetNoErrorButMoved() {
        try (Auditor auditor = new Auditor(false, ports(cluster.nodes()))) {
            for (int round = 0; round < 3; round++) {
                move(source, target);
                move(target, source);
                auditor.awaitWrites();
            }

            awaitKeys(cluster.nodes(), auditor.verify(), 2);
            for (Member node : List.of(source, target)) {
                assertThat(call(node, "INFO", "errorstats").text().lines().skip(1))
                        .allMatch(line -> line.startsWith("errorstat_MOVED"));
            }
        }
    }

    @Test
    void everyKindOfValueArrivesAsItIsWithTheChangesMadeMeanwhile() {
        String fill = """
                for i = 1, ARGV[1] do
                  redis.call('HSET', KEYS[1] .. 'h', i, i)
                  redis.call('SADD', KEYS[1] .. 's', 'm' .. i)
                  redis.call('ZADD', KEYS[1] .. 'z', i / 7, i)
                  redis.call('RPUSH', KEYS[1] .. 'l', string.rep(i, 10))
                  redis.call('XADD', KEYS[1] .. 'x', '*', 'f', string.rep(i, 10))
                  redis.call('APPEND', KEYS[1] .. 't', string.rep(i, 10))
                end
                redis.call('HPEXPIREAT', KEYS[1] .. 'h', 4000000000000, 'FIELDS', 1, '2')
                redis.call('PEXPIREAT', KEYS[1] .. 'z', 4000000000001)
                redis.call('XGROUP', 'CREATE', KEYS[1] .. 'x', 'g' .. ARGV[1], 0)
                redis.call('XREADGROUP', 'GROUP', 'g' .. ARGV[1], 'c', 'COUNT', 2, 'STREAMS', KEYS[1] .. 'x', '>')
                redis.call('SPOP', KEYS[1] .. 's')
                redis.call('PFADD', KEYS[1] .. 'p', ARGV[1])
                return redis.call('PFCOUNT', KEYS[1] .. 'p')""";
        assertThat(call(source, "EVAL", fill, 1, "{b}small", 3).isError()).isFalse();
        assertThat(call(source, "EVAL", fill, 1, "{b}large", 20_000).isError()).isFalse();
        holdSnapshot();
        List.of("{b}small", "{b}large", "{b}new").forEach(prefix -> call(source, "EVAL", fill, 1, prefix, 5));
        call(source, "RENAME", "{b}larges", "{b}renamed");
        List<Resp> before = describe(source);

        finish();

        assertThat(describe(target)).isEqualTo(before).noneMatch(Resp::isError);
    }

    @Test
    void aKeyDoesNotExpireOnTheTargetWhileTheSourceCanStillKeepIt() {
        call(source, "SET", "{b}kept", "v", "EX", 100);
        call(source, "SET", "{b}gone", "v", "EX", 100);
        holdSnapshot();
        await().until(() -> call(target, "CLUSTER", "COUNTKEYSINSLOT", 3300).number() > 2);
        call(source, "PERSIST", "{b}kept");
        cluster.clock().advance(Duration.ofSeconds(200));

        assertThat(call(target, "KEYS", "*").items()).isEmpty();
        assertThat(call(target, "DBSIZE").number()).isZero();
        assertThat(call(target, "RANDOMKEY").isNull()).isTrue();
        assertThat(call(target, "GET", "{b}kept").text()).startsWith("MOVED");
        await().until(() -> call(source, "INFO", "stats").text().contains("expired_keys:1"));
        finish();

        assertThat(call(target, "MGET", "{b}kept", "{b}gone")).hasToString("[\"v\", nil]");
    }

    @Test
    void theSwitchWaitsForTheTargetsReplica() {
        Member replica = cluster.nodes().stream()
                .filter(node -> call(target, "CLUSTER", "REPLICAS", idOf(target))
                        .toString()
                        .contains(idOf(node) + " 127"))
                .findFirst()
                .orElseThrow();
        call(source, "SET", "b", "v");
        call(replica, "CLIENT", "PAUSE", 20_000, "WRITE");
        migrate(source, target, 3300, 3300);

        awaitState(source, "catching-up");
        await().during(Duration.ofMillis(300))
                .until(() -> migration(source, "state").equals("catching-up"));
        assertThat(call(source, "SET", "b", "later")).hasToString("+OK");
        call(replica, "CLIENT", "UNPAUSE");
        awaitState(source, "success");

        assertThat(call(replica, "CLUSTER", "GETKEYSINSLOT", 3300, 9).items()).contains(Resp.Bulk.of("b"));
    }

    @Test
    void aBlockedClientIsSentToTheTarget() {
        try (RespClient waiter = RespClient.connect(source.port())) {
            waiter.send("BLPOP", "b", 0).flush();
            await().until(() -> call(source, "INFO", "clients").text().contains("blocked_clients:1"));

            move(source, target);

            assertThat(waiter.read()).hasToString("-MOVED 3300 " + target.address());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "source, CLUSTER CANCELSLOTMIGRATIONS, cancelled, it was cancelled",
        "source, FLUSHALL, failed, flushed",
        "target, FLUSHALL, failed, flushed",
        "target, CONFIG SET maxmemory 1, failed, maxmemory",
        "target, CONFIG SET maxmemory 1 maxmemory-policy allkeys-lru, failed, memory",
        "source, CONFIG SET cluster-slot-migration-buffer-limit 1mb, failed, cluster-slot-migration-buffer-limit"
    })
    void aRollbackSaysWhyAndLeavesNothingOnTheTarget(String side, String command, String state, String reason) {
        holdSnapshot();
        call(side.equals("source") ? source : target, (Object[]) command.split(" "));
        call(source, "SET", "b", "x".repeat(2_000_000));
        call(source, "SET", "b", "v");
        call(source, "SET", "{b}more", "x".repeat(100_000));
        slowDown(source, 0);

        awaitState(source, state);

        assertThat(migration(source, "message")).contains(reason);
        assertThat(call(source, "GET", "b").text()).isEqualTo("v");
        awaitKeys(cluster.nodes(), keysOn(source), 2);
    }

    @Test
    void anImportThatGetsNothingEnds() {
        call(target, "CONFIG", "SET", "repl-timeout", 1);
        try (RespClient client = RespClient.connect(target.port())) {
            client.call("CLUSTER", "IMPORTSLOTS", "BEGIN", "n", idOf(source), idOf(target), 3300, 3300);

            awaitState(target, "failed");
        }

        assertThat(migration(target, "message")).contains("repl-timeout");
        awaitKeys(List.of(target), 0, 1);
    }

    @Test
    void keysThatTheTargetHoldsInTheSlotsAreNeitherServedNorDeleted() {
        call(target, "CLUSTER", "SETSLOT", 3300, "IMPORTING", idOf(source));
        try (RespClient client = RespClient.connect(target.port())) {
            client.call("ASKING");
            client.call("SET", "b", "unknown");
        }
        call(target, "CLUSTER", "SETSLOT", 3300, "STABLE");

        migrate(source, target, 3300, 3300);
        awaitState(source, "failed");

        assertThat(migration(source, "message")).contains("holds keys of slot 3300");
        assertThat(keysOn(target)).isEqualTo(1);
    }

    @Test
    void aBadOrderStartsNothing() {
        Map.of(
                        "SLOTSRANGE 0 9 NODE nobody",
                        "I don't know about node",
                        "SLOTSRANGE 0 9 NODE " + idOf(source),
                        "to itself",
                        "SLOTSRANGE 9 0 NODE T",
                        "greater than",
                        "SLOTSRANGE 0 16384 NODE T",
                        "out of range",
                        "SLOTSRANGE 0 9 5 NODE T",
                        "pairs",
                        "SLOTSRANGE 0 9 5 20 NODE T",
                        "overlap",
                        "SLOTSRANGE 0 9 NODE T SLOTSRANGE 9 9 NODE T",
                        "already",
                        "SLOTSRANGE 0 9 NODE T SLOTSRANGE 16000 16001 NODE T",
                        "not served",
                        "SLOTSRANGE 0 9 NODE T extra",
                        "syntax")
                .forEach((words, error) -> assertThat(call(source, (Object[])
                                        ("CLUSTER MIGRATESLOTS " + words.replace(" T", " " + idOf(target))).split(" "))
                                .text())
                        .contains(error));

        assertThat(call(source, "CLUSTER", "GETSLOTMIGRATIONS").items()).isEmpty();
    }

    @Test
    void anImportCanWriteOnlyToItsSlots() {
        try (RespClient client = RespClient.connect(target.port())) {
            assertThat(client.call("CLUSTER", "IMPORTSLOTS", "BEGIN", "n", idOf(source), idOf(target), 3300, 3300))
                    .hasToString("+READY");

            assertThat(client.send("SET", "b", "v").call("SET", "a", "v").text())
                    .startsWith("DECLINED");
        }

        awaitKeys(cluster.nodes(), 0, 1);
    }

    @Test
    void slotLoadWeighsEachSlot() {
        call(source, "CONFIG", "SET", "cluster-slot-stats-enabled", "yes");
        call(source, "SET", "b", "x".repeat(100_000));
        call(source, "GET", "{b}none");

        List<Resp> row =
                call(source, "CLUSTER", "SLOT-LOAD", 0, 16_383).items().get(0).items();

        assertThat(row)
                .extracting(Resp::number)
                .containsExactly(3300L, 1L, call(source, "MEMORY", "USAGE", "b").number(), 2L);
    }

    private static void move(Member from, Member to) {
        migrate(from, to, 2000, 5000);
        awaitState(from, "success");
        awaitState(to, "success");
    }

    /** Slot 3301 has so many keys that those of 3300 are sent, and the snapshot goes on. */
    private void holdSnapshot() {
        String tag = IntStream.range(0, 1_000_000)
                .mapToObj(i -> "{" + i + "}")
                .filter(name -> HashSlot.of(Bytes.utf8(name)) == 3301)
                .findFirst()
                .orElseThrow();
        call(source, "EVAL", "for i = 1, 2000 do redis.call('SET', KEYS[1] .. i, string.rep('x', 10000)) end", 1, tag);
        slowDown(source, 5000);
        migrate(source, target, 3300, 3301);
        awaitState(source, "snapshotting");
    }

    private void finish() {
        slowDown(source, 0);
        awaitState(source, "success");
        awaitState(target, "success");
    }

    private static List<Resp> describe(Member node) {
        List<Resp> facts = new ArrayList<>();
        call(node, "KEYS", "{b}*").items().stream().map(Resp::text).sorted().forEach(key -> {
            facts.add(Resp.Bulk.of(key));
            facts.add(call(node, "DEBUG", "DIGEST-VALUE", key));
            facts.add(call(node, "PEXPIRETIME", key));
            if (key.endsWith("h")) {
                facts.add(call(node, "HPEXPIRETIME", key, "FIELDS", 2, 1, 2));
            } else if (key.endsWith("x")) {
                facts.add(call(node, "XINFO", "GROUPS", key));
                facts.add(call(node, "XPENDING", key, "g5"));
            }
        });
        return facts;
    }
}
