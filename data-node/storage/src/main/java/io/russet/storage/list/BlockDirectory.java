package io.russet.storage.list;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.RunVisitor;
import io.russet.storage.value.Structure;
import io.russet.storage.value.ValueGuard;
import java.util.Arrays;

/**
 * A long list's blocks in order, as an array with room at both ends. Finding an index reads only this array, where a
 * linked list would miss the cache at every block.
 *
 * <pre>
 * root         | address of the array: 8 | elements: 8 | capacity: 4 | first in use: 4 | blocks: 4 |
 * descriptor   | shared: 1 bit | elements: 26 bits | packed address of the block: 37 bits |
 * </pre>
 *
 * A shared block is also a snapshot's, and must be neither changed, moved nor freed.
 */
public final class BlockDirectory implements Structure {
    static final int ROOT_BYTES = 28;

    private static final int ELEMENTS = 8;
    private static final int CAPACITY = 16;
    private static final int FIRST = 20;
    private static final int BLOCKS = 24;
    private static final long SHARED = Long.MIN_VALUE;
    private static final int MIN_CAPACITY = 4;
    private static final int BLOCKS_PER_RELEASE = 512;
    private static final int BLOCKS_PER_RELOCATION = 16;

    private final Memory memory;

    public BlockDirectory(Memory memory) {
        this.memory = memory;
    }

    /** A copy of the descriptors, in order. */
    public long[] describe(long root) {
        long[] descriptors = new long[blocks(root)];
        Arrays.setAll(descriptors, index -> memory.getLong(place(root, index)));
        return descriptors;
    }

    /** Shows a block's elements, copied into {@code buffer}. */
    public void visit(long descriptor, Bytes buffer, RunVisitor visitor) {
        long block = Memory.unpack(descriptor);
        if (CompressedBlocks.isCompressed(memory, block)) {
            Bytes elements = CompressedBlocks.elements(memory, block);
            visitor.visit(buffer.point(elements.array(), elements.offset(), elements.length()), count(descriptor));
            return;
        }
        long start = BlockRuns.startOf(memory, block);
        visitor.visit(memory.read(start, (int) (BlockRuns.endOf(memory, block) - start), buffer), count(descriptor));
    }

    public void setShared(long root, boolean shared) {
        for (int i = 0; i < blocks(root); i++) {
            long place = place(root, i);
            memory.putLong(place, (memory.getLong(place) & ~SHARED) | (shared ? SHARED : 0));
        }
    }

    long descriptor(long root, int index) {
        return memory.getLong(place(root, index));
    }

    boolean isShared(long root, int index) {
        return isShared(memory.getLong(place(root, index)));
    }

    static boolean isShared(long descriptor) {
        return (descriptor & SHARED) != 0;
    }

    long elements(long root) {
        return memory.getLong(root + ELEMENTS);
    }

    int blocks(long root) {
        return memory.getInt(root + BLOCKS);
    }

    long block(long root, int index) {
        return Memory.unpack(memory.getLong(place(root, index)));
    }

    int count(long root, int index) {
        return count(memory.getLong(place(root, index)));
    }

    /** Records where a block, which is not shared, now is, and how many elements it gained. */
    void update(long root, int index, long block, int added) {
        long place = place(root, index);
        memory.putLong(place, (long) count(memory.getLong(place)) << Memory.PACKED_BITS | Memory.pack(block));
        addElements(root, place, added);
    }

    /** Where the first or the last block's descriptor lies. With the two methods below, it spares a push or pop all search. */
    long outermost(long root, boolean head) {
        return place(root, head ? 0 : blocks(root) - 1);
    }

    static int count(long descriptor) {
        return (int) ((descriptor & ~SHARED) >>> Memory.PACKED_BITS);
    }

    void addElements(long root, long place, long added) {
        memory.putLong(place, memory.getLong(place) + (added << Memory.PACKED_BITS));
        memory.putLong(root + ELEMENTS, elements(root) + added);
    }

    /** Makes sure that the next {@link #insert} cannot fail. */
    void reserve(long root) {
        int first = memory.getInt(root + FIRST);
        if (first == 0 || first + blocks(root) == memory.getInt(root + CAPACITY)) {
            int capacity = capacityFor(blocks(root));
            move(root, memory.allocateLarge((long) capacity * Long.BYTES), capacity);
        }
    }

    void insert(long root, int index, long block, int count) {
        int blocks = blocks(root);
        if (index < blocks - index) {
            memory.copy(place(root, 0), place(root, -1), index * Long.BYTES);
            memory.putInt(root + FIRST, memory.getInt(root + FIRST) - 1);
        } else {
            memory.copy(place(root, index), place(root, index + 1), (blocks - index) * Long.BYTES);
        }
        memory.putInt(root + BLOCKS, blocks + 1);
        memory.putLong(place(root, index), 0);
        update(root, index, block, count);
    }

    /** Frees the block, or if it is shared leaves it to the guard. */
    void remove(long root, int index, ValueGuard guard) {
        if (isShared(root, index)) {
            guard.keepBlock(block(root, index));
        } else {
            memory.free(block(root, index));
        }
        memory.putLong(root + ELEMENTS, elements(root) - count(root, index));
        int blocks = blocks(root) - 1;
        if (index < blocks - index) {
            memory.copy(place(root, 0), place(root, 1), index * Long.BYTES);
            memory.putInt(root + FIRST, memory.getInt(root + FIRST) + 1);
        } else {
            memory.copy(place(root, index + 1), place(root, index), (blocks - index) * Long.BYTES);
        }
        memory.putInt(root + BLOCKS, blocks);
        int capacity = capacityFor(blocks);
        if (capacity * 4L < memory.getInt(root + CAPACITY)) {
            long smaller = memory.tryAllocate(capacity * Long.BYTES);
            if (smaller != Memory.NULL) {
                move(root, smaller, capacity);
            }
        }
    }

    @Override
    public long releaseStep(long root, long cursor) {
        int end = (int) Math.min(blocks(root), cursor + BLOCKS_PER_RELEASE);
        for (int i = (int) cursor; i < end; i++) {
            memory.free(block(root, i));
        }
        if (end < blocks(root)) {
            return end;
        }
        freeArray(root);
        return 0;
    }

    @Override
    public long relocateStep(long root, long cursor) {
        memory.putLong(root, memory.relocate(memory.getLong(root)));
        int end = (int) Math.min(blocks(root), cursor + BLOCKS_PER_RELOCATION);
        for (int i = (int) cursor; i < end; i++) {
            if (!isShared(root, i)) {
                update(root, i, memory.relocate(block(root, i)), 0);
            }
        }
        return end < blocks(root) ? end : 0;
    }

    @Override
    public long bytes(long root, long samples) {
        int blocks = blocks(root);
        int sampled = (int) (samples == 0 ? blocks : Math.min(samples, blocks));
        long bytes = 0;
        for (int i = 0; i < sampled; i++) {
            bytes += memory.sizeOf(block(root, i));
        }
        return memory.sizeOf(memory.getLong(root)) + (sampled == blocks ? bytes : bytes / sampled * blocks);
    }

    private void move(long root, long array, int capacity) {
        int blocks = blocks(root);
        int first = (capacity - blocks) / 2;
        memory.copy(place(root, 0), array + (long) first * Long.BYTES, blocks * Long.BYTES);
        freeArray(root);
        memory.putLong(root, array);
        memory.putInt(root + CAPACITY, capacity);
        memory.putInt(root + FIRST, first);
    }

    private void freeArray(long root) {
        if (memory.getLong(root) != Memory.NULL) {
            memory.free(memory.getLong(root));
        }
    }

    private static int capacityFor(int blocks) {
        return blocks * 2 + MIN_CAPACITY;
    }

    private long place(long root, int index) {
        return memory.getLong(root) + ((long) memory.getInt(root + FIRST) + index) * Long.BYTES;
    }
}
