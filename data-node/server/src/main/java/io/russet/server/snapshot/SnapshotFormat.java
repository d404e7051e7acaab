package io.russet.server.snapshot;

import io.russet.storage.snapshot.SnapshotSink;

/** How a snapshot is written down. An instance serves one snapshot. */
public interface SnapshotFormat {
    /** Writes the header, and returns what writes the keys. On the command thread. */
    SnapshotSink begin(Draft draft);

    Finisher finisher();

    /** Whether the keys of this cluster slot belong in it. */
    default boolean includes(int slot) {
        return true;
    }

    /** The part that runs on a worker. The default changes nothing. */
    interface Finisher {
        /** Appends the final form of a string that was marked. */
        default void text(byte[] bytes, int offset, int length, Draft target) {
            target.put(bytes, offset, length);
        }

        /** Sees all final bytes, in order. */
        default void passing(byte[] bytes, int length) {}

        /** Appends what ends the file, once all else has passed. */
        default void end(Draft target) {}
    }
}
