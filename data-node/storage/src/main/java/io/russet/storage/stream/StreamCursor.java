package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.packed.Listpack;
import java.util.function.Consumer;

/** Goes through the entries between two ids, up or down. Entries must not be added or deleted meanwhile. */
public final class StreamCursor {
    private final Streams streams;
    private final Blocks blocks;
    private final Listpack listpack;
    private final long root;
    private final StreamId from;
    private final StreamId to;
    private final boolean downwards;
    private final Bytes word = new Bytes();

    private long position;
    private StreamId base = StreamId.MIN;
    private long block;
    private long entry;
    private StreamId id = StreamId.MIN;
    private StreamId lastCounted = StreamId.MIN;
    private boolean repeats;

    StreamCursor(Streams streams, long root, StreamId from, StreamId to, boolean downwards) {
        this.streams = streams;
        this.root = root;
        this.from = from;
        this.to = to;
        this.downwards = downwards;
        blocks = streams.blocks;
        listpack = new Listpack(streams.memory);
        if (root == Memory.NULL || to.isBefore(from)) {
            enter(IdIndex.NONE);
        } else {
            long floor = streams.blockIndex.floor(root, downwards ? to : from);
            enter(floor == IdIndex.NONE && !downwards ? streams.blockIndex.first(root) : floor);
        }
    }

    /** Moves to the next entry, if there is one. */
    public boolean next() {
        if (repeats) {
            repeats = false;
            return true;
        }
        while (position != IdIndex.NONE) {
            if (!(downwards ? stepDown() : stepUp())) {
                enter(
                        downwards
                                ? streams.blockIndex.previous(root, position)
                                : streams.blockIndex.next(root, position));
            } else if (!blocks.isDeleted(entry)) {
                id = blocks.id(base, entry);
                if (downwards ? id.isBefore(from) : to.isBefore(id)) {
                    position = IdIndex.NONE;
                } else if (!(downwards ? to.isBefore(id) : id.isBefore(from))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** How many entries are left, up to a limit. {@link #next} goes on as if this had not been asked. */
    public long count(long limit) {
        if (limit == 0 || !next()) {
            return 0;
        }
        long firstPosition = position;
        long firstEntry = entry;
        long count = 0;
        do {
            lastCounted = id;
        } while (++count < limit && next());
        enter(firstPosition);
        entry = firstEntry;
        id = blocks.id(base, entry);
        repeats = true;
        return count;
    }

    public StreamId lastCounted() {
        return lastCounted;
    }

    public StreamId id() {
        return id;
    }

    public long fieldCount() {
        return listpack.integer(blocks.sharesNames(entry) ? blocks.names(block) : content());
    }

    /** Shows the entry's field names and values in turn. */
    public void forEachWord(Consumer<Bytes> visitor) {
        boolean shares = blocks.sharesNames(entry);
        long name = blocks.names(block);
        long at = shares ? content() : listpack.next(content());
        for (long left = fieldCount(); left > 0; left--) {
            name = shares ? listpack.next(name) : at;
            at = shares ? at : listpack.next(at);
            visitor.accept(listpack.read(name, word));
            visitor.accept(listpack.read(at, word));
            at = listpack.next(at);
        }
    }

    long position() {
        return position;
    }

    long entry() {
        return entry;
    }

    private long content() {
        return listpack.skip(entry, Blocks.OPENING_ELEMENTS);
    }

    private boolean stepUp() {
        entry = entry == Memory.NULL ? blocks.firstEntry(block) : blocks.next(block, entry);
        return entry < blocks.end(block);
    }

    /** The element before the first entry is a 0, where that before any other counts its predecessor's elements. */
    private boolean stepDown() {
        long end = entry == Memory.NULL ? blocks.end(block) : entry;
        entry = blocks.previous(end);
        return entry != listpack.previous(end);
    }

    private void enter(long next) {
        position = next;
        entry = Memory.NULL;
        if (next != IdIndex.NONE) {
            base = streams.blockIndex.id(root, next);
            block = streams.block(root, next);
        }
    }
}
