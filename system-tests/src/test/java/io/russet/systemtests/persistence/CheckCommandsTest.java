package io.russet.systemtests.persistence;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CheckCommandsTest extends FileFixture {
    private Path manifest;
    private Path increment;

    @BeforeEach
    void letRedisWriteFiles() {
        manifest = directory.resolve("appendonlydir/appendonly.aof.manifest");
        increment = manifest.resolveSibling("appendonly.aof.1.incr.aof");
        ServerProcess redis = servers.start(redis().with("appendonly", "yes").with("save", "3600 1"));
        RespClient client = servers.connect(redis);
        client.call("SET", "k", "v", "EX", 100_000);
        client.call("RPUSH", "list", "a");
        assertThat(redis.terminate()).isZero();
    }

    @Test
    void checkRdbCountsTheKeysOrNamesTheOffsetOfTheDamage() throws IOException {
        Path dump = directory.resolve("dump.rdb");
        assertThat(russet(0, "check-rdb", dump)).contains("2 keys, 1 with a deadline", "looks OK");

        byte[] bytes = Files.readAllBytes(dump);
        Files.write(dump, Arrays.copyOf(bytes, bytes.length - 1));
        assertThat(russet(1, "check-rdb", dump)).contains("dump.rdb at offset " + (bytes.length - 1));
        assertThat(russet(1, "check-rdb", directory.resolve("none"))).contains("none: No such file or directory");
    }

    @Test
    void checkAofChangesNothingUnlessToldToFixAndThenRedisLoadsTheResult() throws IOException {
        assertThat(russet(0, "check-aof", manifest)).contains("with 3 commands", "The append-only file is valid");
        long sound = Files.size(increment);
        String damage = "*1\r\n$5\r\nMULTI\r\n*2\r\n$3\r\nDEL\r\n$1\r\nk\r\ngarbage";
        Files.writeString(increment, damage, StandardOpenOption.APPEND);

        assertThat(russet(1, "check-aof", manifest)).contains("--fix would keep its first " + sound + " bytes");
        assertThat(increment).hasSize(sound + damage.length());

        assertThat(russet(0, "check-aof", "--fix", manifest)).contains("Truncated it at offset " + sound);
        assertThat(Path.of(increment + "." + sound + ".cut")).content().isEqualTo(damage);
        ServerProcess redis = servers.start(redis().with("appendonly", "yes").with("aof-load-truncated", "no"));
        assertReply(servers.connect(redis).call("DBSIZE"), "2");
    }

    @Test
    void fixLeavesAloneAFileThatIsNoLogADamagedRdbAndTheLogOfARunningNode() throws IOException {
        Path backup = Files.copy(manifest, manifest.resolveSibling("manifest.bak"));
        assertThat(russet(1, "check-aof", "--fix", backup)).contains("is not an append-only file");
        assertThat(backup).hasSameBinaryContentAs(manifest);

        servers.start(node().with("appendonly", "yes"));
        Files.writeString(increment, "*1\r\n", StandardOpenOption.APPEND);
        assertThat(russet(1, "check-aof", "--fix", manifest)).contains("in use by another node");

        Path base = Files.writeString(manifest.resolveSibling("appendonly.aof.1.base.rdb"), "REDIS0010");
        assertThat(russet(1, "check-aof", "--fix", manifest)).contains("cannot be mended by cutting");
        assertThat(base).hasContent("REDIS0010");
    }

    private String russet(int status, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(node().program().get(0)));
        Arrays.stream(arguments).map(Object::toString).forEach(command::add);
        try (ChildProcess child = ChildProcess.start(command, node().environment(), "")) {
            assertThat(child.exitStatus(PATIENCE)).as(child::output).isEqualTo(status);
            return child.output();
        }
    }
}
