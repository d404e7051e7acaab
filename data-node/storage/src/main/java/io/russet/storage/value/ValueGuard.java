package io.russet.storage.value;

/** Keeps a large value as it was for a snapshot that has not finished saving it. It hears of each change beforehand. */
public interface ValueGuard {
    /** The guard of a value that no snapshot is waiting for. */
    ValueGuard NONE = new ValueGuard() {};

    /** The member with this hash is about to be added, changed or removed. */
    default void beforeMember(long hash) {}

    /** So many bytes of a string are about to be overwritten. */
    default void beforeBytes(int offset, int length) {}

    /** The block of a stream with this base id is about to be made, changed or removed. */
    default void beforeBlock(long ms, long sequence) {}

    /** The key has gone, and the value is now kept for the snapshot alone. */
    default void orphaned() {}

    /** A list has let go of a block that it shared with the snapshot, which must now free it. */
    default void keepBlock(long block) {}
}
