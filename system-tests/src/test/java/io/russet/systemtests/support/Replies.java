package io.russet.systemtests.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.io.EOFException;
import java.net.SocketException;

/** Assertions on what a server sends. */
public final class Replies {
    private Replies() {}

    /** Compares with the reply's printed form, in which {@code `} may stand for {@code "}. */
    public static void assertReply(Resp reply, String expected) {
        assertThat(reply.toString()).isEqualTo(expected.replace('`', '"'));
    }

    /** The server hangs up without sending anything more. */
    public static void assertClosed(RespClient client) {
        assertThatThrownBy(client::read).cause().isInstanceOfAny(EOFException.class, SocketException.class);
    }

    /** The server hangs up before it has sent this many values. */
    public static void assertClosedWithin(RespClient client, int values) {
        assertThatThrownBy(() -> {
                    for (int i = 0; i < values; i++) {
                        client.read();
                    }
                })
                .cause()
                .isInstanceOfAny(EOFException.class, SocketException.class);
    }
}
