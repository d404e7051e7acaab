package io.russet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.server.config.Config;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NodeTest {
    private static final Resp OK = new Resp.SimpleString("OK");

    @Test
    void twoNodesInOneJvmShareNothing() {
        try (Node first = start("auto");
                Node second = start("auto");
                RespClient one = RespClient.connect(first.port());
                RespClient other = RespClient.connect(second.port())) {
            one.call("SET", "k", "v");

            assertThat(other.call("DBSIZE").number()).isZero();
            assertThat(one.call("DBSIZE").number()).isOne();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "nio"})
    void thePortMovesAtRunTimeButNotOntoATakenOne(String transport) throws IOException {
        try (Node node = start(transport);
                RespClient client = RespClient.connect(node.port());
                ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int next = freePort();

            assertThat(client.call("CONFIG", "SET", "port", next)).isEqualTo(OK);
            assertThat(client.call("CONFIG", "SET", "port", taken.getLocalPort())
                            .text())
                    .contains("Unable to listen");

            assertThat(node.port()).isEqualTo(next);
            try (RespClient late = RespClient.connect(next)) {
                assertThat(late.call("SET", "k", "v")).isEqualTo(OK);
            }
        }
    }

    private static Node start(String transport) {
        return Node.start(
                Config.load(List.of("--port", "" + freePort(), "--io-transport", transport, "--loglevel", "nothing")));
    }

    private static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
