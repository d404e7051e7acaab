package io.russet.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import java.nio.ByteBuffer;

/**
 * Lets all sockets of one loop read into the same buffer, which stays in the cache. That is safe because a connection
 * copies what it gets before the next read. If the buffer is still in use all the same, the read gets another.
 */
final class ReadBuffer extends DefaultMaxMessagesRecvByteBufAllocator {
    private static final int BYTES = 64 * 1024;

    /** In a row from one socket, as in Netty's own. */
    private static final int MAX_READS = 16;

    private final ByteBuf shared = Unpooled.wrappedBuffer(ByteBuffer.allocateDirect(BYTES));

    ReadBuffer() {
        super(MAX_READS);
    }

    @Override
    @SuppressWarnings("deprecation") // Netty's signature.
    public Handle newHandle() {
        return new MaxMessageHandle() {
            @Override
            public int guess() {
                return BYTES;
            }

            @Override
            public ByteBuf allocate(ByteBufAllocator allocator) {
                return shared.refCnt() == 1 ? shared.clear().retain() : super.allocate(allocator);
            }
        };
    }
}
