package io.russet.storage.value;

/**
 * The place in a key where its value lives. Every method here that changes it calls {@link #willChange} itself, and
 * may move the payload.
 */
public interface ValueSlot {
    /** The deadline of a key that does not expire. */
    long NO_DEADLINE = -1;

    Layout layout();

    long payload();

    int payloadLength();

    /** Passes the change gate. Due before any write to the payload, or to what its root points to. */
    void willChange();

    /** To be told, after {@link #willChange}, which part of a large value is about to change. */
    ValueGuard guard();

    /** Keeps as much of the payload as fits, and returns its address. Shrinking cannot fail. */
    long resize(Layout layout, int length);

    /** Drops the old value, creates the key if need be, and returns the address of a payload to fill. */
    long replace(Layout layout, int length, long deadlineMs);

    /** Unix time in milliseconds, or {@link #NO_DEADLINE}. */
    long deadlineMs();

    void delete();

    /** An empty slot outside the keyspace, freed when the command ends. What is built there harms nothing if it fails. */
    ValueSlot scratch();

    /** Takes over the other slot's value without copying its structure, and leaves that slot empty. */
    void adopt(ValueSlot other, long deadlineMs);

    /** Empties the slot without freeing what its root points to. For {@link #adopt}. */
    void abandon();
}
