package io.russet.storage.entry;

/** Keeps a {@link KeyTable} as it was for a snapshot that has not finished walking it. */
public interface TableGuard {
    /** The key with this hash is about to be changed, created or removed. */
    void beforeChange(long hash);

    /** The keys have left the keyspace, in this table. The guard discards it when it has saved them. */
    void takeOver(KeyTable retired);

    /** The keys are about to be freed, as there is no memory to keep them apart. */
    void giveUp();
}
