package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.packed.Listpack;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamPart;
import java.util.ArrayList;
import java.util.List;

/** Reads the entries of a stream's block that lies on the heap, and throws {@link BadValueException} if it is malformed. */
public final class StreamBlockReader {
    private final StreamPart.Block block;
    private final ListpackElements elements;
    private final List<Bytes> names = new ArrayList<>();
    private final List<Bytes> words = new ArrayList<>();
    private final Bytes scratch = new Bytes();
    private StreamId id;
    private boolean deleted;
    private int read;

    public StreamBlockReader(StreamPart.Block block) {
        this.block = block;
        id = block.base();
        elements = new ListpackElements(block.content());
        for (long left = number(); left > 0; left--) {
            names.add(word());
        }
        require(!names.isEmpty() && number() == 0);
    }

    /** Moves to the next entry, deleted or not, if there is one. */
    public boolean next() {
        int start = elements.position();
        int readBefore = read;
        if (start == block.content().length()) {
            return false;
        }
        long flags = number();
        // Storage changes the flags in place, as one byte.
        require(flags >= 0 && elements.position() - start == 2);
        deleted = (flags & StreamPart.Block.DELETED) != 0;
        id = new StreamId(block.base().ms() + number(), block.base().sequence() + number());
        boolean shares = (flags & StreamPart.Block.SHARES_NAMES) != 0;
        long fields = shares ? names.size() : number();
        words.clear();
        for (int i = 0; i < fields; i++) {
            words.add(shares ? names.get(i) : word());
            words.add(word());
        }
        require(fields > 0 && read - readBefore == number());
        return true;
    }

    public StreamId id() {
        return id;
    }

    public boolean isDeleted() {
        return deleted;
    }

    /** Field names and values in turn. */
    public List<Bytes> words() {
        return words;
    }

    private long number() {
        require(elements.advance(scratch) && elements.isInteger());
        read++;
        return elements.integer();
    }

    private Bytes word() {
        int start = elements.position();
        Bytes word = new Bytes();
        require(elements.next(word)
                && (elements.isInteger() || elements.position() - start == Listpack.sizeOfText(word.length())));
        read++;
        return word;
    }

    private static void require(boolean sound) {
        if (!sound) {
            throw new BadValueException("a block of a stream is malformed");
        }
    }
}
