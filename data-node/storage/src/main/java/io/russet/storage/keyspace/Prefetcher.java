package io.russet.storage.keyspace;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.storage.entry.Store;
import io.russet.storage.index.HashIndex;
import io.russet.storage.memory.Memory;

/**
 * Brings the keys of the next few commands into the cache together. A lookup misses the cache twice, one miss after
 * the other; across a batch the processor overlaps them. The hashes are kept for the lookups that follow.
 *
 * <p>A hash is found again if the keys lie in one array and are added in order. It only reads, so a wrong guess costs only time.
 */
public final class Prefetcher {
    private static final int MAX_KEYS = 32;
    private static final int PROBE_BYTES = 32;
    private static final int ENTRY_BYTES = 56;
    private static final byte[] NONE = {};

    private final Store store;
    private final Bytes[] keys = new Bytes[MAX_KEYS];
    private final long[] hashes = new long[MAX_KEYS];
    private final long[] roots = new long[MAX_KEYS];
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

    public void add(Database database, byte[] array, int offset, int length) {
        Bytes key = keys[count].point(array, offset, length);
        // A pipeline often works on one collection, whose key then needs hashing and fetching only once.
        boolean repeated = count > 0 && key.equals(keys[count - 1]);
        hashes[count] = repeated ? hashes[count - 1] : store.hasher().hash(key);
        roots[count] = repeated ? Memory.NULL : database.table().keys().rootFor(hashes[count]);
        count++;
    }

    public void fetch() {
        if (count < 2) {
            return;
        }
        if (store.hasher().slotMask() != 0) {
            // With a root for each slot, finding it is a third miss.
            touchAll(roots, HashIndex.ROOT_BYTES);
        }
        for (int i = 0; i < count; i++) {
            addresses[i] = roots[i] == Memory.NULL ? Memory.NULL : store.index().homeSlot(roots[i], hashes[i]);
        }
        touchAll(addresses, PROBE_BYTES);
        for (int i = 0; i < count; i++) {
            addresses[i] = roots[i] == Memory.NULL ? Memory.NULL : store.index().candidate(roots[i], hashes[i]);
        }
        touchAll(addresses, ENTRY_BYTES);
    }

    /** Due before the array's content changes. */
    public void clear() {
        for (int i = 0; i < count; i++) {
            keys[i].point(NONE, 0, 0);
        }
        count = 0;
        next = 0;
    }

    /** In cluster mode. It spares the checksum if the key is among the next, and leaves the hash for the lookup. */
    public int slotOf(Bytes key) {
        for (int i = next; i < count && keys[i].array() == key.array() && keys[i].offset() <= key.offset(); i++) {
            if (keys[i].offset() == key.offset() && keys[i].length() == key.length()) {
                return (int) hashes[i] & store.hasher().slotMask();
            }
        }
        return HashSlot.of(key);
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
    private void touchAll(long[] places, int bytes) {
        Memory memory = store.memory();
        int sum = 0;
        for (int i = 0; i < count; i++) {
            if (places[i] != Memory.NULL) {
                sum += memory.touch(places[i], bytes);
            }
        }
        sink += sum;
    }
}
