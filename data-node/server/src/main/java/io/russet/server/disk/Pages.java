package io.russet.server.disk;

import io.russet.storage.memory.ChunkSource;
import io.russet.storage.memory.StorageFullException;
import java.util.ArrayDeque;

/** Buffers outside the heap for bytes on their way somewhere, so that no collection copies them. Safe from any thread. */
public final class Pages implements AutoCloseable {
    public static final int BYTES = 256 * 1024;

    private static final int MAX_SPARE = 16;

    private final ChunkSource source;
    private final ArrayDeque<ChunkSource.Lease> spare = new ArrayDeque<>();
    private boolean closed;

    public Pages(ChunkSource source) {
        this.source = source;
    }

    /** Throws {@link StorageFullException} if the system has no memory to give. */
    public synchronized ChunkSource.Lease take() {
        ChunkSource.Lease page = spare.isEmpty() ? source.acquire(BYTES) : spare.pop();
        if (page == null) {
            throw new StorageFullException(BYTES);
        }
        return page;
    }

    public synchronized void give(ChunkSource.Lease page) {
        if (spare.size() < MAX_SPARE && !closed) {
            spare.push(page);
        } else {
            page.release().run();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        spare.forEach(page -> page.release().run());
        spare.clear();
    }
}
