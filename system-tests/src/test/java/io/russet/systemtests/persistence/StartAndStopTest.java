package io.russet.systemtests.persistence;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Installed;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a real process does with its files as it starts, stops, and runs out of space. */
class StartAndStopTest extends FileFixture {
    private static final int KEYS = 1000;

    @Test
    void corruptFileStopsTheStartWithItsNameAndOffsetAndIsNotOverwritten() throws IOException {
        byte[] bytes = saveWithRedis();
        bytes[bytes.length - 1] ^= 1;
        Path dump = Files.write(directory.resolve("dump.rdb"), bytes);

        assertThat(failedStart(node().with("save", "1 0").with("appendonly", "yes")))
                .contains("dump.rdb at offset " + (bytes.length - 8) + ": the checksum does not match");
        assertThat(dump).hasBinaryContent(bytes);
        assertThat(directory.resolve("appendonlydir/appendonly.aof.manifest")).doesNotExist();
    }

    @Test
    void sigtermDuringTheLoadLeavesTheFileAsItWas() throws IOException {
        byte[] bytes = saveWithRedis();
        ServerProcess node = servers.own(node().with("save", "1 0")
                .with("shutdown-on-sigterm", "save")
                .with("key-load-delay", 1_000_000)
                .listenOn(FreePorts.next()));

        assertThat(node.terminate()).isZero();
        assertThat(directory.resolve("dump.rdb")).hasBinaryContent(bytes);
    }

    @Test
    void duringALongLoadTheNodeIsLiveButNotReadyAndShowsProgress() throws Exception {
        saveWithRedis();
        int port = FreePorts.next();
        int http = port + FreePorts.HTTP_OFFSET;
        ServerProcess node = servers.own(
                node().with("http-port", http).with("key-load-delay", 100_000).listenOn(port));
        RespClient client = servers.connect(node);

        assertReply(client.call("GET", "key1"), "-LOADING Redis is loading the dataset in memory");
        assertThat(get(http, "health/liveness")).startsWith("200 ");
        eventually(() -> assertThat(get(http, "health/readiness"))
                .startsWith("503 ")
                .contains("\"loading\"")
                .containsPattern("\"percent\":[1-9]"));
        assertThat(get(http, "prometheus"))
                .contains("\nrusset_loading 1")
                .containsPattern("\nrusset_loading_progress_ratio 0\\.0*[1-9]");
        assertThat(node.info("persistence").number("loading_loaded_bytes")).isPositive();

        assertReply(client.call("CONFIG", "SET", "key-load-delay", 0), "+OK");
        eventually(() -> assertThat(get(http, "health/readiness")).startsWith("200 "));
        assertThat(client.call("DBSIZE").number()).isEqualTo(KEYS);

        client.call("SET", "k", "v");
        client.call("CONFIG", "SET", "appendonly", "yes");
        eventually(() -> assertThat(get(http, "prometheus"))
                .contains(
                        "\nrusset_loading 0",
                        "\nrusset_rdb_changes_since_last_save 1",
                        "\nrusset_rdb_last_bgsave_failed 0",
                        "\nrusset_aof_enabled 1",
                        "\nrusset_aof_write_failed 0")
                .containsPattern("\nrusset_aof_current_size_bytes [1-9]"));
    }

    @Test
    void stringLargerThanTheHeapLoadsFromRedisFileAndFromItsOwn() {
        int length = 150 << 20;
        ServerProcess redis = servers.start(redis().with("save", "3600 1"));
        servers.connect(redis).call("SETRANGE", "bitmap", length - 3, "end");
        assertThat(redis.terminate()).isZero();

        for (int start = 0; start < 2; start++) {
            ServerProcess node = servers.start(node().with("save", "3600 1").withEnvironment("RUSSET_MEMORY", "512m"));
            RespClient client = servers.connect(node);
            assertReply(client.call("GETRANGE", "bitmap", length - 4, -1), "`\\x00end`");
            assertThat(node.terminate()).isZero();
        }
    }

    @Test
    void twoNodesCannotShareADataFile() {
        ServerProcess first = servers.start(node().with("save", "3600 1").with("appendonly", "yes"));

        assertThat(failedStart(node().with("save", "3600 1"))).contains("dump.rdb is in use by another node");
        assertThat(failedStart(node().with("appendonly", "yes"))).contains("appendonly.aof is in use by another node");
        RespClient second = servers.connect(servers.start(node()));
        assertThat(second.call("SAVE").text()).contains("in use by another node");

        first.kill();
        assertReply(second.call("SAVE"), "+OK");
    }

    @ParameterizedTest(name = "appendonly {0}")
    @ValueSource(strings = {"yes", "no"})
    void nodeThatCannotWriteRefusesWritesOutlivesSigtermAndRecovers(String logs) {
        ServerProcess node = servers.start(
                node().with("save", "3600 1").with("rdbcompression", "no").with("appendonly", logs));
        RespClient client = servers.connect(node);
        limitFiles(node, "100000");
        assertReply(client.call("SET", "large", new byte[200_000]), "+OK");

        node.handle().destroy();

        eventually(() -> assertThat(node.log()).contains("It keeps running"));
        assertThat(client.call("SET", "k", "refused").text())
                .startsWith("MISCONF")
                .contains("File too large");
        limitFiles(node, "unlimited");
        eventually(() -> assertReply(client.call("SET", "k", "v"), "+OK"));
        assertThat(node.terminate()).isZero();

        RespClient restarted = servers.connect(servers.restart(node));
        assertReply(restarted.call("STRLEN", "large"), "200000");
        assertReply(restarted.call("GET", "k"), "`v`");
    }

    private static void limitFiles(ServerProcess node, String bytes) {
        String prlimit = Installed.program("prlimit", "util-linux").toString();
        ChildProcess.run(List.of(prlimit, "--pid=" + node.handle().pid(), "--fsize=" + bytes + ":"), "", PATIENCE);
    }

    private byte[] saveWithRedis() throws IOException {
        try (ServerProcess redis = redis().start();
                RespClient client = redis.connect()) {
            assertReply(client.call("DEBUG", "POPULATE", KEYS), "+OK");
            assertReply(client.call("SAVE"), "+OK");
        }
        return Files.readAllBytes(directory.resolve("dump.rdb"));
    }

    /** The status and the body. */
    private static String get(int port, String route) throws IOException, InterruptedException {
        HttpResponse<String> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/actuator/" + route))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        return response.statusCode() + " " + response.body();
    }
}
