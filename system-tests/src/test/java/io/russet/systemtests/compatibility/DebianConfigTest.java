package io.russet.systemtests.compatibility;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebianConfigTest {
    private static final Path CONFIG = Path.of("/etc/redis/redis.conf");

    @TempDir
    Path directory;

    @Test
    void debiansOwnFileStartsANode() throws IOException {
        Installed.program("redis-server", "redis-server");
        assumeTrue(Files.isReadable(CONFIG), CONFIG + " is not readable: join the group 'redis' to run this test");
        int port = FreePorts.next();
        Path pidFile = directory.resolve("node.pid");
        Path logFile = directory.resolve("node.log");

        try (ChildProcess launched = Servers.node()
                .withConfigFile(Files.copy(CONFIG, directory.resolve("redis.conf")))
                .with("port", port)
                .with("dir", directory)
                .with("logfile", logFile)
                .with("pidfile", pidFile)
                .spawn()) {
            // The file says 'daemonize yes', so only the pid file is sure to name the server.
            eventually(() -> assertThat(pidFile).as(launched.output()).isNotEmptyFile());
            ProcessHandle server = ProcessHandle.of(
                            Long.parseLong(Files.readString(pidFile).strip()))
                    .orElseThrow();
            try {
                eventually(() -> assertThat(listens(port)).as(launched.output()).isTrue());
                assertServesWithTheFilesSettings(port, server);
                assertThat(logFile).isNotEmptyFile();
            } finally {
                server.destroyForcibly();
            }
        }
    }

    private static void assertServesWithTheFilesSettings(int port, ProcessHandle server) {
        try (RespClient client = RespClient.connect(port)) {
            assertThat(Info.read(client, "server").number("process_id")).isEqualTo(server.pid());
            assertReply(client.call("SET", "k", "v"), "+OK");
            assertReply(client.call("CONFIG", "GET", "bind"), "[`bind`, `127.0.0.1 -::1`]");
            assertReply(
                    client.call("CONFIG", "GET", "hash-max-listpack-entries"), "[`hash-max-listpack-entries`, `512`]");
        }
    }

    private static boolean listens(int port) {
        try {
            RespClient.connect(port).close();
            return true;
        } catch (UncheckedIOException notYet) {
            return false;
        }
    }
}
