package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;

/** The elements of a packed structure, checked as they are read. */
public interface Elements {
    /**
     * Fills the target with the next element, an integer as its digits. Returns false after the last.
     *
     * @throws BadValueException if the structure is damaged
     */
    boolean next(Bytes target);
}
