package io.russet.server.commands.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.storage.stream.StreamCursor;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamValue;
import java.util.List;
import java.util.function.Consumer;

/** Writes ids and entries. */
final class StreamReply {
    private final ReplyWriter reply;
    private final Consumer<Bytes> bulk;
    private final Bytes text = new Bytes();

    StreamReply(Call call) {
        reply = call.reply();
        bulk = reply::bulk;
    }

    void id(StreamId id) {
        reply.bulk(id.format(text));
    }

    void ids(List<StreamId> ids) {
        reply.array(ids.size());
        ids.forEach(this::id);
    }

    /** The one that the cursor is at. */
    void entry(StreamCursor cursor) {
        reply.array(2);
        id(cursor.id());
        reply.array(2 * cursor.fieldCount());
        cursor.forEachWord(bulk);
    }

    /** Returns whether it still exists. One that does not has nil for its fields. */
    boolean entry(StreamValue stream, StreamId id) {
        StreamCursor cursor = stream.cursor(id, id, false);
        boolean exists = cursor.next();
        if (exists) {
            entry(cursor);
        } else {
            reply.array(2);
            id(id);
            reply.nilArray();
        }
        return exists;
    }

    void entries(StreamCursor cursor, long limit) {
        long count = cursor.count(limit);
        reply.array(count);
        for (long i = 0; i < count && cursor.next(); i++) {
            entry(cursor);
        }
    }
}
