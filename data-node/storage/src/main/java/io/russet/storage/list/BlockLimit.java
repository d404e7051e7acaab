package io.russet.storage.list;

/** What {@code list-max-listpack-size} allows in one run. */
final class BlockLimit {
    private static final int BYTES_WHEN_COUNTED = 8192;

    private BlockLimit() {}

    static int bytes(long fill) {
        return fill >= 0 ? BYTES_WHEN_COUNTED : 2048 << Math.min(5, -fill);
    }

    static long elements(long fill) {
        return fill >= 0 ? Math.max(1, fill) : Integer.MAX_VALUE;
    }

    static boolean allows(long fill, long elements, long bytes) {
        return elements <= elements(fill) && bytes <= bytes(fill);
    }
}
