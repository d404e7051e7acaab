package io.russet.server.net;

import io.netty.channel.unix.Buffer;
import io.netty.channel.unix.Socket;
import io.netty.channel.unix.UnixChannel;
import io.russet.protocol.resp.ReplyWriter;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Sends on a non-blocking socket with a system call of its own, through one buffer that stays in the cache. */
final class SocketSender implements DirectSender {
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(ReplyWriter.MAX_BYTES);
    private final long address = Buffer.memoryAddress(buffer);

    @Override
    public int send(ChannelLink link, byte[] bytes, int length) {
        if (length > buffer.capacity()) {
            return 0;
        }
        try {
            buffer.put(0, bytes, 0, length);
            return ((Socket) ((UnixChannel) link.channel).fd()).sendAddress(address, 0, length);
        } catch (IOException e) {
            // The write through Netty that follows meets the same error, and deals with it.
            return 0;
        }
    }
}
