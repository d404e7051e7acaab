package io.russet.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.internal.PlatformDependent;
import io.russet.storage.memory.ChunkSource;
import io.russet.storage.memory.Memory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Storage's memory, from malloc by way of Netty, which can free it at once on any JDK.
 *
 * <p>The first touch of a huge page can take milliseconds, above all in a virtual machine. So once data grows, a thread
 * of its own keeps one chunk ready with its pages touched.
 */
public final class DirectChunks implements ChunkSource, AutoCloseable {
    private static final int SMALL_PAGE_BYTES = 4096;

    private final ByteBufAllocator allocator = new UnpooledByteBufAllocator(true, true);
    private final ExecutorService preparer =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("russet-memory", true, Thread.MIN_PRIORITY));
    private @Nullable CompletableFuture<@Nullable Lease> spare;
    private boolean growing;

    /** {@code -XX:MaxDirectMemorySize}. */
    public static long limitBytes() {
        return PlatformDependent.maxDirectMemory();
    }

    /** Never waits for the spare: one that is not ready is left for the next call. */
    @Override
    public @Nullable Lease acquire(int bytes) {
        if (bytes != Memory.CHUNK_BYTES || (spare != null && !spare.isDone())) {
            return allocate(bytes);
        }
        Lease ready = spare == null ? null : spare.join();
        Lease lease = ready == null ? allocate(bytes) : ready;
        spare = growing ? CompletableFuture.supplyAsync(this::prepare, preparer) : null;
        growing = true;
        return lease;
    }

    /** Frees the spare. Chunks that were handed out are their holder's to release. */
    @Override
    public void close() {
        Lease unused = spare == null ? null : spare.join();
        if (unused != null) {
            unused.release().run();
        }
        spare = null;
        preparer.shutdown();
    }

    private @Nullable Lease prepare() {
        Lease lease = allocate(Memory.CHUNK_BYTES);
        for (int i = 0; lease != null && i < Memory.CHUNK_BYTES; i += SMALL_PAGE_BYTES) {
            lease.buffer().put(i, (byte) 0);
        }
        return lease;
    }

    private @Nullable Lease allocate(int bytes) {
        try {
            ByteBuf buffer = allocator.directBuffer(bytes, bytes);
            return new Lease(buffer.nioBuffer(0, bytes), buffer::release);
        } catch (OutOfMemoryError e) {
            return null;
        }
    }
}
