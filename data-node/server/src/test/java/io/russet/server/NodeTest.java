package io.russet.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.epoll.Epoll;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.server.config.Config;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

    @ParameterizedTest(name = "{0}, io-threads {1}")
    @CsvSource({"auto, 1", "auto, 2", "epoll, 1", "epoll, 2", "nio, 1", "nio, 2"})
    void aClientThatHalfClosesHasEveryRequestRunAndGetsEveryReply(String transport, int threads) throws IOException {
        assumeTrue(!transport.equals("epoll") || Epoll.isAvailable(), "epoll needs Linux");
        try (Node node = start(transport, threads);
                RespClient observer = RespClient.connect(node.port());
                Socket socket = new Socket(InetAddress.getLoopbackAddress(), node.port())) {
            socket.setSoTimeout(30_000);
            observer.call("SETRANGE", "big", 2_999_999, "x");
            String requests = "CLIENT REPLY OFF\r\n" + "INCR n\r\n".repeat(200_000) + "CLIENT REPLY ON\r\n"
                    + "GET big\r\n".repeat(10);

            socket.getOutputStream().write(requests.getBytes(StandardCharsets.US_ASCII));
            socket.shutdownOutput();
            long received = socket.getInputStream().transferTo(OutputStream.nullOutputStream());

            assertThat(received).isEqualTo("+OK\r\n".length() + 10 * ("$3000000\r\n\r\n".length() + 3_000_000L));
            assertThat(observer.call("GET", "n").text()).isEqualTo("200000");
        }
    }

    private static Node start(String transport) {
        return start(transport, 1);
    }

    private static Node start(String transport, int threads) {
        return Node.start(Config.load(List.of(
                "--save",
                "",
                "--port",
                "" + freePort(),
                "--io-transport",
                transport,
                "--io-threads",
                "" + threads,
                "--loglevel",
                "nothing")));
    }

    private static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
