package io.russet.storage.keyspace;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.Store;
import io.russet.storage.memory.Memory;

/**
 * Brings the keys of the next few commands into the cache together. A lookup misses the cache twice, one miss after
 * the other; across a batch the processor overlaps them. The hashes are kept for the lookups that follow.
 *
 * <p>All keys of a batch lie in one array and are added in order. It only reads, so a wrong guess costs only time.
 */
public final class Prefetcher {
    private static final int MAX_KEYS = 32;
    private static final int PROBE_BYTES = 32;
    private static final int ENTRY_BYTES = 56;
    private static final byte[] NONE = {};

    private final Store store;
    private final Bytes[] keys = new Bytes[MAX_KEYS];
    private final long[] hashes = new long[MAX_KEYS];
    private final long[] addresses = new long[MAX_KEYS];
    private int count;
    private int next;

    @SuppressWarnings("UnusedVariable") // Keeps the loads alive.
    private int sink;

    Prefetcher(Store store) {
        this.store = store;
        for (int i = 0; i < MAX_KEYS; i++) {
            keys[i] = new Bytes();
        }
    }

    public boolean isFull() {
        return count == MAX_KEYS;
    }

    public void add(byte[] array, int offset, int length) {
        hashes[count] = store.hasher().hash(keys[count].point(array, offset, length));
        count++;
    }

    public void fetch(Database database) {
        if (count < 2) {
            return;
        }
        long root = database.table().keysRoot();
        for (int i = 0; i < count; i++) {
            addresses[i] = store.index().homeSlot(root, hashes[i]);
        }
        touchAll(PROBE_BYTES);
        for (int i = 0; i < count; i++) {
            addresses[i] = store.index().candidate(root, hashes[i]);
        }
        touchAll(ENTRY_BYTES);
    }

    /** Due before the array's content changes. */
    public void clear() {
        for (int i = 0; i < count; i++) {
            keys[i].point(NONE, 0, 0);
        }
        count = 0;
        next = 0;
    }

    long hash(Bytes key) {
        while (next < count && keys[next].array() == key.array() && keys[next].offset() <= key.offset()) {
            Bytes known = keys[next++];
            if (known.offset() == key.offset() && known.length() == key.length()) {
                return hashes[next - 1];
            }
        }
        return store.hasher().hash(key);
    }

    /** Nothing in this loop depends on what it loads, so all its misses are under way at once. */
    private void touchAll(int bytes) {
        Memory memory = store.memory();
        int sum = 0;
        for (int i = 0; i < count; i++) {
            if (addresses[i] != Memory.NULL) {
                sum += memory.touch(addresses[i], bytes);
            }
        }
        sink += sum;
    }
}
