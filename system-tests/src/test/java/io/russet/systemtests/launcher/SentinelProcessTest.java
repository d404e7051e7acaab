package io.russet.systemtests.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SentinelProcessTest {
    private final int port = FreePorts.next();

    @TempDir
    Path directory;

    @Test
    void servesRespAndHttpOutlivesSighupAndStopsCleanlyOnSigterm() throws Exception {
        Path pidFile = directory.resolve("sentinel.pid");
        try (ChildProcess sentinel = start("", "--pidfile", pidFile.toString())) {
            Launched.awaitOutput(sentinel, "on HTTP port " + (port + FreePorts.HTTP_OFFSET));
            ChildProcess.run(List.of("sh", "-c", "kill -HUP " + Files.readString(pidFile)), "", Launched.PATIENCE);
            assertThat(pidFile).hasContent(Long.toString(sentinel.handle().pid()));
            assertThat(Launched.call(port, "INFO", "server").text()).contains("redis_mode:sentinel");
            assertThat(URI.create("http://127.0.0.1:" + (port + FreePorts.HTTP_OFFSET) + "/v3/api-docs")
                            .toURL()
                            .openStream())
                    .asString(UTF_8)
                    .contains("/api/v1/groups");

            sentinel.handle().destroy();

            assertThat(sentinel.exitStatus(Launched.PATIENCE)).isZero();
            assertThat(pidFile).doesNotExist();
            assertThat(sentinel.output().lines().filter(line -> !line.contains("SIGTERM")))
                    .noneMatch(line -> line.contains(" # "))
                    .allMatch(line -> line.matches("\\d+:X .*"));
        }
    }

    @Test
    void aBadLineIsOneLine() throws Exception {
        try (ChildProcess sentinel = start("sentinel monitor main 127.0.0.1 many 2\n")) {
            assertRefused(sentinel, "sentinel.conf:2");
        }
    }

    @Test
    void aTakenHttpPortThatWasAskedForIsOneLine() throws Exception {
        try (ServerSocket taken = Launched.occupy(0);
                ChildProcess sentinel = start("logfile log\n", "--http-port", "" + taken.getLocalPort())) {
            assertRefused(sentinel, ":" + taken.getLocalPort());
        }
    }

    @Test
    void helpStartsNoSentinel() {
        try (ChildProcess help = Launched.russet("sentinel", "--help")) {
            assertThat(help.exitStatus(Launched.PATIENCE)).isZero();
            assertThat(help.output()).startsWith("Usage: russet sentinel");
        }
    }

    private ChildProcess start(String lines, String... options) throws IOException {
        Path file = Files.writeString(directory.resolve("sentinel.conf"), "bind 127.0.0.1\n" + lines);
        return Launched.russet(Stream.concat(Stream.of("sentinel", file, "--port", port), Stream.of(options))
                .toArray());
    }

    private static void assertRefused(ChildProcess sentinel, String cause) {
        assertThat(sentinel.exitStatus(Launched.PATIENCE)).isEqualTo(1);
        assertThat(sentinel.output().lines())
                .singleElement()
                .asString()
                .startsWith("russet: ")
                .contains(cause);
    }
}
