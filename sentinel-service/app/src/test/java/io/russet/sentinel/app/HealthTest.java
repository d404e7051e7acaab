package io.russet.sentinel.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.sentinel.Sentinel;
import io.russet.server.Node;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HealthTest {
    private static final String DETAILS = "/components/readinessState/details";

    @TempDir
    Path directory;

    @Test
    void readinessFollowsTheQuorum() throws Exception {
        try (Node node = Served.node(directory);
                Served served = new Served(directory, Served.group("main", node.port(), 2))) {
            for (String path : List.of("/actuator/health", "/actuator/health/readiness")) {
                Served.Reply reply = served.send("GET " + path);
                assertThat(reply.status()).isEqualTo(503);
                assertThat(reply.json().at(DETAILS + "/groupsWithoutQuorum").toString())
                        .isEqualTo("[\"main\"]");
            }
            assertThat(served.send("GET /actuator/health/liveness").status()).isEqualTo(200);
            assertThat(served.send("GET /actuator/prometheus").body())
                    .contains(
                            "russet_sentinel_has_quorum{group=\"main\"} 0.0\n",
                            "russet_sentinel_quorum{group=\"main\"} 2.0\n",
                            "russet_sentinel_sentinels_up{group=\"main\"} 1.0\n");

            served.call("SENTINEL", "SET", "main", "quorum", "1");

            assertThat(served.get("/actuator/health").at(DETAILS + "/state").asString())
                    .isEqualTo("watching");
        }
    }

    @Test
    void aStateFileThatCannotBeWrittenIsShown() throws Exception {
        Path home = Files.createDirectory(directory.resolve("home"));
        try (Served served = new Served(home, "")) {
            Files.move(home, directory.resolve("gone"));

            served.call("SENTINEL", "FLUSHCONFIG");

            assertThat(served.get("/actuator/health/readiness")
                            .at(DETAILS + "/stateFileWritable")
                            .asBoolean(true))
                    .isFalse();
            assertThat(served.send("GET /actuator/prometheus").body())
                    .contains("russet_sentinel_last_save_failed 1.0\n")
                    .containsPattern("russet_sentinel_failed_saves_total [1-9]");
        }
    }

    @Test
    void aStalledSentinelIsLiveButUnavailableAndThenShowsItsTilt() throws Exception {
        try (Served served = new Served(directory, "")) {
            CompletableFuture<Void> release = stall(served.sentinel);
            try {
                served.send("GET /api/v1/groups").problem(503);
                Served.Reply readiness = served.send("GET /actuator/health/readiness");
                assertThat(readiness.status()).isEqualTo(503);
                assertThat(readiness.json().at(DETAILS + "/state").asString()).isEqualTo("stalled");
                assertThat(served.send("GET /actuator/health/liveness").status())
                        .isEqualTo(200);
                assertThat(served.send("GET /actuator/prometheus").body())
                        .containsPattern("russet_loop_stalled_seconds [1-9]")
                        .doesNotContain("russet_sentinel_");
            } finally {
                release.complete(null);
            }

            await().until(() ->
                    served.get("/actuator/health").at(DETAILS + "/tilt").asBoolean());
        }
    }

    /** What is attached to an answer before it comes runs on the command thread. */
    private static CompletableFuture<Void> stall(Sentinel sentinel) {
        CompletableFuture<Void> release = new CompletableFuture<>();
        Thread test = Thread.currentThread();
        CompletableFuture<Void> attached;
        do {
            attached = sentinel.view().thenRun(() -> {
                if (Thread.currentThread() != test) {
                    release.join();
                }
            });
        } while (attached.isDone());
        return release;
    }
}
