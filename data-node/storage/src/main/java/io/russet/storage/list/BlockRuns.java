package io.russet.storage.list;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.packed.Listpack;
import io.russet.storage.value.EncodingLimits;
import io.russet.storage.value.Layout;
import io.russet.storage.value.RunVisitor;
import io.russet.storage.value.ValueSlot;

/**
 * A long list: one run to a block. A run floats in its block, so a push or pop at either end moves no other element.
 *
 * <pre>
 * block   | offset of start: 4 | offset of end: 4 | free | elements ... | free |
 * </pre>
 *
 * A compressed block is read through a window: a plain copy, which takes its place if it is changed. {@link #settle} is due
 * after each operation.
 */
final class BlockRuns implements Runs {
    static final int END = 4;
    static final int HEADER_BYTES = 8;

    /** A full block grows by this factor, up to its limit, and shrinks when it is twice as sparse as that leaves it. */
    private static final int GROWTH = 4;

    private final Memory memory;
    private final EncodingLimits limits;
    private final ValueSlot slot;
    private final Listpack listpack;
    private final BlockDirectory directory;
    private long window;
    private long windowSource;

    /** The run around which blocks may be left to compress, or -1. */
    private int touched = -1;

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
            settle();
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
        return startOf(readable(run));
    }

    @Override
    public long end(int run) {
        return endOf(readable(run));
    }

    @Override
    public void insert(int run, int position, long at, Bytes value) {
        slot.willChange();
        if (run < runs()) {
            adoptWindow(run);
        }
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
        adoptWindow(run);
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
        if (start == 0
                || bytes >= limits.listLoneBytes
                || bytes > (head ? start - HEADER_BYTES : memory.sizeOf(block) - end)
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
        if (BlockDirectory.count(descriptor) == 1
                || directory.blocks(root) == 1
                || CompressedBlocks.isCompressed(memory, Memory.unpack(descriptor))) {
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

    void visit(int run, Bytes buffer, RunVisitor visitor) {
        directory.visit(directory.descriptor(slot.payload(), run), buffer, visitor);
    }

    /** Closes the window, and compresses the blocks that have been changed or have moved away from the ends. */
    void settle() {
        closeWindow();
        int depth = limits.listCompressDepth;
        if (touched >= 0 && depth > 0 && slot.layout() == Layout.BLOCK_LIST) {
            for (int run : new int[] {touched - 1, touched, touched + 1, depth, runs() - 1 - depth}) {
                if (run >= depth && run < runs() - depth) {
                    compress(run);
                }
            }
        }
        touched = -1;
    }

    private void compress(int run) {
        long block = block(run);
        boolean stays = directory.isShared(slot.payload(), run) || CompressedBlocks.isCompressed(memory, block);
        long smaller = stays ? Memory.NULL : CompressedBlocks.compress(memory, block);
        if (smaller != Memory.NULL) {
            directory.update(slot.payload(), run, smaller, 0);
            memory.free(block);
        }
    }

    private long readable(int run) {
        long block = block(run);
        if (!CompressedBlocks.isCompressed(memory, block)) {
            return block;
        }
        if (windowSource != block) {
            Bytes elements = CompressedBlocks.elements(memory, block);
            closeWindow();
            window = memory.allocate(HEADER_BYTES + elements.length());
            windowSource = block;
            setRun(window, window + HEADER_BYTES, window + HEADER_BYTES + elements.length());
            memory.write(window + HEADER_BYTES, elements);
        }
        return window;
    }

    /** The run is about to change. Addresses in its window stay good. */
    private void adoptWindow(int run) {
        long block = block(run);
        long plain = readable(run);
        if (plain != block) {
            if (directory.isShared(slot.payload(), run)) {
                slot.guard().keepBlock(block);
            } else {
                memory.free(block);
            }
            directory.update(slot.payload(), run, plain, 0);
            window = Memory.NULL;
            windowSource = Memory.NULL;
            touched = run;
        }
    }

    private void closeWindow() {
        if (window != Memory.NULL) {
            memory.free(window);
            window = Memory.NULL;
            windowSource = Memory.NULL;
        }
    }

    private boolean hasRoom(int run, int bytes) {
        if (run < 0
                || run >= runs()
                || bytes >= limits.listLoneBytes
                || CompressedBlocks.isCompressed(memory, block(run))) {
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
        touched = run;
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
