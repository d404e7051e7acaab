package io.russet.systemtests.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.systemtests.admin.AdminClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

class UpSentinelTest {
    private static final String READY = "is ready: its primary is 127.0.0.1:(\\d+)";
    private static final int SENTINEL_OFFSET = 20_000;

    private final int port = Launched.freePorts(
            7100, 7900, 3, 0, FreePorts.HTTP_OFFSET, SENTINEL_OFFSET, SENTINEL_OFFSET + FreePorts.HTTP_OFFSET);
    private final List<ChildProcess> launchers = new ArrayList<>();
    private Path data;

    @BeforeEach
    void chooseDirectory(@TempDir Path directory) {
        data = directory.resolve("my data");
    }

    /** A launcher that is killed would leave its members behind. */
    @AfterEach
    void stopAll() {
        for (ChildProcess launcher : launchers) {
            launcher.handle().destroy();
            launcher.awaitExit(Launched.PATIENCE);
            launcher.close();
        }
    }

    @Test
    void theGroupOutlivesItsPrimaryAndComesBackWithTheNewOne() throws Exception {
        ChildProcess first = up("--port", port);
        assertThat(Launched.awaitOutput(first, READY).group(1)).isEqualTo("" + port);
        assertThat(Launched.call(port, "SET", "key", "before").text()).isEqualTo("OK");
        List<ProcessHandle> members = members(first);
        assertThat(members).hasSize(7);
        AdminClient admin = Launched.admin(first);
        assertThat(admin.get("topology").path("nodes").findValuesAsString("group"))
                .containsExactly("mymaster", "mymaster", "mymaster");
        assertThat(admin.call("POST", "groups/mymaster/failover?dryRun=true").status())
                .isEqualTo(200);
        assertThat(admin.call("GET", "groups/a%2Fb").complaint()).isEqualTo("404 NO_SUCH_GROUP");

        members.get(0).destroyForcibly();

        Launched.awaitOutput(first, "node-1 .* has ended with status 137");
        int primary = await().atMost(Launched.PATIENCE).until(this::primaryPort, now -> now != port);
        await().untilAsserted(() ->
                assertThat(Launched.call(primary, "SET", "key", "after").text()).isEqualTo("OK"));
        assertThat(admin.eventsUpTo("+switch-master"))
                .extracting(event -> event.path("type").asString())
                .containsSubsequence("+sdown", "+odown", "+switch-master");
        members.get(4).destroyForcibly();
        members.get(5).destroyForcibly();
        await().atMost(Launched.PATIENCE)
                .untilAsserted(() -> assertThat(admin.get("diagnosis").findValuesAsString("code"))
                        .contains("NO_QUORUM", "NODE_DOWN"));
        Files.writeString(data.resolve("node-1/redis.conf"), "maxclients 77\n", StandardOpenOption.APPEND);
        first.handle().destroy();
        assertThat(first.exitStatus(Launched.PATIENCE)).isZero();
        assertThat(members).noneMatch(ProcessHandle::isAlive);

        ChildProcess second = up();

        assertThat(Launched.awaitOutput(second, READY).group(1)).isEqualTo("" + primary);
        await().untilAsserted(() ->
                assertThat(Launched.call(port, "GET", "key").text()).isEqualTo("after"));
        assertThat(Launched.call(port, "INFO", "clients").text()).contains("maxclients:77");
        AdminClient again = Launched.admin(second);
        again.succeed(again.call("POST", "groups/mymaster/failover"));
        await().untilAsserted(() -> assertThat(
                        again.get("groups/mymaster").at("/primary/port").asInt())
                .isNotEqualTo(primary));
        assertThat(again.get("operations").findValuesAsString("kind"))
                .startsWith("HANDOVER")
                .containsOnlyOnce("HANDOVER");
    }

    @Test
    void aTakenPortIsOneLineAndStartsNothing() throws Exception {
        try (ServerSocket taken = Launched.occupy(port + SENTINEL_OFFSET + 2)) {
            ChildProcess launcher = up("--port", port);

            assertThat(launcher.exitStatus(Launched.PATIENCE)).isEqualTo(1);
            assertThat(launcher.output().lines())
                    .singleElement()
                    .asString()
                    .contains(taken.getLocalPort() + " is in use");
            assertThat(data).doesNotExist();
        }
    }

    @Test
    void aMemberThatCannotStartStopsTheOthers() throws Exception {
        Files.writeString(Files.createDirectories(data.resolve("node-2")).resolve("redis.conf"), "maxmemory 2 gigs\n");

        ChildProcess launcher = up("--port", port);

        assertThat(launcher.exitStatus(Launched.PATIENCE)).isEqualTo(1);
        assertThat(launcher.output()).contains("russet: node-2 could not start: redis.conf:1", "sentinel-3");
        assertThat(members(launcher)).isEmpty();
    }

    private ChildProcess up(Object... options) {
        ChildProcess launcher = Launched.russet(Stream.concat(
                        Stream.of("up", "sentinel", "--dir", data, "--admin-port", FreePorts.next()),
                        Stream.of(options))
                .toArray());
        launchers.add(launcher);
        return launcher;
    }

    private int primaryPort() {
        try (Jedis sentinel = new Jedis("127.0.0.1", port + SENTINEL_OFFSET)) {
            return Integer.parseInt(
                    sentinel.sentinelGetMasterAddrByName("mymaster").get(1));
        }
    }

    /** Those that it has named, and that still run. */
    private static List<ProcessHandle> members(ChildProcess launcher) {
        return Pattern.compile("  pid (\\d+)")
                .matcher(launcher.output())
                .results()
                .flatMap(match -> ProcessHandle.of(Long.parseLong(match.group(1))).stream())
                .toList();
    }
}
