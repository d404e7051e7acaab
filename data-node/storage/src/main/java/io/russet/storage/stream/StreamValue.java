package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.value.EncodingLimits;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The stream in a slot. An absent key reads as empty, but a stream that is empty keeps its key. */
public final class StreamValue {
    private final Streams streams;
    private final Memory memory;
    private final Blocks blocks;
    private final IdIndex index;
    private final EncodingLimits limits;
    private final ValueSlot slot;

    /**
     * How far to trim: until at most {@code maxLength} entries are left, none of them before {@code minId}. With {@code
     * wholeBlocks} it stops at a block that cannot go whole; and unless {@code limit} is 0, before more than so many go.
     */
    public record Trim(long maxLength, StreamId minId, boolean wholeBlocks, long limit) {}

    public StreamValue(Streams streams, EncodingLimits limits, ValueSlot slot) {
        this.streams = streams;
        this.limits = limits;
        this.slot = slot;
        memory = streams.memory;
        blocks = streams.blocks;
        index = streams.blockIndex;
    }

    public long length() {
        return exists() ? memory.getLong(root() + Streams.LENGTH) : 0;
    }

    /** The greatest id ever given. Its entry may be gone. */
    public StreamId lastId() {
        return idAt(Streams.LAST);
    }

    /** Of the first entry, or {@link StreamId#MIN} if there is none. */
    public StreamId firstId() {
        return idAt(Streams.FIRST);
    }

    /** The greatest id that was deleted by name. Trimming does not count. */
    public StreamId maxDeletedId() {
        return idAt(Streams.MAX_DELETED);
    }

    public long entriesAdded() {
        return exists() ? memory.getLong(root() + Streams.ADDED) : 0;
    }

    public long blockCount() {
        return index.size(root());
    }

    /** The index's pages, and the array above them. */
    public long indexNodes() {
        return index.pages(root()) + 1L;
    }

    public StreamCursor cursor(StreamId from, StreamId to, boolean downwards) {
        return new StreamCursor(streams, exists() ? root() : Memory.NULL, from, to, downwards);
    }

    public StreamCursor cursorAfter(StreamId id) {
        return id.isBefore(lastId())
                ? cursor(id.next(), StreamId.MAX, false)
                : cursor(StreamId.MAX, StreamId.MIN, false);
    }

    public boolean hasEntryAfter(StreamId id) {
        return id.isBefore(lastId()) && cursor(id.next(), StreamId.MAX, true).next();
    }

    public boolean contains(StreamId id) {
        return cursor(id, id, false).next();
    }

    /** Creates the key if it is absent. */
    public void create() {
        slot.willChange();
        if (!exists()) {
            memory.zero(slot.replace(Layout.STREAM, Streams.ROOT_BYTES, ValueSlot.NO_DEADLINE), Streams.ROOT_BYTES);
        }
    }

    /** The id must be after {@link #lastId}. The words are field names and values in turn. */
    public void append(StreamId id, List<Bytes> words) {
        boolean existed = exists();
        create();
        try {
            addEntry(id, words);
        } catch (StorageFullException e) {
            throw undoCreate(existed, e);
        }
    }

    private void addEntry(StreamId id, List<Bytes> words) {
        long root = root();
        long last = index.last(root);

        if (last != IdIndex.NONE && !blocks.isFull(streams.block(root, last), words, limits)) {
            StreamId base = willChangeBlock(last);
            memory.putLong(index.value(root, last), blocks.append(streams.block(root, last), base, id, words));
        } else {
            if (last != IdIndex.NONE) {
                memory.putLong(index.value(root, last), blocks.seal(streams.block(root, last)));
            }
            slot.guard().beforeBlock(id.ms(), id.sequence());
            addBlock(id, blocks.create(id, words));
        }
        if (length() == 0) {
            id.write(memory, root + Streams.FIRST);
        }
        addToLength(1);
        setTotals(id, entriesAdded() + 1, maxDeletedId());
    }

    /** Returns whether the entry was there. */
    public boolean delete(StreamId id) {
        StreamCursor cursor = cursor(id, id, false);
        if (!cursor.next()) {
            return false;
        }
        deleteAt(cursor.position(), cursor.entry());
        if (maxDeletedId().isBefore(id)) {
            id.write(memory, root() + Streams.MAX_DELETED);
        }
        if (id.equals(firstId())) {
            findFirst();
        }
        return true;
    }

    /** Returns the number of entries that went. */
    public long trim(Trim trim) {
        long before = length();
        while (length() > 0) {
            long block = streams.block(root(), 0);
            int live = blocks.live(block);
            if (trim.limit > 0 && before - length() + live > trim.limit) {
                break;
            }
            if (length() - live < trim.maxLength && !endsBefore(block, trim.minId)) {
                if (!trim.wholeBlocks) {
                    trimFirstBlock(trim);
                }
                break;
            }
            removeBlock(0);
        }
        if (length() < before) {
            findFirst();
        }
        return before - length();
    }

    public void setTotals(StreamId lastId, long entriesAdded, StreamId maxDeletedId) {
        slot.willChange();
        lastId.write(memory, root() + Streams.LAST);
        memory.putLong(root() + Streams.ADDED, entriesAdded);
        maxDeletedId.write(memory, root() + Streams.MAX_DELETED);
    }

    public long groupCount() {
        return streams.table.index().size(root() + Streams.GROUPS);
    }

    /** In the order of their names. */
    public List<Group> groups() {
        return streams.recordsByName(root() + Streams.GROUPS).stream()
                .map(record -> new Group(streams, record))
                .toList();
    }

    /**
     * For reading, and for noting when its consumers were seen: that is no change to the data, and nobody hears of it.
     */
    public @Nullable Group group(Bytes name) {
        long record = exists() ? streams.table.find(root() + Streams.GROUPS, name) : Memory.NULL;
        return record == Memory.NULL ? null : new Group(streams, record);
    }

    /** Passes the change gate for one of this stream's groups. */
    public Group groupToChange(Group group) {
        slot.willChange();
        return group;
    }

    /** The name must be new. */
    public Group addGroup(Bytes name, StreamId lastDelivered, long entriesRead) {
        boolean existed = exists();
        create();
        try {
            Group group = new Group(streams, streams.addRecord(root() + Streams.GROUPS, name, Group.BYTES));
            group.moveTo(lastDelivered, entriesRead);
            return group;
        } catch (StorageFullException e) {
            throw undoCreate(existed, e);
        }
    }

    public void removeGroup(Group group) {
        slot.willChange();
        boolean released = false;
        while (!released) {
            released = group.releasePart();
        }
        streams.removeRecord(root() + Streams.GROUPS, group.record);
    }

    /** Shows all of it. A block's bytes are valid only during its call. */
    public void describe(Consumer<StreamPart> parts) {
        Bytes content = new Bytes();
        for (long at = index.first(root()); at != IdIndex.NONE; at = index.next(root(), at)) {
            parts.accept(blocks.describe(index.id(root(), at), streams.block(root(), at), content));
        }
        parts.accept(totals());
        GroupsImage groups = GroupsImage.live(streams, groups());
        boolean more = true;
        while (more) {
            more = groups.step(parts);
        }
    }

    /** Fills an empty slot with a copy. */
    public void copyInto(ValueSlot target) {
        StreamValue copy = new StreamValue(streams, limits, target);
        StreamBuilder builder = new StreamBuilder();
        describe(part -> builder.add(copy, part));
    }

    public long pendingCount() {
        return Arrays.stream(streams.records(root() + Streams.GROUPS))
                .map(record -> new Group(streams, record).pendingCount())
                .sum();
    }

    public StreamPart.Totals totals() {
        return new StreamPart.Totals(length(), lastId(), firstId(), maxDeletedId(), entriesAdded(), groupCount());
    }

    /** Its base must be after all entries so far. */
    void restoreBlock(StreamPart.Block part) {
        create();
        addBlock(part.base(), blocks.restore(part));
        addToLength(part.live());
    }

    void findFirst() {
        StreamCursor cursor = cursor(StreamId.MIN, StreamId.MAX, false);
        (cursor.next() ? cursor.id() : StreamId.MIN).write(memory, root() + Streams.FIRST);
    }

    private StorageFullException undoCreate(boolean existed, StorageFullException cause) {
        if (!existed) {
            slot.delete();
        }
        return cause;
    }

    private boolean endsBefore(long block, StreamId id) {
        return !id.equals(StreamId.MIN)
                && blocks.id(index.id(root(), 0), blocks.previous(blocks.end(block)))
                        .isBefore(id);
    }

    private void trimFirstBlock(Trim trim) {
        long block = streams.block(root(), 0);
        StreamId base = index.id(root(), 0);
        long entry = blocks.firstEntry(block);
        for (int live = blocks.live(block);
                live > 0 && (length() > trim.maxLength || blocks.id(base, entry).isBefore(trim.minId)); ) {
            long next = blocks.next(block, entry);
            if (!blocks.isDeleted(entry)) {
                deleteAt(0, entry);
                live--;
            }
            entry = next;
        }
    }

    private void deleteAt(long position, long entry) {
        long block = streams.block(root(), position);
        if (blocks.live(block) == 1) {
            removeBlock(position);
        } else {
            willChangeBlock(position);
            blocks.delete(block, entry);
            addToLength(-1);
        }
    }

    private void addBlock(StreamId base, long block) {
        try {
            memory.putLong(index.insert(root(), base), block);
        } catch (StorageFullException e) {
            memory.free(block);
            throw e;
        }
    }

    private void removeBlock(long position) {
        long block = streams.block(root(), position);
        willChangeBlock(position);
        addToLength(-blocks.live(block));
        index.remove(root(), position);
        memory.free(block);
    }

    /** Returns the block's base. */
    private StreamId willChangeBlock(long position) {
        StreamId base = index.id(root(), position);
        slot.willChange();
        slot.guard().beforeBlock(base.ms(), base.sequence());
        return base;
    }

    private void addToLength(long entries) {
        memory.putLong(root() + Streams.LENGTH, length() + entries);
    }

    private StreamId idAt(int offset) {
        return exists() ? StreamId.read(memory, root() + offset) : StreamId.MIN;
    }

    private boolean exists() {
        return slot.layout() == Layout.STREAM;
    }

    private long root() {
        return slot.payload();
    }
}
