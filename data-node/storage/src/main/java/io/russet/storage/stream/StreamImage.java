package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A stream as it was when this was made, given out in steps. Groups are copied at once. A block is copied only if it is
 * about to change before its turn, so a stream that is appended to and trimmed costs one copy, of its last block.
 */
public final class StreamImage {
    private static final int STEP_BYTES = 32 * 1024;

    private final Streams streams;
    private final StreamPart.Totals totals;
    private final GroupsImage groups;
    private final TreeMap<StreamId, Long> copies = new TreeMap<>();
    private final Bytes content = new Bytes();
    private final StreamId lastBase;

    /** No block before this is still to be given. Null once none is. */
    private @Nullable StreamId from;

    private boolean gaveTotals;

    public StreamImage(Streams streams, StreamValue stream, long root) {
        this.streams = streams;
        totals = stream.totals();
        long last = streams.blockIndex.last(root);
        lastBase = last == IdIndex.NONE ? StreamId.MIN : streams.blockIndex.id(root, last);
        from = last == IdIndex.NONE ? null : StreamId.MIN;
        groups = GroupsImage.frozen(streams, stream.groups());
    }

    /** Whether a block with this base would be given as the live stream has it. */
    public boolean awaits(StreamId base) {
        return from != null && !base.isBefore(from) && !lastBase.isBefore(base) && !copies.containsKey(base);
    }

    public boolean isNext(long root, StreamId base) {
        return base.equals(nextBase(root));
    }

    /** Copies a block that it {@link #awaits}. One that is only about to be made, after an {@code XSETID}, is passed over. */
    public void keep(long root, StreamId base) {
        long position = streams.blockIndex.find(root, base);
        copies.put(base, position == IdIndex.NONE ? Memory.NULL : streams.blocks.copy(streams.block(root, position)));
    }

    /** Gives the next block, of which there must be one, and returns its size. */
    public int giveBlock(long root, Consumer<StreamPart> parts) {
        StreamId base = Objects.requireNonNull(nextBase(root));
        Long copy = copies.get(base);
        long block = copy == null ? streams.block(root, streams.blockIndex.find(root, base)) : copy;
        StreamPart.Block part = block == Memory.NULL ? null : streams.blocks.describe(base, block, content);
        from = base.equals(lastBase) ? null : base.next();
        if (copy != null) {
            copies.remove(base);
            free(copy);
        }
        if (part != null) {
            parts.accept(part);
        }
        return part == null ? 0 : content.length();
    }

    /** Returns false if nothing was left. */
    public boolean step(long root, Consumer<StreamPart> parts) {
        if (from != null) {
            for (int bytes = 0; from != null && bytes < STEP_BYTES; ) {
                bytes += giveBlock(root, parts);
            }
        } else if (!gaveTotals) {
            gaveTotals = true;
            parts.accept(totals);
        } else {
            return groups.step(parts);
        }
        return true;
    }

    public void release() {
        copies.values().forEach(this::free);
        groups.release();
    }

    private void free(long copy) {
        if (copy != Memory.NULL) {
            streams.memory.free(copy);
        }
    }

    private @Nullable StreamId nextBase(long root) {
        if (from == null) {
            return null;
        }
        long position = streams.blockIndex.ceiling(root, from);
        StreamId live = position == IdIndex.NONE ? null : streams.blockIndex.id(root, position);
        StreamId copied = copies.ceilingKey(from);
        return live == null || (copied != null && copied.isBefore(live)) ? copied : live;
    }
}
