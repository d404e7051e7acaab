package io.russet.systemtests.badinput;

import static io.russet.systemtests.support.Replies.assertReply;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.NodeFixture;
import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares all that the node sends on a connection, up to its close, with what Redis sends. */
class ProtocolErrorTest extends NodeFixture {
    private static final int MAX_LINE_BYTES = 64 * 1024;

    static Stream<Named<String>> malformed() {
        return Stream.of(
                named("count is no number", "*x\r\n"),
                named("count is empty", "*\r\n"),
                named("count has a plus", "*+1\r\n"),
                named("count has a leading zero", "*01\r\n"),
                named("count passes 31 bits", "*2147483648\r\n"),
                named("count passes 64 bits", "*99999999999999999999\r\n"),
                named("count never ends", "*" + "1".repeat(MAX_LINE_BYTES)),
                named("argument is no bulk string", "*1\r\n:1\r\n"),
                named("argument is an array", "*1\r\n*1\r\n"),
                named("argument starts with a high byte", "*1\r\n\u00ff\r\n"),
                named("argument is an empty line", "*1\r\n\r\n"),
                named("length is no number", "*1\r\n$x\r\n"),
                named("length is negative", "*1\r\n$-1\r\n"),
                named("length passes proto-max-bulk-len", "*1\r\n$536870913\r\n"),
                named("length never ends", "*1\r\n$" + "1".repeat(MAX_LINE_BYTES)),
                named("inline request never ends", "x".repeat(MAX_LINE_BYTES + 1)),
                named("quote is not closed", "ECHO \"a\r\n"),
                named("text follows a quote", "ECHO 'a'b\r\n"),
                named("good requests come first", "PING\r\n*2\r\n$4\r\nECHO\r\n$1\r\na\r\n*x\r\n"),
                named("a good request follows", "*1\r\n$x\r\nPING\r\n"),
                named("inside a transaction", "MULTI\r\nSET k v\r\n*x\r\nEXEC\r\n"));
    }

    static Stream<Named<String>> oddButLegal() {
        return Stream.of(
                named("empty requests", "\r\n\n  \r\n*0\r\n*-1\r\n*-5\r\n"),
                named("bare line feeds", "PING\nECHO a\n"),
                named("quotes and escapes", "ECHO \"a\\x00\\n\\\"b\"\r\nECHO 'it\\'s'\r\n \tECHO   \"\"  \r\n"),
                named("anything ends a bulk string", "*2\r\n$4\r\nECHOxx$1\r\nayy"),
                named("empty command name", "*1\r\n$0\r\n\r\n"),
                named("line break in an unknown command", "*2\r\n$4\r\na\r\nb\r\n$3\r\nc\nd\r\n"),
                named("long unknown command", "x".repeat(300) + " " + "y".repeat(300) + " z\r\n"),
                named("reply types as commands", "+OK\r\n:1\r\n$4\r\n"));
    }

    static Stream<Named<String>> tooLargeForAStranger() {
        return Stream.of(named("many arguments", "*11\r\n"), named("long argument", "*1\r\n$16385\r\n"));
    }

    @ParameterizedTest
    @MethodSource("malformed")
    void malformedRequestGetsRedissErrorAndIsClosed(String request, SharedServers servers) throws IOException {
        String expected = converse(servers.empty(Servers.oracle()), request);

        assertThat(expected).contains("-ERR Protocol error");
        assertThat(converse(node, request)).isEqualTo(expected);
        assertReply(admin.call("DBSIZE"), "0");
    }

    @ParameterizedTest
    @MethodSource("oddButLegal")
    void oddRequestIsReadAsRedisReadsIt(String request, SharedServers servers) throws IOException {
        String expected = converse(servers.empty(Servers.oracle()), request + "QUIT\r\n");

        assertThat(expected).endsWith("+OK\r\n");
        assertThat(converse(node, request + "QUIT\r\n")).isEqualTo(expected);
    }

    @ParameterizedTest
    @MethodSource("tooLargeForAStranger")
    void clientThatHasNotSignedInMaySendOnlySmallRequests(String request) throws IOException {
        configure("requirepass", "secret");

        try (ServerProcess redis = Servers.oracle().start()) {
            try (RespClient client = redis.connect()) {
                client.call("CONFIG", "SET", "requirepass", "secret");
            }
            assertThat(converse(node, request))
                    .isEqualTo(converse(redis, request))
                    .contains("unauthenticated");
        }
    }

    @Test
    void httpRequestFromABrowserRunsNoCommand() throws IOException {
        converse(node, "POST / HTTP/1.1\r\nHost: localhost\r\n\r\nSET k v\r\n");
        converse(node, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\nSET k v\r\n");

        assertReply(admin.call("DBSIZE"), "0");
    }

    @Test
    void bulkLimitFollowsItsDirective() throws IOException {
        configure("proto-max-bulk-len", "1mb");

        assertThat(converse(node, "*1\r\n$1048577\r\n")).isEqualTo("-ERR Protocol error: invalid bulk length\r\n");
        assertReply(admin.call("SET", "k", new byte[1024 * 1024]), "+OK");
    }

    @Test
    void requestMayArriveAByteAtATime() {
        RespClient slow = connect();
        for (byte b : "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$10\r\n01234\r\n789\r\nGET k\r\n".getBytes(ISO_8859_1)) {
            slow.sendRaw(new byte[] {b}).flush();
            admin.call("PING");
        }

        assertReply(slow.read(), "+OK");
        assertReply(slow.read(), "`01234\\r\\n789`");
    }

    private static String converse(ServerProcess server, String request) throws IOException {
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream().write(request.getBytes(ISO_8859_1));
            socket.getInputStream().transferTo(received);
        } catch (SocketException reset) {
            // A close with unread input arrives as a reset.
        }
        return received.toString(ISO_8859_1);
    }
}
