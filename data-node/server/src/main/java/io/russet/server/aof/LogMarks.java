package io.russet.server.aof;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.RequestBatch;
import io.russet.protocol.resp.UnitReader;
import io.russet.server.changes.ChangeFeed;
import io.russet.server.changes.DataMark;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the data's {@link DataMark} in the append-only file, and finds it there again. */
final class LogMarks {
    private final ChangeFeed file;
    private Supplier<@Nullable DataMark> source = () -> null;
    private @Nullable DataMark written;

    LogMarks(ChangeFeed file) {
        this.file = file;
    }

    /** The last among the reader's batch, or null. Annotations lie only between commands, so no argument is searched. */
    static @Nullable DataMark lastIn(UnitReader reader) {
        RequestBatch batch = reader.batch();
        Bytes units = reader.bytes();
        byte[] data = units.array();
        int end = units.offset() + units.length();
        DataMark last = null;
        for (int request = 0; request <= batch.requests(); request++) {
            int at = request == 0 ? units.offset() : endOf(batch, request - 1);
            while (at < end && data[at] != '*') {
                int start = at;
                while (data[at] != '\n') {
                    at++;
                }
                at++;
                DataMark mark =
                        DataMark.fromAnnotation(new String(data, start, at - start, StandardCharsets.ISO_8859_1));
                last = mark == null ? last : mark;
            }
        }
        return last;
    }

    void takeFrom(Supplier<@Nullable DataMark> marks) {
        source = marks;
    }

    /** What follows goes to a file that has no mark yet. */
    void forget() {
        written = null;
    }

    /** Adds the mark if it has moved, and returns whether it has. */
    boolean write() {
        DataMark mark = source.get();
        if (mark == null || mark.equals(written) || !file.annotate(mark.annotation())) {
            return false;
        }
        written = mark;
        return true;
    }

    private static int endOf(RequestBatch batch, int request) {
        int last = batch.firstArgument(request) + batch.argumentCount(request) - 1;
        return batch.offset(last) + batch.length(last) + "\r\n".length();
    }
}
