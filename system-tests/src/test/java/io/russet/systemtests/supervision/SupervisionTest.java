package io.russet.systemtests.supervision;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Real processes, with Redis on the other side. The test itself sends what one of Russet's Sentinels would. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SupervisionTest {
    private static final int DOWN_AFTER_MS = 1000;
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @RegisterExtension
    final OwnServers servers = new OwnServers();

    @TempDir
    Path directory;

    @Test
    void redisAndItsCheckersAcceptMarkedFiles() throws IOException {
        ServerProcess node = servers.start(node().in(directory).with("appendonly", "yes"));
        RespClient client = servers.connect(node);
        vouch(client, 0);
        client.call("SET", "before", "rewrite");
        client.call("BGREWRITEAOF");
        awaitField(node, "aof_rewrite_in_progress", 0);
        client.call("SET", "after", "rewrite");
        long offset = node.info("replication").number("master_repl_offset");
        client.send("SHUTDOWN", "SAVE").flush();
        assertThat(node.awaitExit()).isZero();

        Path log = directory.resolve("appendonlydir");
        assertThat(Files.readString(log.resolve("appendonly.aof.2.incr.aof")))
                .startsWith("#MARK:7:")
                .endsWith("#MARK:7:" + offset + "\r\n");
        assertThat(check("redis-check-aof", log.resolve("appendonly.aof.manifest")))
                .contains("All AOF files and manifest are valid");
        assertThat(check("redis-check-rdb", directory.resolve("dump.rdb")))
                .contains("russet-epoch = '7'", "RDB looks OK");
        for (String appendOnly : List.of("yes", "no")) {
            try (ServerProcess redis =
                    redis().in(directory).with("appendonly", appendOnly).start()) {
                assertReply(servers.connect(redis).call("MGET", "before", "after"), "[\"rewrite\", \"rewrite\"]");
            }
        }
    }

    @Test
    void primaryThatRestartsEmptyDoesNotWipeItsReplicaUnlessItIsVouchedFor() {
        ServerProcess primary = servers.start(redis());
        servers.connect(primary).call("SET", "k", "v");
        ServerProcess node = servers.start(node().with("replicaof", "127.0.0.1 " + primary.port()));
        RespClient client = servers.connect(node);
        awaitField(node, "master_link_status", "up");
        vouchForHistory(client, primary);

        ServerProcess empty = servers.restart(primary);
        eventually(() -> assertThat(node.log()).contains("keeping this node's data"));
        assertReply(client.call("GET", "k"), "\"v\"");

        vouchForHistory(client, empty);
        eventually(() -> assertReply(client.call("DBSIZE"), "0"));
    }

    @Test
    void primaryIsFencedOnlyWhileCutOffFromBothAndHandsOverOnSigterm() throws IOException, InterruptedException {
        ServerProcess node = startWithProbes(node(), FreePorts.next());
        ServerProcess replica = servers.start(redis().with("replicaof", "127.0.0.1 " + node.port()));
        RespClient sentinel = servers.connect(node);
        RespClient client = servers.connect(node);
        awaitField(replica, "master_link_status", "up");
        client.call("SET", "n", 0);
        assertReply(client.call("WAIT", 1, 20_000), "1");
        vouch(sentinel, 1);

        await().during(Duration.ofMillis(2L * DOWN_AFTER_MS))
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(() -> assertReply(client.call("SET", "k", "v"), "+OK"));

        signal(replica, "STOP");
        signal(node, "STOP");
        // The node must stand still for longer than down-after.
        Thread.sleep(DOWN_AFTER_MS + 100);
        client.send("SET", "k", "late").flush();
        signal(node, "CONT");
        assertThat(client.read().toString()).startsWith("-READONLY This node is cut off");
        signal(replica, "CONT");
        awaitField(node, "supervision_fenced", 0);

        long clock = sentinel.call("SUPERVISE", "PRIMARY", "g", 60_000, 7, 1, -1, 1)
                .items()
                .get(0)
                .number();
        sentinel.call("SUPERVISE", "PRIMARY", "g", 60_000, 7, 1, clock, 1);
        node.handle().destroy();
        awaitField(node, "supervision_state", "leaving");
        eventually(() -> assertThat(readiness(node)).isEqualTo(503));
        assertReply(client.call("SET", "k", "last"), "+OK");
        assertReply(sentinel.call("FAILOVER", "TO", "127.0.0.1", replica.port(), "TIMEOUT", 5000), "+OK");
        assertThat(node.awaitExit()).isZero();
        assertThat(replica.info("replication").text("role")).isEqualTo("master");
        assertReply(servers.connect(replica).call("GET", "k"), "\"last\"");
    }

    @Test
    void nodesLearnTheirRolesFromRedisSentinel() throws IOException {
        int primaryPort = FreePorts.next();
        int sentinelPort = FreePorts.next();
        ServerCommand asking =
                node().with("sentinel-addresses", "localhost:" + sentinelPort).with("sentinel-pass", "secret");
        ServerProcess first = startWithProbes(asking, primaryPort);
        assertThat(servers.connect(first).call("SET", "k", "v").toString()).startsWith("-READONLY");
        eventually(() -> assertThat(readiness(first)).isEqualTo(503));

        Path file = Files.writeString(directory.resolve("sentinel.conf"), """
                bind 127.0.0.1
                port %d
                requirepass secret
                sentinel monitor mymaster 127.0.0.1 %d 1
                """.formatted(sentinelPort, primaryPort));
        ServerCommand sentinel = ServerCommand.redis(Installed.program("redis-sentinel", "redis-sentinel"));
        ChildProcess child = sentinel.withConfigFile(file).spawn();
        try (child) {
            ServerProcess second = servers.start(asking);
            awaitField(first, "supervision_state", "none");
            assertReply(servers.connect(first).call("SET", "k", "v"), "+OK");
            awaitField(second, "master_link_status", "up");
            RespClient reader = servers.connect(second);
            eventually(() -> assertReply(reader.call("GET", "k"), "\"v\""));
            eventually(() -> assertThat(readiness(first)).isEqualTo(200));
        }
    }

    private ServerProcess startWithProbes(ServerCommand command, int port) {
        return servers.own(
                command.with("http-port", port + FreePorts.HTTP_OFFSET).startOn(port));
    }

    private static ServerCommand node() {
        return Servers.node().with("repl-diskless-sync-delay", 0);
    }

    private static ServerCommand redis() {
        return Servers.oracle().with("repl-diskless-sync-delay", 0).with("repl-diskless-load", "swapdb");
    }

    private static void vouch(RespClient node, int replicas) {
        Resp receipt = node.call("SUPERVISE", "PRIMARY", "g", DOWN_AFTER_MS, 7, 1, -1, replicas);
        node.call(
                "SUPERVISE",
                "PRIMARY",
                "g",
                DOWN_AFTER_MS,
                7,
                1,
                receipt.items().get(0).number(),
                replicas);
    }

    /** Redis draws a new id when its first replica comes, so this is due only after that. */
    private static void vouchForHistory(RespClient replica, ServerProcess primary) {
        String id = primary.info("replication").text("master_replid");
        Resp receipt = replica.call("SUPERVISE", "REPLICA", "g", DOWN_AFTER_MS, 7, id, "127.0.0.1", primary.port());
        assertThat(receipt.items()).hasSize(2);
    }

    private static void awaitField(ServerProcess server, String field, Object value) {
        eventually(() -> assertThat(server.info("all").fields()).containsEntry(field, value.toString()));
    }

    private static String check(String checker, Path file) {
        return ChildProcess.run(
                List.of(Installed.program(checker, "redis-tools").toString(), file.toString()), "", PATIENCE);
    }

    private static void signal(ServerProcess server, String name) {
        ChildProcess.run(
                List.of("sh", "-c", "kill -" + name + " " + server.handle().pid()), "", PATIENCE);
    }

    private static int readiness(ServerProcess node) {
        URI probe =
                URI.create("http://127.0.0.1:" + (node.port() + FreePorts.HTTP_OFFSET) + "/actuator/health/readiness");
        try {
            return ((HttpURLConnection) probe.toURL().openConnection()).getResponseCode();
        } catch (IOException notListeningYet) {
            return -1;
        }
    }
}
