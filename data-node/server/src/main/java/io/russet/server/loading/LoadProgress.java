package io.russet.server.loading;

/** How far the load that is under way has got. A worker writes it, and any thread may read. */
public final class LoadProgress {
    private volatile boolean active;
    private volatile long startMs;
    private volatile long totalBytes;
    private volatile long loadedBytes;
    private volatile long keysLoaded;
    private volatile long keysExpired;

    /** {@code total} is 0 if it is not known. */
    public void begin(long total, long unixMs) {
        totalBytes = total;
        loadedBytes = 0;
        startMs = unixMs;
        active = true;
    }

    public void reach(long bytes) {
        loadedBytes = bytes;
    }

    public void end() {
        active = false;
    }

    void countKeys(long loaded, long expired) {
        keysLoaded = loaded;
        keysExpired = expired;
    }

    public boolean isActive() {
        return active;
    }

    public long startMs() {
        return startMs;
    }

    public long totalBytes() {
        return totalBytes;
    }

    public long loadedBytes() {
        return loadedBytes;
    }

    /** From 0 to 1, and 0 if the size is not known. */
    public double fraction() {
        long total = totalBytes;
        return total == 0 ? 0 : Math.min(1, (double) loadedBytes / total);
    }

    /** Of the last RDB that was read to its end. */
    public long keysLoaded() {
        return keysLoaded;
    }

    public long keysExpired() {
        return keysExpired;
    }
}
