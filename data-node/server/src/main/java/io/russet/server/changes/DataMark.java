package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How new a node's data is. Sentinels rank nodes by the epoch, and then by the replication offset. In an append-only file
 * it is an annotation, {@code #MARK:epoch:offset}, which says that the commands before it bring the data at least so far.
 */
public record DataMark(long epoch, long offset) {
    private static final Pattern LINE = Pattern.compile("#MARK:([0-9]+):([0-9]+)\r\n");

    /** Null for any other annotation. */
    public static @Nullable DataMark fromAnnotation(String line) {
        Matcher parts = LINE.matcher(line);
        if (!parts.matches()) {
            return null;
        }
        DataMark mark = new DataMark(
                Integers.parse(Bytes.latin1(parts.group(1))), Integers.parse(Bytes.latin1(parts.group(2))));
        return mark.epoch >= 0 && mark.offset >= 0 ? mark : null;
    }

    /** Written out, as linking a record's own would hold the command thread for tens of milliseconds. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DataMark mark && epoch == mark.epoch && offset == mark.offset;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(31 * epoch + offset);
    }

    public String annotation() {
        return "#MARK:" + epoch + ":" + offset + "\r\n";
    }
}
