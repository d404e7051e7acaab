package io.russet.storage.memory;

/** An allocation failed. Every structure allocates before it changes, so the one that threw is still valid. */
public final class StorageFullException extends RuntimeException {
    public StorageFullException(int bytes) {
        super("no room for " + bytes + " bytes", null, false, false);
    }
}
