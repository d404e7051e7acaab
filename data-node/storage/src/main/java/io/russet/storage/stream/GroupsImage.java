package io.russet.storage.stream;

import io.russet.storage.index.LongList;
import io.russet.storage.memory.Memory;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.Consumer;

/** A stream's groups as {@link StreamPart}s, a few hundred at each step. */
final class GroupsImage {
    private static final int ENTRIES_PER_STEP = 512;

    private final Streams streams;
    private final ArrayDeque<Item> items = new ArrayDeque<>();
    private final LongList copies = new LongList();
    private long position = IdIndex.NONE;
    private boolean begun;

    /** A part, and the entries that follow it: those of an index of owned ids, or if that is absent all that are pending. */
    private record Item(StreamPart part, long pendingRoot, long ownedRoot) {}

    private GroupsImage(Streams streams) {
        this.streams = streams;
    }

    /** The groups must not change until the last step. */
    static GroupsImage live(Streams streams, List<Group> groups) {
        GroupsImage image = new GroupsImage(streams);
        groups.forEach(group -> image.add(group, false));
        return image;
    }

    /** Copies the pending entries, a page at a time. It has to be {@link #release}d. */
    static GroupsImage frozen(Streams streams, List<Group> groups) {
        GroupsImage image = new GroupsImage(streams);
        try {
            groups.forEach(group -> image.add(group, true));
        } catch (RuntimeException | OutOfMemoryError e) {
            image.release();
            throw e;
        }
        return image;
    }

    /** Returns false if nothing was left. */
    boolean step(Consumer<StreamPart> parts) {
        Item item = items.peek();
        if (item == null) {
            return false;
        }
        boolean owns = item.ownedRoot != Memory.NULL;
        IdIndex index = owns ? streams.ownedIndex : streams.pendingIndex;
        long root = owns ? item.ownedRoot : item.pendingRoot;
        if (!begun) {
            parts.accept(item.part);
            position = root == Memory.NULL ? IdIndex.NONE : index.first(root);
        }
        for (int i = 0; i < ENTRIES_PER_STEP && position != IdIndex.NONE; i++) {
            StreamId id = index.id(root, position);
            long at = owns ? streams.pendingIndex.find(item.pendingRoot, id) : position;
            StreamPart.Pending entry =
                    new PendingEntry(streams, id, streams.pendingIndex.value(item.pendingRoot, at)).describe();
            parts.accept(owns ? new StreamPart.Owned(entry) : entry);
            position = index.next(root, position);
        }
        begun = position != IdIndex.NONE;
        if (!begun) {
            items.remove();
        }
        return true;
    }

    void release() {
        for (int i = 0; i < copies.size(); i++) {
            // Freeing pages does not depend on the size of their records.
            streams.ownedIndex.release(copies.get(i));
            streams.memory.free(copies.get(i));
        }
        copies.clear();
    }

    private void add(Group group, boolean copy) {
        long pending = copy ? copyOf(streams.pendingIndex, group.pendingRoot()) : group.pendingRoot();
        items.add(new Item(
                new StreamPart.Group(group.name(), group.lastDelivered(), group.entriesRead(), group.pendingCount()),
                pending,
                Memory.NULL));
        items.add(new Item(new StreamPart.Members(group.consumerCount()), Memory.NULL, Memory.NULL));
        for (GroupMember consumer : group.consumers()) {
            items.add(new Item(
                    new StreamPart.Member(
                            consumer.name(), consumer.seenMs(), consumer.activeMs(), consumer.pendingCount()),
                    pending,
                    copy ? copyOf(streams.ownedIndex, consumer.ownedRoot()) : consumer.ownedRoot()));
        }
    }

    private long copyOf(IdIndex index, long root) {
        long copy = streams.memory.allocate(IdIndex.ROOT_BYTES);
        streams.memory.zero(copy, IdIndex.ROOT_BYTES);
        copies.add(copy);
        index.copy(root, copy);
        return copy;
    }
}
