package io.russet.server.snapshot;

import java.io.Closeable;
import java.io.IOException;

/** Where a snapshot goes. One worker calls it: {@link #open}, the writes, {@link #commit}, and in any case {@link #close}. */
public interface SnapshotTarget extends Closeable {
    void open() throws IOException;

    void write(byte[] bytes, int length) throws IOException;

    void commit() throws IOException;

    /** Whether the walk should rest. What writes force to be saved still comes. Asked on the command thread. */
    default boolean isBusy() {
        return false;
    }
}
