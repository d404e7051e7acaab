package io.russet.sentinel.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.ProtocolException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplyDecoderTest {
    private final EmbeddedChannel channel = new EmbeddedChannel(new ReplyDecoder());

    private void receive(String text) {
        channel.writeInbound(Unpooled.wrappedBuffer(text.getBytes(ISO_8859_1)));
    }

    @Test
    void repliesMayArriveAByteAtATime() {
        "+PONG\r\n*3\r\n:1\r\n$4\r\na\r\nb\r\n$-1\r\n-LOADING x\r\n*-1\r\n"
                .chars()
                .forEach(letter -> receive(Character.toString(letter)));

        assertThat(channel.inboundMessages()).hasToString("[+PONG, [1, \"a\\r\\nb\", nil], -LOADING x, nil-array]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HTTP/1.1 400 Bad Request\r\n",
                "$2000000\r\n",
                ":x\r\n",
                "+\n",
                "*1\r\n*1\r\n*1\r\n*1\r\n*1\r\n*1\r\n*1\r\n*1\r\n*1\r\n"
            })
    void whatIsNotRespOrPassesALimitFailsTheConnection(String text) {
        assertThatThrownBy(() -> receive(text)).hasCauseInstanceOf(ProtocolException.class);
    }

    @Test
    void aLineWithoutAnEndIsNotKeptForEver() {
        assertThatThrownBy(() -> receive("+" + "x".repeat(ReplyDecoder.MAX_REPLY_BYTES)))
                .hasMessageContaining("longer than");
    }
}
