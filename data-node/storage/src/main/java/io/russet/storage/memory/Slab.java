package io.russet.storage.memory;

import org.jspecify.annotations.Nullable;

/** A run of pages cut into equal slots. A freed slot holds the offset of the next freed one. */
final class Slab {
    private static final int NONE = -1;

    final Chunk chunk;
    final int firstPage;
    final int pages;
    final int sizeClass;
    final int slotBytes;

    /** Neighbours among the slabs of this size class that have room. */
    @Nullable
    Slab previous;

    @Nullable
    Slab next;

    private final int slots;
    private int live;
    private int untouched;
    private int freed = NONE;

    Slab(Chunk chunk, int firstPage, int pages, int sizeClass) {
        this.chunk = chunk;
        this.firstPage = firstPage;
        this.pages = pages;
        this.sizeClass = sizeClass;
        slotBytes = SizeClasses.slotBytes(sizeClass);
        untouched = firstPage * Chunk.PAGE_BYTES;
        slots = Math.min(pages * Chunk.PAGE_BYTES, Chunk.BYTES - untouched) / slotBytes;
    }

    long take(AddressSpace space) {
        live++;
        if (freed == NONE) {
            untouched += slotBytes;
            return AddressSpace.address(chunk.index, untouched - slotBytes);
        }
        long address = AddressSpace.address(chunk.index, freed);
        freed = space.getInt(address);
        return address;
    }

    void give(AddressSpace space, long address) {
        space.putInt(address, freed);
        freed = (int) address;
        live--;
    }

    boolean isFull() {
        return live == slots;
    }

    boolean isEmpty() {
        return live == 0;
    }
}
