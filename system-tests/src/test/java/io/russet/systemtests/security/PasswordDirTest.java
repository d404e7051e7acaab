package io.russet.systemtests.security;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.RespClient;
import io.russet.server.Node;
import io.russet.systemtests.process.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PasswordDirTest {
    @RegisterExtension
    final LocalNodes nodes = new LocalNodes();

    @TempDir
    Path directory;

    private Path passwords;

    @BeforeEach
    void writePasswords() throws IOException {
        passwords = Files.createDirectory(directory.resolve("my passwords"));
        write("password", "old\n");
        write("member-password", "among us\n");
    }

    @Test
    void aNewPasswordWorksBesideTheOldWithoutARestartAndClientsStay() throws IOException {
        Node node = start("node");
        try (RespClient early = RespClient.connect(node.port())) {
            assertThat(early.call("DBSIZE").text()).startsWith("NOAUTH");
            assertReply(early.call("AUTH", "old"), "+OK");

            write("second-password", "old");
            write("password", "new");
            await().until(() -> admits(node, "default", "new"));
            assertThat(admits(node, "default", "old")).isTrue();

            Files.delete(passwords.resolve("second-password"));
            await().until(() -> !admits(node, "default", "old"));
            assertReply(early.call("DBSIZE"), "0");
            assertThat(admits(node, "default", "among us")).isFalse();
        }
    }

    @Test
    void aReplicaSignsInAsTheMemberWhateverTheClientsPasswordIs() throws IOException {
        Node primary = start("primary");
        passwords = Files.createDirectory(directory.resolve("others"));
        write("password", "another");
        write("member-password", "among us");

        Node replica = start("replica", "--replicaof", "127.0.0.1 " + primary.port());

        try (RespClient client = RespClient.connect(replica.port())) {
            client.call("AUTH", "another");
            await().until(() -> client.call("INFO", "replication").text().contains("master_link_status:up"));
            assertThat(client.call("CONFIG", "GET", "*").toString()).doesNotContain("among us", "another");
        }
    }

    @Test
    void aFileThatIsSpoiltLaterChangesNothing() throws IOException {
        Node node = start("node");

        write("password", "");

        await().until(() -> Files.readString(directory.resolve("node/node.log")).contains("Keeping the passwords"));
        assertThat(admits(node, "default", "old")).isTrue();
        assertThat(admits(node, "default", "")).isFalse();
    }

    @Test
    void anAclFileSetsTheRulesAndTheDirectoryThePasswords() throws IOException {
        Path users = Files.writeString(directory.resolve("users.acl"), "user default on nopass ~* +@all -dbsize");
        Node node = start("node", "--aclfile", users.toString());

        try (RespClient client = RespClient.connect(node.port())) {
            client.call("AUTH", "old");
            assertReply(client.call("ACL", "LOAD"), "+OK");
            assertReply(client.call("CONFIG", "SET", "requirepass", ""), "+OK");
            assertThat(client.call("CONFIG", "SET", "requirepass", "anything").text())
                    .contains("password-dir");
            assertThat(client.call("DBSIZE").text()).startsWith("NOPERM");
        }
        assertThat(admits(node, "default", "anything")).isFalse();
        assertThat(admits(node, "member", "among us")).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileReadsTheSameHoweverItWasSaved(String encoding) throws IOException {
        Files.write(passwords.resolve("password"), "\ufeff pässword \r\n\r\n".getBytes(encoding));

        assertThat(admits(start("node"), "default", " pässword ")).isTrue();
    }

    @Test
    void aStartThatWouldBeAmbiguousOrOpenIsRefused() throws IOException {
        assertThatThrownBy(() -> start("node", "--requirepass", "third")).hasMessageContaining("keep one of the two");

        write("password", "one secret\nanother secret");
        assertThatThrownBy(() -> start("node")).hasMessageEndingWith("password: expected one line");

        Files.delete(passwords.resolve("password"));
        assertThatThrownBy(() -> start("node")).hasMessageEndingWith("password: expected a file with a password");
    }

    private Node start(String name, String... options) throws IOException {
        List<String> all =
                new ArrayList<>(List.of("--port", "" + FreePorts.next(), "--password-dir", passwords.toString()));
        all.addAll(List.of("--repl-diskless-sync-delay", "0"));
        all.addAll(List.of(options));
        return nodes.start(Files.createDirectories(directory.resolve(name)), all);
    }

    private void write(String name, String text) throws IOException {
        Files.move(
                Files.writeString(directory.resolve("draft"), text),
                passwords.resolve(name),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private static boolean admits(Node node, String user, String password) {
        try (RespClient client = RespClient.connect(node.port())) {
            return !client.call("AUTH", user, password).isError();
        }
    }
}
