package io.russet.storage.memory;

/**
 * The slot sizes: steps of 8 bytes up to 256, then 16 steps for each doubling up to 1 MB. Rounding up wastes at most
 * 7 bytes or 6%.
 */
final class SizeClasses {
    static final int MAX_BYTES = 1 << 20;
    static final int COUNT = of(MAX_BYTES) + 1;

    private static final int LINEAR_BYTES = 256;
    private static final int LINEAR_CLASSES = LINEAR_BYTES / 8;
    private static final int STEP_BITS = 4;
    private static final int MAX_SLAB_PAGES = 16;

    private SizeClasses() {}

    static int of(int bytes) {
        if (bytes <= LINEAR_BYTES) {
            return (bytes - 1) >> 3;
        }
        int doubling = 31 - Integer.numberOfLeadingZeros(bytes - 1);
        int step = ((bytes - 1) >> (doubling - STEP_BITS)) & ((1 << STEP_BITS) - 1);
        return LINEAR_CLASSES + ((doubling - 8) << STEP_BITS) + step;
    }

    static int slotBytes(int sizeClass) {
        if (sizeClass < LINEAR_CLASSES) {
            return (sizeClass + 1) << 3;
        }
        int above = sizeClass - LINEAR_CLASSES;
        int steps = (1 << STEP_BITS) + (above & ((1 << STEP_BITS) - 1)) + 1;
        return steps << ((above >> STEP_BITS) + 8 - STEP_BITS);
    }

    /** The shortest run of pages that wastes at most 3% at its end, or else the one that wastes least. */
    static int slabPages(int slotBytes) {
        int best = MAX_SLAB_PAGES;
        double leastWaste = 1;
        for (int pages = 1; pages <= MAX_SLAB_PAGES && leastWaste > 0.03; pages++) {
            int bytes = pages * Chunk.PAGE_BYTES;
            double waste = (double) (bytes % slotBytes) / bytes;
            if (waste < leastWaste) {
                leastWaste = waste;
                best = pages;
            }
        }
        return best;
    }
}
