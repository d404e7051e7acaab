package io.russet.storage.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One piece of memory from the system: 64 pages for slabs, or a single allocation too large for any slab. */
final class Chunk {
    static final int PAGES = Long.SIZE;
    static final int PAGE_BYTES = 64 * 1024;

    /** Just under 4 MB, so that with malloc's header the mapping is exactly two huge pages. */
    static final int BYTES = PAGES * PAGE_BYTES - 128;

    final int index;
    final int bytes;
    final boolean dedicated;
    final Runnable release;

    /** Compaction is emptying this chunk, so nothing new goes into it. */
    boolean draining;

    int usedBytes;

    private final @Nullable Slab[] slabByPage;
    private long freePages;

    Chunk(int index, int bytes, boolean dedicated, Runnable release) {
        this.index = index;
        this.bytes = bytes;
        this.dedicated = dedicated;
        this.release = release;
        slabByPage = new Slab[dedicated ? 0 : PAGES];
        freePages = dedicated ? 0 : -1L;
    }

    Slab slabAt(long address) {
        Slab slab = slabByPage[(int) address / PAGE_BYTES];
        if (slab == null) {
            throw new IllegalStateException("not allocated: " + Long.toHexString(address));
        }
        return slab;
    }

    /** Makes a slab from the first run of free pages that is long enough. */
    @Nullable
    Slab carve(int sizeClass, int pages) {
        // The last page is short, which would cost a slab of large slots too much.
        boolean smallSlots = pages == 1 && SizeClasses.slotBytes(sizeClass) <= PAGE_BYTES / 4;
        long starts = smallSlots ? freePages : freePages & Long.MAX_VALUE;
        for (int i = 1; i < pages; i++) {
            starts &= starts >>> 1;
        }
        if (starts == 0) {
            return null;
        }
        Slab slab = new Slab(this, Long.numberOfTrailingZeros(starts), pages, sizeClass);
        assign(slab, slab);
        return slab;
    }

    void dissolve(Slab slab) {
        assign(slab, null);
    }

    private void assign(Slab run, @Nullable Slab owner) {
        freePages ^= ((1L << run.pages) - 1) << run.firstPage;
        Arrays.fill(slabByPage, run.firstPage, run.firstPage + run.pages, owner);
    }

    int freePageCount() {
        return Long.bitCount(freePages);
    }

    boolean isEmpty() {
        return freePages == -1L;
    }

    List<Slab> slabs() {
        List<Slab> slabs = new ArrayList<>();
        for (int page = 0; page < slabByPage.length; page++) {
            Slab slab = slabByPage[page];
            if (slab != null && slab.firstPage == page) {
                slabs.add(slab);
            }
        }
        return slabs;
    }
}
