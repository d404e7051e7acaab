package io.russet.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.russet.protocol.config.ConfigException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoaderTest {
    @TempDir
    Path directory;

    @Test
    void aNodeIsPrivateByDefault() {
        Config config = Config.load(List.of());
        assertThat(config.get(NetworkDirectives.BIND)).containsExactly("127.0.0.1", "-::1");
        assertThat(config.get(SecurityDirectives.PROTECTED_MODE)).isTrue();
        assertThat(config.get(ProcessDirectives.DIR)).isAbsolute();
        assertThat(config.path(ProcessDirectives.LOGFILE)).isEmpty();
        assertThat(config.file()).isEmpty();
        assertThat(config.notices()).isEmpty();
    }

    @Test
    void laterLinesAndOptionsWin() throws IOException {
        Config config = load(
                "maxmemory 1gb\nMAXMEMORY 2GB\nhz 20\nhash-max-ziplist-entries 7\nbind a b",
                "--hz",
                "9999",
                "--bind",
                "c d");
        assertThat(config.get(MemoryDirectives.MAXMEMORY)).isEqualTo(2L << 30);
        assertThat(config.get(ProcessDirectives.HZ)).isEqualTo(500);
        assertThat(config.get(KeyspaceDirectives.HASH_MAX_LISTPACK_ENTRIES)).isEqualTo(7);
        assertThat(config.get(NetworkDirectives.BIND)).containsExactly("c", "d");
        assertThat(config.file()).contains(directory.resolve("redis.conf"));
    }

    @Test
    void dirMovesTheStartOfRelativePaths() throws IOException {
        Path data = Files.createDirectories(directory.resolve("a/b")).toRealPath();
        Files.writeString(directory.resolve("a/more.conf"), "dir b");
        Config config = load("pidfile node.pid\ndir a\ninclude more.conf");
        assertThat(config.get(ProcessDirectives.DIR)).isEqualTo(data);
        assertThat(config.path(ProcessDirectives.PIDFILE)).contains(data.resolve("node.pid"));
    }

    @ParameterizedTest
    @CsvSource({
        "'',8379,false",
        "port 7000,9000,false",
        "port 0,0,false",
        "port 64000,0,false",
        "http-port 0,0,true",
        "http-port 81,81,true"
    })
    void theHttpPortFollowsThePortUnlessGiven(String text, int port, boolean given) throws IOException {
        Config config = load(text);
        assertThat(config.get(NetworkDirectives.HTTP_PORT)).isEqualTo(port);
        assertThat(config.isGiven(NetworkDirectives.HTTP_PORT)).isEqualTo(given);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    maxmemory 2 gigs | 'maxmemory 2 gigs': expected one size, such as 2gb
                    port 65536 | 'port 65536': expected one integer from 0 to 65535
                    protected-mode true | 'protected-mode true': expected yes or no
                    protected-mode no # x | 'protected-mode no # x': expected yes or no (a comment needs a line of its own)
                    io-transport uring | 'io-transport uring': expected auto, io_uring, epoll, kqueue or nio
                    dir données | 'dir données': expected one directory that exists and that this user may enter
                    dir "a\\nb" | 'dir "a\\nb"': expected one directory that exists and that this user may enter
                    maxmemry 1gb | 'maxmemry': unknown directive
                    loadmodule x  | 'loadmodule ...': Russet cannot load Redis modules; remove this directive to run without
                    """)
    void anErrorNamesFileLineAndCause(String text, String message) {
        assertThatThrownBy(() -> load("\n" + text))
                .isInstanceOf(ConfigException.class)
                .hasMessage("redis.conf:2: " + message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "requirepass hunter2 x",
                "requirepas hunter2",
                "requirepasshunter2",
                "requirepass:hunter2",
                "requirepass 'hunter2",
                "masterauth x hunter2",
                "tls-key-file-pass hunter2 x",
                "port 1 REQUIREPASS hunter2",
                "sentinel auth-pass m hunter2"
            })
    void anErrorNeverShowsAPassword(String text) {
        assertThatThrownBy(() -> load(text))
                .isInstanceOf(ConfigException.class)
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void saveLinesAddToEachOtherButReplaceTheDefault() throws IOException {
        assertThat(load("").get(PersistenceDirectives.SAVE)).containsExactly(3600L, 1L, 300L, 100L, 60L, 10_000L);
        assertThat(load("save 900 1\nsave 5 6").get(PersistenceDirectives.SAVE)).containsExactly(900L, 1L, 5L, 6L);
        assertThat(load("save 900 1\nsave \"\"").get(PersistenceDirectives.SAVE))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"loadmodule x.so", "socket-mark-id 1"})
    void safetyThatIsMissingIsRefused(String text) {
        assertThatThrownBy(() -> load(text))
                .hasMessageStartingWith("redis.conf:1: ")
                .hasMessageContaining(": Russet ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"replicaof 10.0.0.1 6379", "sentinel-addresses 10.0.0.1:26379"})
    void nothingElseMayDecideTheRoleInClusterMode(String text) {
        assertThatThrownBy(() -> load("cluster-enabled yes\n" + text))
                .hasMessageStartingWith("redis.conf:2: ")
                .hasMessageContaining("not allowed in cluster mode");
    }

    @Test
    void whatIsSwitchedOffAgainAsksForNothing() throws IOException {
        Config config = load(
                "save 900 1\nsave 60 5\nappendonly yes\nreplicaof no one\nuser default on nopass ~* &* +@all",
                "--save",
                "",
                "--appendonly",
                "no");
        assertThat(config.matching(List.of("save", "appendonly")))
                .containsExactly(entry("save", ""), entry("appendonly", "no"));
    }

    @Test
    void directivesWithoutMeaningAreNamed() throws IOException {
        assertThat(load("daemonize no\nrdbcompression no").notices()).isEmpty();
        assertThat(load("daemonize yes").notices()).singleElement().asString().contains("foreground");
        assertThat(load("activedefrag yes\nlua-replicate-commands yes\nactivedefrag no")
                        .notices())
                .singleElement()
                .asString()
                .endsWith(": activedefrag, lua-replicate-commands");
    }

    @Test
    void debiansOwnFileLoads() throws IOException {
        Path file = Path.of("/etc/redis/redis.conf");
        assumeTrue(
                Files.isReadable(file) && Files.isExecutable(Path.of("/var/lib/redis")),
                "install Debian's redis-server and join the group redis");
        Config config = Config.load(List.of(file.toString()));
        assertThat(config.get(ProcessDirectives.DIR))
                .isEqualTo(Path.of("/var/lib/redis").toRealPath());
        assertThat(config.notices()).hasSize(2);
    }

    private Config load(String text, String... options) throws IOException {
        Files.writeString(directory.resolve("redis.conf"), text);
        List<String> arguments = new ArrayList<>(List.of("redis.conf"));
        arguments.addAll(List.of(options));
        return Loader.load(arguments, directory, InputStream.nullInputStream());
    }
}
