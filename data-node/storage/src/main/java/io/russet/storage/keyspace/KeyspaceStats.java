package io.russet.storage.keyspace;

/** Counts since the start or the last reset. */
public final class KeyspaceStats {
    public long hits;
    public long misses;
    public long expiredKeys;
    public long expiredFields;
    public long evictedKeys;

    void reset() {
        hits = 0;
        misses = 0;
        expiredKeys = 0;
        expiredFields = 0;
        evictedKeys = 0;
    }
}
