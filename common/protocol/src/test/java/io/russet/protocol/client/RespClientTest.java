package io.russet.protocol.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RespClientTest {
    @Test
    void sendsBulkStringsAndStillReadsAfterATimeout() throws IOException {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                RespClient client = RespClient.connect(listener.getLocalPort());
                Socket server = listener.accept()) {
            String request = "*3\r\n$3\r\nSET\r\n$1\r\n\u00ff\r\n$2\r\n42\r\n";

            client.timeout(Duration.ofMillis(1));
            assertThatThrownBy(() -> client.call("SET", new byte[] {-1}, 42))
                    .hasCauseInstanceOf(SocketTimeoutException.class);
            assertThat(server.getInputStream().readNBytes(request.length())).isEqualTo(request.getBytes(ISO_8859_1));

            server.getOutputStream().write("+OK\r\n".getBytes(ISO_8859_1));
            assertThat(client.timeout(RespClient.DEFAULT_TIMEOUT).read()).isEqualTo(new Resp.SimpleString("OK"));
        }
    }
}
