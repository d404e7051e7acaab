package io.russet.storage.index;

import io.russet.protocol.bytes.Bytes;

/** How a {@link HashIndex} finds the key in the records that it points to. */
public interface RecordKeys {
    boolean hasKey(long record, Bytes key);

    /** Copies the key into {@code target} and returns that. */
    Bytes key(long record, Bytes target);
}
