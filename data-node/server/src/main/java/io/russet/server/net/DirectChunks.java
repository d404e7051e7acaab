package io.russet.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.util.internal.PlatformDependent;
import io.russet.storage.memory.ChunkSource;
import org.jspecify.annotations.Nullable;

/** Storage's memory, from malloc by way of Netty, which can free it at once on any JDK. */
public final class DirectChunks implements ChunkSource {
    private final ByteBufAllocator allocator = new UnpooledByteBufAllocator(true, true);

    /** {@code -XX:MaxDirectMemorySize}. */
    public static long limitBytes() {
        return PlatformDependent.maxDirectMemory();
    }

    @Override
    public @Nullable Lease acquire(int bytes) {
        try {
            ByteBuf buffer = allocator.directBuffer(bytes, bytes);
            return new Lease(buffer.nioBuffer(0, bytes), buffer::release);
        } catch (OutOfMemoryError e) {
            return null;
        }
    }
}
