package io.russet.server.net;

import io.netty.channel.Channel;
import io.netty.channel.unix.Socket;
import io.netty.channel.unix.UnixChannel;
import io.russet.protocol.resp.ReplyWriter;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Hands a reply straight to the kernel, through one buffer that stays in the cache, and so spares it Netty's allocator,
 * pipeline and queue. It belongs to the command thread, and serves that thread's own channels.
 */
final class DirectSender {
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(ReplyWriter.MAX_BYTES);

    /** Returns how many bytes went. The channel must be active, with nothing queued. */
    int send(Channel channel, byte[] bytes, int length) {
        try {
            return ((Socket) ((UnixChannel) channel).fd()).send(buffer.put(0, bytes, 0, length), 0, length);
        } catch (IOException e) {
            // The write through Netty that follows meets the same error, and deals with it.
            return 0;
        }
    }
}
