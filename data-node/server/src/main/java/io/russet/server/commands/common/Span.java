package io.russet.server.commands.common;

/** A stretch of a list or sorted set, within its bounds. */
public record Span(long from, long count) {
    public static final Span EMPTY = new Span(0, 0);

    /** From Redis's two inclusive indexes, where a negative one counts from the end. */
    public static Span ofIndexes(long start, long stop, long size) {
        long first = Math.max(0, start < 0 ? start + size : start);
        long last = Math.min(size - 1, stop < 0 ? stop + size : stop);
        return first > last ? EMPTY : new Span(first, last - first + 1);
    }

    /** Up to but without {@code to}. */
    public static Span between(long from, long to) {
        return from >= to ? EMPTY : new Span(from, to - from);
    }

    public long end() {
        return from + count;
    }
}
