package io.russet.server.migration;

/** Counts the ways in which keys go that a migration cannot follow. */
public final class Losses {
    public long flushes;
    public long evictions;
}
