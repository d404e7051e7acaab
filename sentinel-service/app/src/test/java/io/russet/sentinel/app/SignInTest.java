package io.russet.sentinel.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SignInTest {
    private static final String PASSWORD = "sé:cret";

    private Node node;
    private Served served;

    @BeforeAll
    void start(@TempDir Path directory) throws IOException {
        node = Served.node(directory);
        served = new Served(directory, Served.group("main", node.port(), 1) + """
                requirepass %1$s
                user idle on >%1$s +ping
                user retired off >%1$s +@all
                user viewer on >%1$s +sentinel|master +sentinel|masters
                sentinel auth-user main watcher
                sentinel auth-pass main %1$s
                """.formatted(PASSWORD));
    }

    @AfterAll
    void stop() {
        served.close();
        node.abandon();
    }

    /** Each with the status for one who may. */
    static List<Arguments> routes() {
        return List.of(
                Arguments.of("GET /api/v1/groups", 200),
                Arguments.of("GET /api/v1/groups/main", 200),
                Arguments.of("GET /api/v1/groups/other", 404),
                Arguments.of("POST /api/v1/groups/main/failover", 409),
                Arguments.of("POST /api/v1/groups/main/failover?dryRun=true", 409),
                Arguments.of("GET /api/v1/operations", 200),
                Arguments.of("GET /api/v1/operations/other", 404),
                Arguments.of("GET /api/v1/events", 200),
                Arguments.of("GET /api/v1/events?limit=0", 400),
                Arguments.of("GET /v3/api-docs", 200));
    }

    @ParameterizedTest
    @MethodSource("routes")
    void aStrangerIsAskedToSignIn(String request) throws Exception {
        Served.Reply reply = served.send(request);

        reply.problem(401);
        assertThat(reply.header("WWW-Authenticate")).startsWith("Basic ");
        for (String credentials : List.of("default:wrong", "nobody:" + PASSWORD, "retired:" + PASSWORD, "default:")) {
            assertThat(served.send(request, Served.basic(credentials)).problem(401))
                    .isEqualTo(reply.json());
        }
    }

    @ParameterizedTest
    @MethodSource("routes")
    void aUserNeedsThePermissionOfTheCommand(String request, int status) throws Exception {
        assertThat(served.send(request, Served.basic("idle:" + PASSWORD))
                        .problem(403)
                        .path("detail")
                        .asString())
                .contains("'sentinel|");
        assertThat(served.send(request, Served.basic("viewer:" + PASSWORD)).status())
                .isEqualTo(request.startsWith("POST") ? 403 : status);

        Served.Reply allowed = served.send(request, Served.basic("default:" + PASSWORD), "Host: any.example");
        assertThat(allowed.status()).isEqualTo(status);
        assertThat(allowed.body()).doesNotContain("cret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Bearer abc", "Basic", "Basic ***", "Basic bm9jb2xvbg=="})
    void unreadableCredentialsAreRefused(String authorization) throws Exception {
        served.send("GET /api/v1/groups", "Authorization: " + authorization).problem(401);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/",
                "/api/v1/groups/",
                "/api/v1/%67roups",
                "/api/v1;a/groups",
                "/actuator/health/../../api/v1/groups",
                "/actuator/env"
            })
    void noOtherSpellingGetsAStrangerIn(String path) throws Exception {
        served.send("GET " + path).problem(401);
    }

    @Test
    void aSignedInBrowserMayNotPostForAnotherSite() throws Exception {
        served.send(
                        "POST /api/v1/groups/main/failover",
                        Served.basic("default:" + PASSWORD),
                        "Host: localhost",
                        "Origin: https://other.example")
                .problem(403);
    }

    @ParameterizedTest
    @ValueSource(strings = {"health", "health/liveness", "health/readiness", "prometheus"})
    void probesAndMetricsAreOpenAndShowNoSecret(String path) throws Exception {
        Served.Reply reply = served.send("GET /actuator/" + path);

        assertThat(reply.status()).isEqualTo(200);
        assertThat(reply.body()).doesNotContain("cret", "watcher", "viewer");
    }
}
