package io.russet.storage.stream;

import java.util.OptionalLong;

/** How many entries a group has read, and how many it has not. Deletions can leave that {@link Group#UNKNOWN_COUNT}. */
public final class ReadCounts {
    private ReadCounts() {}

    /** How many entries were ever added up to and with this id. That is known only at the ends of the stream. */
    public static long upTo(StreamPart.Totals stream, StreamId id) {
        if (stream.added() == 0 || id.equals(stream.last()) || (stream.length() == 0 && id.isBefore(stream.last()))) {
            return stream.added();
        }
        if (stream.last().isBefore(id) || stream.first().isBefore(id) || hasGapFrom(stream, StreamId.MIN)) {
            return Group.UNKNOWN_COUNT;
        }
        return stream.added() - stream.length() + (id.equals(stream.first()) ? 1 : 0);
    }

    /** The count of a group that goes on to read the entry with this id. */
    public static long after(StreamPart.Totals stream, long count, StreamId id) {
        if (count != Group.UNKNOWN_COUNT && !hasGapFrom(stream, id)) {
            return count + 1;
        }
        return stream.added() == 0 ? count : upTo(stream, id);
    }

    public static OptionalLong lag(StreamPart.Totals stream, Group group) {
        boolean counted = stream.added() > 0
                && group.entriesRead() != Group.UNKNOWN_COUNT
                && !hasGapFrom(stream, group.lastDelivered());
        long read = counted ? group.entriesRead() : upTo(stream, group.lastDelivered());
        return read == Group.UNKNOWN_COUNT ? OptionalLong.empty() : OptionalLong.of(stream.added() - read);
    }

    private static boolean hasGapFrom(StreamPart.Totals stream, StreamId id) {
        StreamId gap = stream.maxDeleted();
        return stream.length() > 0 && !gap.equals(StreamId.MIN) && !gap.isBefore(stream.first()) && !gap.isBefore(id);
    }
}
