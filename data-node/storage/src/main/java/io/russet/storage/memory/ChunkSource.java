package io.russet.storage.memory;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Where {@link Memory} gets its chunks. Java 17 cannot free a direct buffer by itself, so the owner says how. */
public interface ChunkSource {
    /** Returns {@code bytes} bytes with any content, or null if the system has none to give. */
    @Nullable
    Lease acquire(int bytes);

    /** A buffer, and the way to give it back. */
    record Lease(ByteBuffer buffer, Runnable release) {}
}
