package io.russet.sentinel.model;

/** Whole numbers within bounds. */
public final class Numbers {
    public static final long INVALID = Long.MIN_VALUE;

    /** Leaves room to count on from any epoch that is accepted. */
    public static final long MAX_EPOCH = 1L << 62;

    /** Some 35 years, so that sums and small multiples cannot overflow. */
    public static final long MAX_MS = 1L << 40;

    private Numbers() {}

    public static long within(String text, long least, long most) {
        try {
            long number = Long.parseLong(text);
            return number >= least && number <= most ? number : INVALID;
        } catch (NumberFormatException e) {
            return INVALID;
        }
    }

    public static long epoch(String text) {
        return within(text, 0, MAX_EPOCH);
    }
}
