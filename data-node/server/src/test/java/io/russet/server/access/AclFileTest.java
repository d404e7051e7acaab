package io.russet.server.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.client.Resp;
import io.russet.protocol.config.ConfigException;
import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AclFileTest extends NodeOnDisk {
    private static final String USERS = "user ann on >päss ~a* +@all\n\n# Reads only.\n\tUSER  bob on >b (~b +get)\n";

    private Path file;

    @BeforeEach
    void writeFile() throws IOException {
        file = Files.writeString(directory.resolve("users.acl"), USERS);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false, false", "UTF-8, true, true", "UTF-16LE, true, true", "UTF-16BE, true, false"})
    void aFileReadsAlikeHoweverItWasSaved(Charset charset, boolean marked, boolean crlf) throws IOException {
        Files.writeString(file, (marked ? "\uFEFF" : "") + USERS.replace("\n", crlf ? "\r\n" : "\n"), charset);
        start("--aclfile", "users.acl");

        assertThat(client.call("AUTH ann \"p\\xc3\\xa4ss\"", "SET a 1", "AUTH bob b", "GET b", "GET a"))
                .isEqualTo("+OK +OK +OK $-1 -NOPERM No permissions to access a key");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "user cy on hunter2",
                "user cy on >hunter2 +nothing",
                "user cy on <hunter2",
                "user cy on #hunter2",
                "user cy (+get >hunter2)",
                "user cy (+get >hunter2",
                "user ann on >hunter2",
                "cy on >hunter2",
                "user"
            })
    void aBadLineIsNamedWithoutItsPasswordAndChangesNothing(String line) throws IOException {
        start("--aclfile", "users.acl");
        Resp before = client.parsed("ACL LIST");
        Files.writeString(file, "user ann off\n" + line);

        assertThat(client.await("ACL LOAD"))
                .startsWith("-ERR")
                .contains("users.acl:2")
                .doesNotContain("hunter2");
        assertThat(client.parsed("ACL LIST")).isEqualTo(before);
        assertThat(node.log.toString()).doesNotContain("hunter2");
        assertThatThrownBy(() -> start("--aclfile", "users.acl"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("users.acl:2")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void whatIsSavedComesBackAfterARestart() throws IOException {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        start("--aclfile", "users.acl");
        client.ask((Object[]) "ACL SETUSER c\377 on >hunter2 %R~\"(x &y +select|1 (%W~z +set) (~w)".split(" "));
        client.call("ACL DELUSER bob");
        Resp before = client.parsed("ACL LIST");

        assertThat(client.await("ACL SAVE")).isEqualTo("+OK");
        start("--aclfile", "users.acl");

        assertThat(client.parsed("ACL LIST")).isEqualTo(before);
        assertThat(before.items()).hasSize(3);
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-r-----"));
    }

    @Test
    void aSelectorWhosePatternEndsInAParenthesisIsNotSavedAsSomethingElse() {
        start("--aclfile", "users.acl");

        assertThat(client.call("ACL SETUSER u \"(~a) +get)\""))
                .isEqualTo("-ERR Error in ACL SETUSER modifier '(~a) +get)': Syntax error");
    }

    @Test
    void loadingClosesTheClientsOfUsersThatHaveGone() throws IOException {
        start("--aclfile", "users.acl");
        TestClient bob = node.connect();
        bob.call("AUTH bob b");
        Files.writeString(file, "user ann off");

        assertThat(client.await("ACL LOAD")).isEqualTo("+OK");
        assertThat(bob.closed).isTrue();
        assertThat(client.call("ACL USERS")).isEqualTo("*2 $3 ann $7 default");
    }

    @Test
    void aFileThatLeavesOutTheDefaultUserDoesNotUndoRequirepass() {
        start("--aclfile", "users.acl", "--requirepass", "p");
        client.call("AUTH p");

        assertThat(client.await("ACL LOAD")).isEqualTo("+OK");
        assertThat(node.connect().call("PING")).startsWith("-NOAUTH");
    }

    @Test
    void aMissingFileOrTwoSourcesOfUsersStopTheStart() {
        assertThatThrownBy(() -> start("--aclfile", "none.acl"))
                .hasMessageEndingWith("none.acl: No such file or directory");
        assertThatThrownBy(() -> start("--aclfile", "users.acl", "--user", "u", "on"))
                .hasMessageContaining("keep one of the two");
    }
}
