package io.russet.protocol.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.bytes.Bytes;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RespDecoderTest {
    @Test
    void readsEveryResp2Type() throws IOException {
        assertThat(decode("*7\r\n+OK\r\n-ERR no\r\n:-5\r\n$4\r\na\r\n\u00ff\r\n$-1\r\n*-1\r\n*0\r\n"))
                .hasToString("[+OK, -ERR no, -5, \"a\\r\\n\\xff\", nil, nil-array, []]");
    }

    @Test
    void readsEveryResp3Type() throws IOException {
        assertThat(decode(">6\r\n_\r\n#t\r\n,1.50\r\n(18446744073709551616\r\n!1\r\nE\r\n=6\r\ntxt:hi\r\n"))
                .hasToString(">[null, true, ,1.50, (18446744073709551616, !\"E\", txt:\"hi\"]");
        assertThat(decode("|1\r\n+ttl\r\n:3\r\n%1\r\n+a\r\n~1\r\n:1\r\n")).hasToString("|{+ttl: 3} {+a: ~[1]}");
    }

    @Test
    void readsAStringLongerThanItsBuffer() throws IOException {
        String content = "0123456789".repeat(10_000);

        assertThat(decode("$100000\r\n" + content + "\r\n")).isEqualTo(Resp.Bulk.of(content));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"?\r\n", ":x\r\n", "$-2\r\n", "$536870913\r\n", "$1\r\nab\r\n", "#x\r\n", "=1\r\nx\r\n", "+a\rb"
            })
    void refusesWhatIsNotResp(String wire) {
        assertThatThrownBy(() -> decode(wire)).isInstanceOf(ProtocolException.class);
    }

    @Test
    void refusesEndlessNestingAndEndlessLines() {
        assertThatThrownBy(() -> decode("*1\r\n".repeat(1000))).hasMessageContaining("nested deeper");
        assertThatThrownBy(() -> decode("+".repeat(2 * RespDecoder.MAX_LINE_BYTES)))
                .hasMessageContaining("line longer");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "+OK", "$536870912\r\nab", "*500000000\r\n:1\r\n"})
    void reportsAStreamThatEndsEarly(String wire) {
        assertThatThrownBy(() -> decode(wire)).isInstanceOf(EOFException.class);
    }

    private static Resp decode(String wire) throws IOException {
        return new RespDecoder(new ByteArrayInputStream(Bytes.latin1(wire).array())).read();
    }
}
