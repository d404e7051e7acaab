package io.russet.storage.list;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.packed.Listpack;
import io.russet.storage.value.EncodingLimits;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;

/**
 * A long list: one run to a block. A run floats in its block, so a push or pop at either end moves no other element.
 *
 * <pre>
 * block   | offset of start: 4 | offset of end: 4 | free | elements ... | free |
 * </pre>
 */
final class BlockRuns implements Runs {
    private static final int END = 4;
    private static final int HEADER_BYTES = 8;

    /** A full block grows by this factor, up to its limit, and shrinks when it is twice as sparse as that leaves it. */
    private static final int GROWTH = 4;

    private final Memory memory;
    private final EncodingLimits limits;
    private final ValueSlot slot;
    private final Listpack listpack;
    private final BlockDirectory directory;

    BlockRuns(Memory memory, EncodingLimits limits, ValueSlot slot) {
        this.memory = memory;
        this.limits = limits;
        this.slot = slot;
        listpack = new Listpack(memory);
        directory = new BlockDirectory(memory);
    }

    /** Fills the empty slot with a copy of the runs. */
    void copyOf(Runs source) {
        int rootBytes = BlockDirectory.ROOT_BYTES;
        memory.zero(slot.replace(Layout.BLOCK_LIST, rootBytes, ValueSlot.NO_DEADLINE), rootBytes);
        for (int run = 0; run < source.runs(); run++) {
            addBlock(run, source.start(run), source.end(run), source.count(run));
        }
    }

    @Override
    public long size() {
        return directory.elements(slot.payload());
    }

    @Override
    public int runs() {
        return directory.blocks(slot.payload());
    }

    @Override
    public int count(int run) {
        return directory.count(slot.payload(), run);
    }

    @Override
    public long start(int run) {
        return startOf(block(run));
    }

    @Override
    public long end(int run) {
        return endOf(block(run));
    }

    @Override
    public void insert(int run, int position, long at, Bytes value) {
        slot.willChange();
        int bytes = Listpack.sizeOf(value);
        if (hasRoom(run, bytes)) {
            listpack.write(openGap(run, at, bytes), value);
            return;
        }
        if (position > 0 && position < count(run)) {
            long end = end(run);
            int moved = count(run) - position;
            addBlock(run + 1, at, end, moved);
            cut(run, at, end, moved);
        }
        int next = position == 0 ? run : run + 1;
        if (hasRoom(next - 1, bytes)) {
            listpack.write(openGap(next - 1, end(next - 1), bytes), value);
        } else if (hasRoom(next, bytes)) {
            listpack.write(openGap(next, start(next), bytes), value);
        } else {
            listpack.write(addBlock(next, bytes, 1), value);
        }
    }

    @Override
    public void cut(int run, long from, long to, int elements) {
        if (elements == size()) {
            slot.delete();
            return;
        }
        slot.willChange();
        if (elements == count(run)) {
            directory.remove(slot.payload(), run, slot.guard());
            return;
        }
        long shift = unshare(run);
        cutWithin(run, from + shift, to + shift, elements);
    }

    private void cutWithin(int run, long from, long to, int elements) {
        long block = block(run);
        long start = startOf(block);
        long end = endOf(block);
        if (from == start) {
            start = to;
        } else {
            memory.copy(to, from, (int) (end - to));
            end -= to - from;
        }
        setRun(block, start, end);
        directory.update(slot.payload(), run, shrunk(block, start, (int) (end - start)), -elements);
    }

    /** The usual push, into room that the outermost block has. Returns false, having done nothing, in any other case. */
    boolean pushInPlace(boolean head, Bytes value) {
        long root = slot.payload();
        if (directory.blocks(root) == 0) {
            return false;
        }
        long place = directory.outermost(root, head);
        long descriptor = memory.getLong(place);
        long block = Memory.unpack(descriptor);
        int start = memory.getInt(block);
        int end = memory.getInt(block + END);
        int bytes = Listpack.sizeOf(value);
        if (bytes > (head ? start - HEADER_BYTES : memory.sizeOf(block) - end)
                || !BlockLimit.allows(
                        limits.listFill,
                        BlockDirectory.count(descriptor) + 1L,
                        (long) HEADER_BYTES + end - start + bytes)) {
            return false;
        }
        slot.willChange();
        if (BlockDirectory.isShared(memory.getLong(place))) {
            return false;
        }
        listpack.write(block + (head ? start - bytes : end), value);
        memory.putInt(head ? block : block + END, head ? start - bytes : end + bytes);
        directory.addElements(root, place, 1);
        return true;
    }

    /** The usual pop, which leaves every block in place. Returns false, having done nothing, in any other case. */
    boolean popInPlace(boolean head, Bytes target) {
        long root = slot.payload();
        long place = directory.outermost(root, head);
        long descriptor = memory.getLong(place);
        if (BlockDirectory.count(descriptor) == 1 || directory.blocks(root) == 1) {
            return false;
        }
        slot.willChange();
        if (BlockDirectory.isShared(memory.getLong(place))) {
            return false;
        }
        long block = Memory.unpack(descriptor);
        long at = head ? startOf(block) : listpack.previous(endOf(block));
        listpack.read(at, target);
        memory.putInt(head ? block : block + END, (int) ((head ? listpack.next(at) : at) - block));
        directory.addElements(root, place, -1);
        return true;
    }

    void appendBlock(Bytes elements, int count) {
        memory.write(addBlock(runs(), elements.length(), count), elements);
    }

    private boolean hasRoom(int run, int bytes) {
        if (run < 0 || run >= runs()) {
            return false;
        }
        long block = block(run);
        return BlockLimit.allows(
                limits.listFill, count(run) + 1L, HEADER_BYTES + endOf(block) - startOf(block) + bytes);
    }

    /** Makes room for one more element at the address, and returns where that room is. */
    private long openGap(int run, long address, int bytes) {
        long at = address + unshare(run);
        long block = block(run);
        long start = startOf(block);
        long end = endOf(block);
        long gap = at;
        if (at == start && start - bytes >= block + HEADER_BYTES) {
            gap = start - bytes;
            setRun(block, gap, end);
        } else if (at != start && end + bytes <= block + memory.sizeOf(block)) {
            memory.copy(at, at + bytes, (int) (end - at));
            setRun(block, start, end + bytes);
        } else {
            int used = (int) (end - start) + bytes;
            int capacity = Math.min(HEADER_BYTES + GROWTH * used, BlockLimit.bytes(limits.listFill));
            long larger = memory.allocate(capacity);
            long newStart = at == start ? larger + capacity - used : larger + HEADER_BYTES;
            gap = newStart + (at - start);
            memory.copy(start, newStart, (int) (at - start));
            memory.copy(at, gap + bytes, (int) (end - at));
            setRun(larger, newStart, newStart + used);
            memory.free(block);
            block = larger;
        }
        directory.update(slot.payload(), run, block, 1);
        return gap;
    }

    /** Gives the list a copy of its own if a snapshot shares the block. Returns how far the elements moved by that. */
    private long unshare(int run) {
        if (!directory.isShared(slot.payload(), run)) {
            return 0;
        }
        long shared = block(run);
        long copy = memory.allocate(memory.sizeOf(shared));
        memory.copy(shared, copy, (int) (endOf(shared) - shared));
        slot.guard().keepBlock(shared);
        directory.update(slot.payload(), run, copy, 0);
        return copy - shared;
    }

    private long shrunk(long block, long start, int used) {
        long smaller = (HEADER_BYTES + used) * 2L * GROWTH < memory.sizeOf(block)
                ? memory.tryAllocate(HEADER_BYTES + used)
                : Memory.NULL;
        if (smaller == Memory.NULL) {
            return block;
        }
        memory.copy(start, smaller + HEADER_BYTES, used);
        setRun(smaller, smaller + HEADER_BYTES, smaller + HEADER_BYTES + used);
        memory.free(block);
        return smaller;
    }

    private void addBlock(int run, long from, long to, int count) {
        memory.copy(from, addBlock(run, (int) (to - from), count), (int) (to - from));
    }

    /** Returns the address at which to write the block's elements. */
    private long addBlock(int run, int bytes, int count) {
        directory.reserve(slot.payload());
        long block = memory.allocateLarge((long) HEADER_BYTES + bytes);
        setRun(block, block + HEADER_BYTES, block + HEADER_BYTES + bytes);
        directory.insert(slot.payload(), run, block, count);
        return block + HEADER_BYTES;
    }

    private long block(int run) {
        return directory.block(slot.payload(), run);
    }

    private long startOf(long block) {
        return startOf(memory, block);
    }

    static long startOf(Memory memory, long block) {
        return block + memory.getInt(block);
    }

    private long endOf(long block) {
        return endOf(memory, block);
    }

    static long endOf(Memory memory, long block) {
        return block + memory.getInt(block + END);
    }

    private void setRun(long block, long start, long end) {
        memory.putInt(block, (int) (start - block));
        memory.putInt(block + END, (int) (end - block));
    }
}
