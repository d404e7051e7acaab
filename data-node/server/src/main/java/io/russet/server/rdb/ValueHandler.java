package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;
import java.io.IOException;

/**
 * Takes the content of one value, whatever its encoding was. Bytes are valid only during the call. The default ignores
 * everything.
 */
public interface ValueHandler {
    /** So many members are said to follow. It is only a claim: nothing may be allocated by it. */
    default void expect(long members) throws IOException {}

    /** All of a string. */
    default void text(Bytes text) throws IOException {}

    /** The next part of a string that is too long to be held in one piece. */
    default void textPart(Bytes part, int offset, int totalBytes) throws IOException {}

    /** The next element of a list, or a member of a set. */
    default void element(Bytes element) throws IOException {}

    /** The deadline may be {@link ValueSlot#NO_DEADLINE}. */
    default void field(Bytes field, Bytes value, long deadlineMs) throws IOException {}

    default void scored(Bytes member, double score) throws IOException {}

    /** Unlike other bytes, those of a part may be kept. */
    default void stream(StreamPart part) throws IOException {}

    /**
     * The next elements of a list, or all of a set or hash, in the form in which storage packs them. They have been
     * checked, and no member is there twice.
     */
    default void packed(Bytes elements, int count, int longestBytes) throws IOException {}

    /** All of a set, as ascending little-endian integers of one width. */
    default void integers(Bytes members, int width) throws IOException {}
}
