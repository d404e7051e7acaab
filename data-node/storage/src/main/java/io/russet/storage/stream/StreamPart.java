package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;

/**
 * A stream is saved, loaded and copied as these parts, in the order of an RDB file: its blocks, its totals, and then its
 * groups. A group is followed by its pending entries, the number of its consumers, and each consumer with what it owns.
 */
public sealed interface StreamPart {
    /** The content is so many listpack elements, laid out as {@link Blocks} says. */
    record Block(StreamId base, int live, int deleted, int elements, Bytes content) implements StreamPart {
        // The flags of an entry.
        public static final int DELETED = 1;
        public static final int SHARES_NAMES = 2;
    }

    record Totals(long length, StreamId last, StreamId first, StreamId maxDeleted, long added, long groups)
            implements StreamPart {}

    record Group(Bytes name, StreamId lastDelivered, long entriesRead, long pending) implements StreamPart {}

    record Pending(StreamId id, long deliveredMs, long deliveries) implements StreamPart {}

    record Members(long consumers) implements StreamPart {}

    record Member(Bytes name, long seenMs, long activeMs, long pending) implements StreamPart {}

    /** Of its entry, a file has only the id here. */
    record Owned(Pending entry) implements StreamPart {}

    /** May come last: when each of the consumers before was last active, as 8 little-endian bytes. */
    record Activity(Bytes times) implements StreamPart {}
}
