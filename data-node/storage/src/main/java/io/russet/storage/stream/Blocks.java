package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.packed.Listpack;
import io.russet.storage.value.EncodingLimits;
import java.util.List;

/**
 * A stream's entries lie in blocks, as the {@link Listpack} elements that Redis's files have for them. A block starts with
 * the field names of its first entry, and an entry with the same names holds only values. Ids are kept as differences from
 * the block's base id. A deleted entry is only marked, and its space returns with the block.
 *
 * <pre>
 * block    | bytes: 4 | live: 4 | deleted: 4 | elements: 4 | number of names, names ..., 0 | entry ... |
 * entry    flags, ms, sequence, then values, or the number of fields and their names and values; last, how many elements that was
 * </pre>
 */
final class Blocks {
    /** An entry's flags, and the two halves of its id. */
    static final int OPENING_ELEMENTS = 3;

    private static final int LIVE = 4;
    private static final int DELETED = 8;
    private static final int ELEMENTS = 12;
    private static final int HEADER_BYTES = 16;

    /** What a listpack of Redis has beyond the elements here, but for its two counts. */
    private static final int LISTPACK_FRAME_BYTES = 7;

    private static final int MAX_BLOCK_BYTES = 1 << 30;

    private final Memory memory;
    private final Listpack listpack;
    private final Bytes name = new Bytes();

    Blocks(Memory memory) {
        this.memory = memory;
        listpack = new Listpack(memory);
    }

    int live(long block) {
        return memory.getInt(block + LIVE);
    }

    /** The element that counts the shared names. */
    long names(long block) {
        return block + HEADER_BYTES;
    }

    long firstEntry(long block) {
        return listpack.skip(names(block), listpack.integer(names(block)) + 2);
    }

    long end(long block) {
        return block + memory.getInt(block);
    }

    long next(long block, long entry) {
        long content = listpack.skip(entry, OPENING_ELEMENTS);
        long elements = sharesNames(entry) ? listpack.integer(names(block)) : 1 + 2 * listpack.integer(content);
        return listpack.skip(content, elements + 1);
    }

    /** The entry that ends here. There must be one. */
    long previous(long at) {
        long entry = listpack.previous(at);
        for (long left = listpack.integer(entry); left > 0; left--) {
            entry = listpack.previous(entry);
        }
        return entry;
    }

    StreamId id(StreamId base, long entry) {
        long ms = listpack.next(entry);
        return new StreamId(base.ms() + listpack.integer(ms), base.sequence() + listpack.integer(listpack.next(ms)));
    }

    boolean isDeleted(long entry) {
        return (memory.getUnsignedByte(entry) & StreamPart.Block.DELETED) != 0;
    }

    boolean sharesNames(long entry) {
        return (memory.getUnsignedByte(entry) & StreamPart.Block.SHARES_NAMES) != 0;
    }

    void delete(long block, long entry) {
        memory.putByte(entry, memory.getUnsignedByte(entry) | StreamPart.Block.DELETED);
        add(block + LIVE, -1);
        add(block + DELETED, 1);
    }

    /** Judges as Redis does, so that trimming by whole blocks leaves the same entries. */
    boolean isFull(long block, List<Bytes> words, EncodingLimits limits) {
        int deleted = memory.getInt(block + DELETED);
        long bytes = (long) memory.getInt(block)
                - HEADER_BYTES
                + LISTPACK_FRAME_BYTES
                + Listpack.sizeOf(live(block))
                + Listpack.sizeOf(deleted);
        for (int i = 0; i < words.size(); i++) {
            bytes += words.get(i).length();
        }
        long maxBytes =
                limits.streamBlockBytes == 0 ? MAX_BLOCK_BYTES : Math.min(MAX_BLOCK_BYTES, limits.streamBlockBytes);
        return bytes >= maxBytes
                || (limits.streamBlockEntries > 0 && live(block) + deleted >= limits.streamBlockEntries);
    }

    /** A new block with its first entry, whose id is the base. */
    long create(StreamId id, List<Bytes> words) {
        int fields = words.size() / 2;
        long bytes = (long) HEADER_BYTES + Listpack.sizeOf(fields) + Listpack.sizeOf(0);
        for (int i = 0; i < fields; i++) {
            bytes += Listpack.sizeOf(words.get(2 * i));
        }
        long block = memory.allocateLarge(bytes + entryBytes(0, 0, words, true));
        memory.zero(block, HEADER_BYTES);
        long at = listpack.write(names(block), fields);
        for (int i = 0; i < fields; i++) {
            at = listpack.write(at, words.get(2 * i));
        }
        listpack.write(at, 0);
        memory.putInt(block, (int) bytes);
        memory.putInt(block + ELEMENTS, fields + 2);
        return append(block, id, id, words);
    }

    /** Returns where the block is now. */
    long append(long old, StreamId base, StreamId id, List<Bytes> words) {
        boolean shares = hasNames(old, words);
        long ms = id.ms() - base.ms();
        long sequence = id.sequence() - base.sequence();
        long bytes = memory.getInt(old) + entryBytes(ms, sequence, words, shares);
        long block = bytes <= memory.sizeOf(old)
                ? old
                : moveTo(old, memory.allocateLarge(bytes + Math.min(bytes, MAX_BLOCK_BYTES / 8)));
        long at = listpack.write(end(block), shares ? StreamPart.Block.SHARES_NAMES : 0);
        at = listpack.write(listpack.write(at, ms), sequence);
        at = shares ? at : listpack.write(at, words.size() / 2);
        for (int i = shares ? 1 : 0; i < words.size(); i += shares ? 2 : 1) {
            at = listpack.write(at, words.get(i));
        }
        listpack.write(at, elements(words, shares));
        memory.putInt(block, (int) bytes);
        add(block + LIVE, 1);
        add(block + ELEMENTS, elements(words, shares) + 1);
        return block;
    }

    /** Gives up the room to grow, if memory allows, and returns where the block is now. */
    long seal(long block) {
        int bytes = memory.getInt(block);
        long smaller = Memory.slotBytes(bytes) < memory.sizeOf(block) ? memory.tryAllocate(bytes) : Memory.NULL;
        return smaller == Memory.NULL ? block : moveTo(block, smaller);
    }

    long copy(long block) {
        long copy = memory.allocate(memory.getInt(block));
        memory.copy(block, copy, memory.getInt(block));
        return copy;
    }

    /** Its bytes are read into {@code target}. */
    StreamPart.Block describe(StreamId base, long block, Bytes target) {
        return new StreamPart.Block(
                base,
                live(block),
                memory.getInt(block + DELETED),
                memory.getInt(block + ELEMENTS),
                memory.read(names(block), memory.getInt(block) - HEADER_BYTES, target));
    }

    long restore(StreamPart.Block part) {
        long block = memory.allocateLarge((long) HEADER_BYTES + part.content().length());
        memory.putInt(block, HEADER_BYTES + part.content().length());
        memory.putInt(block + LIVE, part.live());
        memory.putInt(block + DELETED, part.deleted());
        memory.putInt(block + ELEMENTS, part.elements());
        memory.write(names(block), part.content());
        return block;
    }

    private boolean hasNames(long block, List<Bytes> words) {
        long at = names(block);
        boolean same = listpack.integer(at) == words.size() / 2;
        for (int i = 0; same && i < words.size(); i += 2) {
            at = listpack.next(at);
            same = listpack.read(at, name).equals(words.get(i));
        }
        return same;
    }

    private long moveTo(long block, long target) {
        memory.copy(block, target, memory.getInt(block));
        memory.free(block);
        return target;
    }

    private void add(long counter, int amount) {
        memory.putInt(counter, memory.getInt(counter) + amount);
    }

    private static int elements(List<Bytes> words, boolean shares) {
        return OPENING_ELEMENTS + (shares ? words.size() / 2 : 1 + words.size());
    }

    private static long entryBytes(long ms, long sequence, List<Bytes> words, boolean shares) {
        long bytes = (long) Listpack.sizeOf(0)
                + Listpack.sizeOf(ms)
                + Listpack.sizeOf(sequence)
                + Listpack.sizeOf(elements(words, shares));
        for (int i = shares ? 1 : 0; i < words.size(); i += shares ? 2 : 1) {
            bytes += Listpack.sizeOf(words.get(i));
        }
        return bytes + (shares ? 0 : Listpack.sizeOf(words.size() / 2));
    }
}
