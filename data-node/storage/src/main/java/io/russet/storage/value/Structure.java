package io.russet.storage.value;

/**
 * The upkeep of a value that reaches beyond its key's entry. Each step takes a bounded time, starts from cursor 0 and
 * returns the cursor of the next, or 0 after the last.
 */
public interface Structure {
    /** Frees a part. Once begun, the value is good for nothing else. */
    long releaseStep(long root, long cursor);

    /** Moves a part out of draining chunks. The value may change between steps, and then a part may be missed. */
    long relocateStep(long root, long cursor);

    /** The bytes beyond the root, estimated from so many elements; exact for 0. */
    long bytes(long root, long samples);
}
