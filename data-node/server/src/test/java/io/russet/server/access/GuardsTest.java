package io.russet.server.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.config.ConfigException;
import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardsTest extends NodeOnDisk {
    @Test
    void aRenamedCommandAnswersOnlyToItsNewName() {
        start("--rename-command", "CONFIG", "Settings", "--rename-command", "FLUSHALL", "");

        assertThat(client.call("CONFIG GET hz")).startsWith("-ERR unknown command 'CONFIG'");
        assertThat(client.call("CONFIG NOTHING")).startsWith("-ERR unknown command 'CONFIG'");
        assertThat(client.call("SETTINGS GET hz")).isEqualTo("*2 $2 hz $2 10");
        assertThat(client.call("MULTI", "FLUSHALL", "EXEC")).contains("unknown command", "EXECABORT");
        assertThat(client.call("\"\"")).startsWith("-ERR unknown command");
    }

    @Test
    void renamedCommandsWaitAndAreReplayed() {
        String[] arguments = "--appendonly yes --rename-command SET put --rename-command XREAD follow".split(" ");
        start(arguments);
        TestClient reader = node.connect();
        reader.send("FOLLOW BLOCK 0 STREAMS s $");
        client.await("PUT k v", "PUT e v EX 100", "XADD s 1-1 f v");
        assertThat(reader.awaitReplies()).contains("1-1");
        shutDown("SHUTDOWN");

        start(arguments);

        assertThat(client.call("EXISTS k e")).isEqualTo(":2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nothing x", "get set", "get", "config|get x"})
    void aRenamingThatCannotBeDoneStopsTheStart(String words) {
        assertThatThrownBy(() -> start(("--rename-command " + words).split(" ")))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith("rename-command");
    }

    @ParameterizedTest
    @CsvSource({"no, -ERR", "local, +OK", "yes, +OK"})
    void whereFilesGoIsProtected(String permission, String reply) {
        start("--enable-protected-configs", permission);

        assertThat(client.call("CONFIG SET dbfilename other.rdb")).startsWith(reply);
        assertThat(client.call("CONFIG SET dir .")).startsWith(reply);
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST / HTTP/1.1", "GET / HTTP/1.1\r\nhost: localhost"})
    void aConnectionThatSpeaksHttpIsClosedBeforeItsBodyRuns(String head) {
        start();
        for (int i = 0; i < 3; i++) {
            TestClient browser = node.connect();
            browser.call(head, "", "SET k v");
            assertThat(browser.closed).isTrue();
        }

        assertThat(client.call("EXISTS k")).isEqualTo(":0");
        assertThat(node.log).filteredOn(line -> line.contains("HTTP")).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"*11, multibulk length", "*1 $16385, bulk length"})
    void requestsAreSmallBeforeSigningIn(String lines, String what) {
        start("--requirepass", "p");

        assertThat(client.call(lines.split(" "))).isEqualTo("-ERR Protocol error: unauthenticated " + what);
        assertThat(client.closed).isTrue();
    }

    @Test
    void repliesDoNotPileUpForAClientThatHasNotSignedIn() {
        start("--requirepass", "p");
        TestClient stranger = node.connect();
        client.call("AUTH p");

        for (TestClient sender : List.of(client, stranger)) {
            sender.stalled = true;
            sender.send(("NOTHING " + "x".repeat(100) + "\r\n").repeat(10_000));
        }
        node.advanceMs(100);

        assertThat(List.of(client.closed, stranger.closed)).containsExactly(false, true);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "AUTH hunter2",
                "AUTH default hunter2",
                "AUTH a b hunter2",
                "HELLO 2 AUTH default hunter2 SETNAME n",
                "HELLO 2 SETNAME auth AUTH default hunter2",
                "HELLO AUTH default hunter2",
                "ACL SETUSER u >hunter2",
                "ACL DRYRUN default AUTH hunter2",
                "COMMAND GETKEYS AUTH hunter2",
                "CONFIG SET hz 10 REQUIREPASS hunter2",
                "CONFIG SET masterauth hunter2 hz x",
                "CONFIG SET tls-key-file-pass hunter2",
                "MIGRATE 127.0.0.1 0 missing 0 1 AUTH hunter2",
                "MIGRATE 127.0.0.1 0 \"\" 0 1 AUTH2 u hunter2 KEYS missing"
            })
    void aPasswordIsShownNowhere(String request) {
        start("--slowlog-log-slower-than", "0");
        TestClient monitor = node.connect();
        monitor.call("MONITOR");

        client.call(request, "MULTI", request, "EXEC");

        assertThat(client.call("SLOWLOG GET")).contains("(redacted)").doesNotContain("hunter2");
        assertThat(monitor.replies()).contains("EXEC").doesNotContain("hunter2");
        assertThat(client.call("ACL LOG", "ACL LIST") + node.log).doesNotContain("hunter2");
    }
}
