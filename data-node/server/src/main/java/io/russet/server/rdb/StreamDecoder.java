package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.stream.ReadCounts;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueType;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads one stream, in any of its three forms, and checks all that storage relies on. */
final class StreamDecoder {
    private final RdbInput input;
    private final int code;
    private final ValueHandler handler;
    private final ListpackCheck check = new ListpackCheck();
    private final Bytes scratch = new Bytes();
    private @Nullable StreamId first;
    private @Nullable StreamId last;
    private StreamId lastLive = StreamId.MIN;
    private long length;

    StreamDecoder(RdbInput input, int code, ValueHandler handler) {
        this.input = input;
        this.code = code;
        this.handler = handler;
    }

    void read() throws IOException {
        for (long left = input.length(); left > 0; left--) {
            readBlock();
        }
        StreamPart.Totals totals = readTotals();
        handler.stream(totals);
        for (long left = totals.groups(); left > 0; left--) {
            readGroup(totals);
        }
    }

    private void readBlock() throws IOException {
        require(input.string(scratch).length() == 2 * Long.BYTES, "has an id of the wrong size");
        StreamId base = idOf(scratch);
        Bytes content = check.run(input.string(new Bytes()), ValueType.STREAM);
        ListpackElements counts = new ListpackElements(content);
        int live = count(counts);
        int deleted = count(counts);
        StreamPart.Block block = new StreamPart.Block(
                base, live, deleted, check.count() - 2, content.slice(counts.position(), content.length()));
        // An id can be given again after it was deleted, so only the live ones are bound to rise.
        require(
                (last == null || last.isBefore(base)) && (first == null || lastLive.isBefore(base)),
                "has its blocks out of order");
        last = base;
        for (StreamBlockReader entries = new StreamBlockReader(block); entries.next(); ) {
            if (entries.isDeleted()) {
                deleted--;
            } else {
                require(
                        !entries.id().isBefore(base) && (first == null || lastLive.isBefore(entries.id())),
                        "has its entries out of order");
                lastLive = entries.id();
                first = first == null ? lastLive : first;
                live--;
            }
        }
        require(live == 0 && deleted == 0, "has a block that miscounts its entries");
        length += block.live();
        if (block.live() > 0) {
            handler.stream(block);
        }
    }

    private StreamPart.Totals readTotals() throws IOException {
        require(input.length() == length, "miscounts its entries");
        StreamId lastId = id();
        require(!lastId.isBefore(lastLive), "has an entry after its last id");
        StreamId firstId = first == null ? StreamId.MIN : first;
        if (code == Codes.STREAM) {
            return new StreamPart.Totals(length, lastId, firstId, StreamId.MIN, length, input.length());
        }
        id();
        return new StreamPart.Totals(length, lastId, firstId, id(), input.length(), input.length());
    }

    private void readGroup(StreamPart.Totals totals) throws IOException {
        Bytes name = input.string(new Bytes());
        StreamId lastDelivered = id();
        long entriesRead = code == Codes.STREAM ? ReadCounts.upTo(totals, lastDelivered) : input.wideLength();
        long pending = input.length();
        handler.stream(new StreamPart.Group(name, lastDelivered, entriesRead, pending));
        for (long left = pending; left > 0; left--) {
            handler.stream(new StreamPart.Pending(rawId(), input.littleEndian(Long.BYTES), input.wideLength()));
        }
        for (long left = input.length(); left > 0; left--) {
            pending -= readConsumer();
        }
        require(pending == 0, "has pending entries that no consumer owns");
    }

    /** Returns how many entries it owns. */
    private long readConsumer() throws IOException {
        Bytes name = input.string(new Bytes());
        long seenMs = input.littleEndian(Long.BYTES);
        long activeMs = code == Codes.STREAM_3 ? input.littleEndian(Long.BYTES) : seenMs;
        long owned = input.length();
        handler.stream(new StreamPart.Member(name, seenMs, activeMs, owned));
        for (long left = owned; left > 0; left--) {
            handler.stream(new StreamPart.Owned(new StreamPart.Pending(rawId(), 0, 0)));
        }
        return owned;
    }

    private int count(ListpackElements elements) {
        require(
                elements.advance(scratch)
                        && elements.isInteger()
                        && elements.integer() >= 0
                        && elements.integer() <= Integer.MAX_VALUE,
                "has a block without its counts");
        return (int) elements.integer();
    }

    private StreamId id() throws IOException {
        return new StreamId(input.wideLength(), input.wideLength());
    }

    private StreamId rawId() throws IOException {
        return idOf(input.bytes(2L * Long.BYTES, scratch));
    }

    private static StreamId idOf(Bytes bigEndian) {
        ByteBuffer buffer = ByteBuffer.wrap(bigEndian.array(), bigEndian.offset(), bigEndian.length());
        return new StreamId(buffer.getLong(), buffer.getLong());
    }

    private static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw new BadValueException("a stream " + otherwise);
        }
    }
}
