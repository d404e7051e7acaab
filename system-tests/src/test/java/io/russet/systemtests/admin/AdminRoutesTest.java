package io.russet.systemtests.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Servers;
import io.russet.testkit.RussetNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

/** A primary that is listed under a name, and a replica that is found through it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdminRoutesTest {
    private static final String FILL = """
            for i = 1, ARGV[1] do
              redis.call('HSET', KEYS[1] .. 'hash', i, i)
              redis.call('SADD', KEYS[1] .. 'set', 'm' .. i)
              redis.call('SADD', KEYS[1] .. 'numbers', -i * i * i)
              redis.call('ZADD', KEYS[1] .. 'zset', i / 7, i)
              redis.call('RPUSH', KEYS[1] .. 'list', string.rep(i, 10))
              redis.call('XADD', KEYS[1] .. 'stream', i, 'f', i)
              redis.call('APPEND', KEYS[1] .. 'string', string.rep(i, 150))
            end
            redis.call('PEXPIREAT', KEYS[1] .. 'zset', 4000000000001)
            redis.call('XGROUP', 'CREATE', KEYS[1] .. 'stream', 'g', 0)
            return #redis.call('XREADGROUP', 'GROUP', 'g', 'c', 'COUNT', 2, 'STREAMS', KEYS[1] .. 'stream', '>')""";

    private RussetNode primary;
    private RussetNode replica;
    private String primaryId;
    private RunningAdmin admin;
    private AdminClient api;

    @BeforeAll
    void start() throws IOException {
        primary = RussetNode.start("enable-debug-command yes", "repl-diskless-sync-delay 0");
        replica = RussetNode.start(
                "enable-debug-command yes", "repl-diskless-sync-delay 0", "replicaof 127.0.0.1 " + primary.port());
        primaryId = "localhost:" + primary.port();
        admin = new RunningAdmin("nodes=" + primaryId);
        api = admin.operator;
    }

    @BeforeEach
    void awaitBoth() {
        await().atMost(AdminClient.PATIENCE)
                .untilAsserted(() -> assertThat(api.get("topology")
                                .path("nodes")
                                .valueStream()
                                .map(node -> Stream.of("id", "up", "role", "primary", "linked")
                                        .map(field -> node.path(field).asString("-"))
                                        .collect(Collectors.joining(" "))))
                        .containsExactly(
                                primaryId + " true PRIMARY - false",
                                replica.address() + " true REPLICA " + primaryId + " true"));
        call(primary.port(), "FLUSHALL");
    }

    @AfterAll
    void stop() {
        admin.close();
        replica.close();
        primary.close();
    }

    @Test
    void driftIsWhatDiffersAndShouldNotAndAChangeReachesAllNodes() {
        assertThat(api.get("config?drift=true").path("items")).isEmpty();
        assertThat(api.call("PUT", "nodes/" + replica.address() + "/config", "{'maxmemory-samples':9}")
                        .status())
                .isEqualTo(204);
        call(primary.port(), "ACL", "SETUSER", "lone", "on");

        assertThat(api.get("config?drift=true").findValuesAsString("name")).containsExactly("maxmemory-samples");
        assertThat(api.get("users").path("items").findValuesAsString("drift")).containsExactly("false", "true");

        assertThat(api.call("PUT", "config", "{'maxmemory-samples':7}").json().path("items"))
                .hasSize(2);
        api.call("PUT", "users/lone", "{'rules':['on','>word','+ping']}");
        assertThat(call(replica.port(), "CONFIG", "GET", "maxmemory-samples")
                        .items()
                        .get(1)
                        .text())
                .isEqualTo("7");
        assertThat(call(replica.port(), "AUTH", "lone", "word").text()).isEqualTo("OK");
        assertThat(api.get("users").path("items").findValuesAsString("drift")).containsOnly("false");
        assertThat(api.call("DELETE", "users/lone?persist=true").status()).isEqualTo(200);
        assertThat(call(replica.port(), "ACL", "USERS").items()).hasSize(1);
    }

    @Test
    void theBrowserFindsEveryKeyAndEachNameLeadsToItsValue() {
        Map<String, byte[]> odd = Map.of(
                "\\&",
                new byte[0],
                "\\x00\\xff\\x0a",
                new byte[] {0, -1, '\n'},
                "\\\\x00",
                "\\x00".getBytes(UTF_8),
                "<b>caf\u00e9+&%;</b>\\xe2\\x80\\xae",
                "<b>caf\u00e9+&%;</b>\u202e".getBytes(UTF_8));
        odd.values().forEach(key -> call(primary.port(), "SET", key, key));
        call(primary.port(), "EVAL", "for i = 1, 500 do redis.call('SET', 'plain:' .. i, i, 'EX', 999) end", 0);

        assertThat(pages("keys?limit=40").map(key -> key.path("key").asString()))
                .hasSize(504)
                .doesNotHaveDuplicates()
                .containsAll(odd.keySet());
        assertThat(pages("keys?match=plain:49?&type=STRING"))
                .hasSize(10)
                .allMatch(key -> key.path("ttlMs").asLong() > 900_000);
        odd.keySet()
                .forEach(name -> assertThat(
                                valueOf(name).map(part -> part.path("value").asString()))
                        .containsExactly(name.replace("\\&", "")));
    }

    @Test
    void everyTypeOfValueIsReadInPages() {
        call(primary.port(), "EVAL", FILL, 1, "", 700);

        for (String key : List.of("hash", "set", "zset", "list", "stream")) {
            assertThat(valueOf(key)).as(key).hasSize(700).doesNotHaveDuplicates();
        }
        assertThat(valueOf("string").map(part -> part.path("value").asString()).collect(Collectors.joining()))
                .isEqualTo(call(primary.port(), "GET", "string").text());
        assertThat(api.get("big-keys?limit=1").findValuesAsString("key")).containsExactly("string");
    }

    @Test
    void aBackupComesBackWholeOnAllCopiesAndOnRedis() throws IOException {
        call(primary.port(), "EVAL", FILL, 1, "small:", 3);
        call(primary.port(), "EVAL", FILL, 1, "large:", 4000);
        call(primary.port(), "MOVE", "small:list", 3);
        call(
                primary.port(),
                "FUNCTION",
                "LOAD",
                "REPLACE",
                "#!lua name=lib\nredis.register_function('f', function() return 7 end)");
        Resp digest = call(primary.port(), "DEBUG", "DIGEST");
        byte[] file =
                api.call("GET", "nodes/" + primaryId + "/backup").response().body();
        call(primary.port(), "SET", "later", "x");
        call(primary.port(), "HSET", "small:hash", "later", "x");

        assertThat(api.send("PUT", "backup", file).complaint()).isEqualTo("409 NOT_EMPTY");
        assertThat(api.send("PUT", "backup?mode=replace", Arrays.copyOf(file, file.length - 1))
                        .complaint())
                .isEqualTo("400 body");
        assertThat(api.send("PUT", "nodes/" + replica.address() + "/backup?mode=merge", file)
                        .text())
                .contains("it is a replica");
        assertThat(api.send("PUT", "backup?mode=replace&dryRun=true", file).text())
                .contains("\"keys\":14", "\"libraries\":1", "\"existingKeys\":15");
        api.succeed(api.send("PUT", "backup?mode=merge", file));
        assertThat(call(primary.port(), "DEL", "later").number()).isEqualTo(1);
        assertThat(call(primary.port(), "DEBUG", "DIGEST")).isEqualTo(digest);

        call(primary.port(), "SET", "later", "x");
        api.succeed(api.send("PUT", "backup?mode=replace", file));
        await().untilAsserted(() ->
                assertThat(call(replica.port(), "DEBUG", "DIGEST")).isEqualTo(digest));
        assertThat(call(primary.port(), "FCALL", "f", 0).number()).isEqualTo(7);
        assertThat(call(primary.port(), "XPENDING", "large:stream", "g")
                        .items()
                        .get(0)
                        .number())
                .isEqualTo(2);

        try (ServerProcess redis =
                        Servers.oracle().with("repl-diskless-sync", "no").start();
                RunningAdmin other = new RunningAdmin("nodes=127.0.0.1:" + redis.port())) {
            other.operator.succeed(other.operator.send("PUT", "backup", file));
            api.succeed(api.send(
                    "PUT",
                    "backup?mode=replace",
                    other.operator
                            .call("GET", "nodes/127.0.0.1:" + redis.port() + "/backup")
                            .response()
                            .body()));
            assertThat(call(primary.port(), "DEBUG", "DIGEST")).isEqualTo(digest);
            other.operator.succeed(other.operator.call("POST", "save"));
            assertThat(other.operator
                            .call("PUT", "config?persist=true", "{'maxmemory':'2mb'}")
                            .text())
                    .contains("has made the change, but not saved it");
            assertThat(other.operator.send("PUT", "backup?mode=replace", file).complaint())
                    .isEqualTo("409 TOO_LITTLE_MEMORY");
            assertThat(other.operator.get("hot-keys").at("/missing/0/reason").asString())
                    .contains("unknown command");
        }
    }

    @Test
    void clientsSlowCommandsHotKeysAndSamplesShowWhatHappens() {
        try (RespClient client = RespClient.connect(primary.port())) {
            client.call("CLIENT", "SETNAME", "<i>mine</i>");
            client.call("DEBUG", "SLEEP", 0.05);
            IntStream.range(0, 20_000).forEach(i -> client.send("GET", "hot"));
            client.flush();
            IntStream.range(0, 20_000).forEach(i -> client.read());

            assertThat(api.get("hot-keys").at("/items/0/key").asString()).isEqualTo("hot");
            assertThat(api.get("slowlog").path("items"))
                    .anyMatch(entry -> entry.path("clientName").asString().equals("<i>mine</i>")
                            && entry.path("micros").asLong() >= 50_000);
            await().until(() -> api.get("samples")
                    .valueStream()
                    .anyMatch(sample -> sample.path("requestsPerSecond").asDouble() > 1000
                            && sample.path("hitRate").asDouble(1) == 0));
            String id = "nodes/" + primaryId + "/clients/"
                    + client.call("CLIENT", "ID").number();
            assertThat(api.get("clients").findValuesAsString("name")).contains("<i>mine</i>");
            assertThat(api.call("DELETE", id).status()).isEqualTo(204);
            assertThatThrownBy(() -> client.call("PING")).isInstanceOf(UncheckedIOException.class);
        }
    }

    @Test
    void savesAndRewritesRunOnEveryNode() {
        Info before = new Info(call(replica.port(), "INFO").text());

        api.succeed(api.call("POST", "save"));
        api.succeed(api.call("POST", "rewrite"));

        Info after = new Info(call(replica.port(), "INFO").text());
        assertThat(List.of("rdb_saves", "aof_rewrites"))
                .allMatch(field -> after.number(field) == before.number(field) + 1);
        assertThat(api.get("operations").findValuesAsString("kind")).startsWith("REWRITE", "SAVE");
    }

    @Test
    void aReplicaTakesOverAndTheStreamSaysSo() {
        assertThat(api.call("POST", "nodes/" + replica.address() + "/failover?dryRun=true")
                        .json()
                        .path("from")
                        .asString())
                .isEqualTo(primaryId);
        api.succeed(api.call("POST", "nodes/" + replica.address() + "/failover"));

        assertThat(call(replica.port(), "SET", "k", "v").text()).isEqualTo("OK");
        admin.viewer.eventsUpTo(replica.address() + " is a primary");
        await().atMost(AdminClient.PATIENCE)
                .until(() -> api.get("nodes/" + primaryId).path("linked").asBoolean());
        api.succeed(api.call("POST", "nodes/" + primaryId + "/failover"));
    }

    @Test
    void aSilentNodeMakesAnswersPartial() throws Exception {
        replica.kill();
        try (ServerSocket silent = new ServerSocket(replica.port(), 500, InetAddress.getLoopbackAddress())) {
            for (String route : List.of("topology", "diagnosis", "config", "users", "clients", "slowlog", "hot-keys")) {
                JsonNode answer = api.get(route);
                assertThat(answer.path("partial").asBoolean()).as(route).isTrue();
                assertThat(answer.path("missing").findValuesAsString("name"))
                        .containsExactly("127.0.0.1:" + silent.getLocalPort());
            }
            assertThat(api.call("GET", "nodes").header("Russet-Partial")).isEqualTo("true");
            assertThat(api.get("diagnosis").findValuesAsString("code"))
                    .containsExactly("NODE_DOWN", "NO_REPLICA", "NO_PASSWORD");
            assertThat(api.call("GET", "nodes/" + replica.address() + "/info").complaint())
                    .isEqualTo("503 NODE_SILENT");
            assertThat(api.call("PUT", "config", "{'hz':10}").status()).isEqualTo(207);
            admin.viewer.eventsUpTo("node-down");
        } finally {
            replica.restart();
        }
    }

    private Stream<JsonNode> valueOf(String key) {
        return pages("nodes/" + primaryId + "/value?key=" + URLEncoder.encode(key, UTF_8));
    }

    private Stream<JsonNode> pages(String path) {
        return Stream.iterate(
                        api.get(path),
                        Objects::nonNull,
                        page -> page.hasNonNull("cursor")
                                ? api.get(
                                        path + "&cursor=" + page.path("cursor").asString())
                                : null)
                .flatMap(page -> page.path("items").valueStream());
    }

    private static Resp call(int port, Object... words) {
        try (RespClient client = RespClient.connect(port)) {
            return client.call(words);
        }
    }
}
