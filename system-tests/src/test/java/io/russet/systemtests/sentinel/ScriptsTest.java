package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.support.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScriptsTest {
    @RegisterExtension
    final Groups groups = new Groups();

    @TempDir
    Path directory;

    /** Redis runs it too, as it says what is right. */
    @ParameterizedTest
    @EnumSource
    void scriptsHearOfAFailoverAndAreRetriedWhenTheyExitWithOne(Kind kind) throws IOException {
        Path notify = script("notify", "");
        Path reconfigure = script("reconfigure", "[ -e \"$0.tried\" ] || { : > \"$0.tried\"; exit 1; }");
        Group group = groups.of(REDIS.nodes(2), kind.sentinels(1))
                .withSentinelLines(
                        "sentinel notification-script mymaster " + notify,
                        "sentinel client-reconfig-script mymaster " + reconfigure)
                .start();
        GroupMember sentinel = group.sentinel(0);
        assertReply(sentinel.call("SENTINEL", "DEBUG", "script-retry-delay", 100), "+OK");
        int from = group.node(0).port();
        int to = group.node(1).port();

        group.node(0).kill();

        String change = "[mymaster][leader][start][127.0.0.1][%d][127.0.0.1][%d]".formatted(from, to);
        eventually(() -> assertThat(calls(reconfigure)).containsExactly(change, change));
        eventually(() -> assertThat(calls(notify))
                .contains(
                        "[+sdown][master mymaster 127.0.0.1 %d]".formatted(from),
                        "[+odown][master mymaster 127.0.0.1 %d #quorum 1/1]".formatted(from),
                        "[+switch-master][mymaster 127.0.0.1 %d 127.0.0.1 %d]".formatted(from, to)));
        eventually(() -> assertReply(sentinel.call("SENTINEL", "PENDING-SCRIPTS"), "[]"));
        assertThat(sentinel.call("SENTINEL", "SET", Group.NAME, "notification-script", reconfigure)
                        .toString())
                .startsWith("-ERR")
                .contains("deny-scripts-reconfig");
    }

    /** It notes each call on a line, with each argument in brackets. */
    private Path script(String name, String ending) throws IOException {
        Path script = directory.resolve(name);
        Files.writeString(script, "#!/bin/sh\necho \"$(printf '[%s]' \"$@\")\" >> \"$0.calls\"\n" + ending + "\n");
        Files.createFile(Path.of(script + ".calls"));
        return Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    }

    private static List<String> calls(Path script) throws IOException {
        return Files.readAllLines(Path.of(script + ".calls"));
    }
}
