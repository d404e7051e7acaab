package io.russet.sentinel.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.server.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** A Sentinel without a password. The group "pair" has a replica, and the other has none. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RoutesTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final String LONE = "/api/v1/groups/caf%C3%A9%2F1";

    private final List<Node> nodes = new ArrayList<>();
    private Served served;

    @BeforeAll
    void start(@TempDir Path directory) throws IOException {
        nodes.add(Served.node(directory));
        nodes.add(Served.node(
                directory, "--replicaof", "127.0.0.1", "" + nodes.get(0).port()));
        nodes.add(Served.node(directory));
        served = new Served(
                directory,
                Served.group("pair", nodes.get(0).port(), 1)
                        + Served.group("café/1", nodes.get(2).port(), 1));
        await().atMost(PATIENCE)
                .until(() -> served.get("/api/v1/groups")
                        .valueStream()
                        .allMatch(group -> group.path("healthy").asBoolean()));
        awaitReplica();
    }

    @AfterAll
    void stop() {
        served.close();
        nodes.forEach(Node::abandon);
    }

    @Test
    void aGroupShowsItsMembers() throws Exception {
        JsonNode group = served.get(LONE);

        assertThat(group.path("name").asString()).isEqualTo("café/1");
        assertThat(group.at("/primary/port").asInt()).isEqualTo(nodes.get(2).port());
        assertThat(group.path("epoch").asLong(-1)).isZero();
        assertThat(group.path("replicas")).isEmpty();
        assertThat(group.at("/sentinels/0/id").asString())
                .isEqualTo(served.call("SENTINEL", "MYID").text());
        assertThat(served.get("/api/v1/groups")).hasSize(2).contains(served.get(LONE));
    }

    @Test
    void aHandoverDoesWhatItsDryRunSaidAndIsRecorded() throws Exception {
        Instant before = Instant.now().minusSeconds(1);
        int oldPort = served.get("/api/v1/groups/pair").at("/primary/port").asInt();
        Served.Reply dryRun = served.send("POST /api/v1/groups/pair/failover?dryRun=true");
        assertThat(dryRun.status()).isEqualTo(200);
        assertThat(dryRun.json().path("from").asString()).isEqualTo("127.0.0.1:" + oldPort);
        assertThat(served.get("/api/v1/operations")).isEmpty();

        Served.Reply accepted = served.sendWithBody("POST /api/v1/groups/pair/failover", "{}", "Accept: text/html");

        assertThat(accepted.status()).isEqualTo(202);
        String location = accepted.header("Location");
        assertThat(location)
                .isEqualTo("/api/v1/operations/" + accepted.json().path("id").asString());
        JsonNode done = await().atMost(PATIENCE)
                .until(
                        () -> served.get(location),
                        operation -> !operation.path("endedAt").isNull());
        assertThat(done.path("state").asString()).as("%s", done).isEqualTo("SUCCEEDED");
        assertThat(done.path("lossless").asBoolean()).isTrue();
        assertThat(done.path("to")).isEqualTo(dryRun.json().path("to"));
        assertThat(Instant.parse(done.path("startedAt").asString()))
                .isBetween(before, Instant.parse(done.path("endedAt").asString()));
        assertThat(served.get("/api/v1/operations")).containsExactly(done);
        assertThat("127.0.0.1:" + served.get("/api/v1/groups/pair").at("/primary/port"))
                .isEqualTo(done.path("to").asString());
        assertThat(served.get("/api/v1/events?group=pair").findValuesAsString("type"))
                .contains("+switch-master");
        assertThat(served.send("GET /actuator/prometheus").body())
                .contains(
                        "russet_sentinel_failovers_total{group=\"pair\"} 1.0\n",
                        "russet_sentinel_failover_duration_seconds_count{group=\"pair\"} 1\n",
                        "russet_sentinel_group_epoch{group=\"pair\"} 1.0\n",
                        "russet_sentinel_failovers_total{group=\"café/1\"} 0.0\n");
        awaitReplica();
    }

    @Test
    void eventsComeInPagesOldestFirst() throws Exception {
        for (int i = 0; i < 3; i++) {
            served.call("SENTINEL", "SET", "café/1", "parallel-syncs", 2 + i);
        }
        String events = "/api/v1/events?group=caf%C3%A9%2F1";
        List<JsonNode> all = served.get(events).valueStream().toList();

        assertThat(all)
                .hasSizeGreaterThan(3)
                .allMatch(event -> event.path("group").asString().equals("café/1"));
        assertThat(Instant.parse(all.get(0).path("time").asString()))
                .isBetween(Instant.now().minusSeconds(600), Instant.now());
        assertThat(served.get(events + "&limit=1")).containsExactly(all.get(all.size() - 1));
        assertThat(served.get(events + "&limit=2&after=" + all.get(0).path("sequence")))
                .containsExactly(all.get(1), all.get(2));
        assertThat(served.get("/api/v1/events?after=" + Long.MAX_VALUE)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "GET /api/v1/groups/PAIR, 404",
        "POST /api/v1/groups/other/failover, 404",
        "POST /api/v1/groups/other/failover?dryRun=true, 404",
        "GET /api/v1/operations/other, 404",
        "GET /api/v1/events?group=other, 404",
        "GET /, 404",
        "GET /actuator/env, 404",
        "GET /v3/api-docs.yaml, 404",
        "GET /api/v1/groups/pair/failover, 405",
        "DELETE /api/v1/groups/pair, 405"
    })
    void whatIsNotThereIsAProblem(String request, int status) throws Exception {
        served.send(request).problem(status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?dryRun=true"})
    void aGroupWithoutAReplicaIsAConflict(String query) throws Exception {
        assertThat(served.send("POST " + LONE + "/failover" + query)
                        .problem(409)
                        .path("code")
                        .asString())
                .isEqualTo("NO_GOOD_REPLICA");
    }

    @ParameterizedTest
    @CsvSource({
        "POST /api/v1/groups/pair/failover?dryRun=perhaps, dryRun",
        "POST /api/v1/groups/pair/failover?dryRun, dryRun",
        "POST /api/v1/groups/pair/failover?dryRun=, dryRun",
        "POST /api/v1/groups/pair/failover?dryRun=false&dryRun=true, dryRun",
        "POST /api/v1/groups/pair/failover?dryrun=true, dryrun",
        "GET /api/v1/groups?name=pair, name",
        "GET /api/v1/groups/pair?x=1, x",
        "GET /api/v1/operations?group=pair, group",
        "GET /api/v1/operations/1?x=1, x",
        "GET /api/v1/events?limit=0, limit",
        "GET /api/v1/events?limit=1025, limit",
        "GET /api/v1/events?limit=ten, limit",
        "GET /api/v1/events?after=-1, after",
        "GET /api/v1/events?after=9223372036854775808, after"
    })
    void badInputNamesItsField(String request, String field) throws Exception {
        assertThat(served.send(request).problem(400).path("field").asString()).isEqualTo(field);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1000})
    void aDryRunAskedForInTheBodyIsRefused(int padding) throws Exception {
        Served.Reply reply =
                served.sendWithBody("POST /api/v1/groups/pair/failover", " ".repeat(padding) + "{\"dryRun\":true}");

        assertThat(reply.problem(400).path("field").asString()).isEqualTo("body");
    }

    @ParameterizedTest
    @CsvSource({"http://other.example, 403", "null, 403", "http://localhost:2, 403", "http://localhost:1, 409"})
    void onlyItsOwnOriginMayPost(String origin, int status) throws Exception {
        served.send("POST " + LONE + "/failover", "Host: localhost:1", "Origin: " + origin)
                .problem(status);
    }

    @ParameterizedTest
    @CsvSource({
        "other.example:1, 403",
        "localhost.example, 403",
        "127.0.0.1.example, 403",
        "LOCALHOST:1, 200",
        "127.0.0.1, 200",
        "[::1]:1, 200"
    })
    void withoutAPasswordItAnswersToNoForeignName(String host, int status) throws Exception {
        assertThat(served.send("GET /api/v1/groups", "Host: " + host).status()).isEqualTo(status);
        assertThat(served.send("GET /api/v1/groups", "Host: " + host, Served.basic("default:any"))
                        .status())
                .isEqualTo(status);
        assertThat(served.send("GET /actuator/health/liveness", "Host: " + host).status())
                .isEqualTo(200);
    }

    @Test
    void openApiDescribesEveryRoute() throws Exception {
        JsonNode api = served.get("/v3/api-docs");

        assertThat(api.path("paths").propertyNames())
                .containsExactlyInAnyOrder(
                        "/api/v1/groups",
                        "/api/v1/groups/{name}",
                        "/api/v1/groups/{name}/failover",
                        "/api/v1/operations",
                        "/api/v1/operations/{id}",
                        "/api/v1/events");
        assertThat(api.findValuesAsString("$ref"))
                .isNotEmpty()
                .allMatch(reference -> api.at(reference.substring(1)).isObject());
        assertThat(api.at("/components/schemas/Operation/properties/startedAt/format")
                        .asString())
                .isEqualTo("date-time");
    }

    private void awaitReplica() {
        await().atMost(PATIENCE)
                .until(() -> served.get("/api/v1/groups/pair")
                        .at("/replicas/0/linked")
                        .asBoolean(false));
    }
}
