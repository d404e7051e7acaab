package io.russet.systemtests.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.server.Node;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.support.Installed;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnixSocketTest {
    @RegisterExtension
    final LocalNodes nodes = new LocalNodes();

    @TempDir
    Path directory;

    private Path socket;

    @BeforeEach
    void nameSocket() {
        socket = directory.resolve("node.sock");
    }

    @ParameterizedTest(name = "{0}, io-threads {1}")
    @CsvSource({"auto, 1", "auto, 2", "epoll, 1", "nio, 1"})
    void aNodeServesOnItsSocketAloneAndRemovesItAtTheEnd(String transport, String threads) throws IOException {
        Node node = start("--io-transport", transport, "--io-threads", threads, "--unixsocketperm", "660");
        String value = "v".repeat(1_000_000);

        assertThat(cli("SET k " + value + "\nGET k\n")).isEqualTo("OK\n" + value + "\n");
        assertThat(cli("CLIENT INFO\n")).contains(" addr=" + socket + ":0 ", " flags=U ");
        assertThat(Files.getPosixFilePermissions(socket)).isEqualTo(PosixFilePermissions.fromString("rw-rw----"));
        node.close();
        assertThat(socket).doesNotExist();
    }

    @Test
    void onlyASocketThatNobodyListensOnIsReplaced() throws IOException {
        Files.writeString(socket, "data");
        assertThatThrownBy(this::start).hasMessageContaining("is not a socket");
        assertThat(socket).hasContent("data");
        Files.delete(socket);
        try (ServerSocketChannel crashed = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            crashed.bind(UnixDomainSocketAddress.of(socket));
        }

        start();

        assertThatThrownBy(this::start).hasMessageContaining("already in use");
        assertThat(cli("PING\n")).isEqualTo("PONG\n");
    }

    @Test
    void aPathThatCannotBeASocketIsNamed() {
        socket = directory.resolve("s".repeat(120));
        assertThatThrownBy(this::start).hasMessageStartingWith("Cannot listen on " + socket);
        socket = directory.resolve("missing/node.sock");
        assertThatThrownBy(this::start).hasMessageStartingWith("Cannot listen on " + socket);
    }

    @Test
    void aSlowCommandShowsInTheLatencyReportsAndTheSlowLog() {
        start("--enable-debug-command", "local", "--latency-monitor-threshold", "20");

        assertThat(cli("DEBUG SLEEP 0.03\nLATENCY LATEST\n")).containsPattern("command\n\\d+\n\\d+\n\\d+\n");
        assertThat(cli("LATENCY GRAPH command\nLATENCY DOCTOR\n")).contains("command - high", "SLOWLOG GET");
        assertThat(cli("SLOWLOG GET\n")).contains("SLEEP\n0.03\n" + socket + ":0");
        assertThat(cli("LATENCY RESET command nothing\n")).isEqualTo("1\n");
    }

    private Node start(String... options) {
        List<String> all = new ArrayList<>(List.of("--port", "0", "--unixsocket", socket.toString()));
        all.addAll(List.of(options));
        return nodes.start(directory, all);
    }

    private String cli(String input) {
        String program = Installed.program("redis-cli", "redis-tools").toString();
        return ChildProcess.run(List.of(program, "-s", socket.toString()), input, Duration.ofSeconds(30));
    }
}
