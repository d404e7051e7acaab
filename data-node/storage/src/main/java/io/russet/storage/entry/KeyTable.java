package io.russet.storage.entry;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.index.HashIndex;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Layout;
import org.jspecify.annotations.Nullable;

/** A database's entries, in three indexes: of all, of those with a deadline, and of hashes whose fields have deadlines. */
public final class KeyTable {
    private static final int LESSER_ROOT_BYTES = 2 * HashIndex.ROOT_BYTES;

    private final Store store;
    private final HashIndex index;
    private long root;
    private KeyIndex keys;
    private @Nullable TableGuard guard;

    /** Where active expiry goes on. */
    public long expiryPosition;

    // The same for fields, and whether the last look there found any.
    public long fieldExpiryPosition;
    public boolean hadExpiredFields;

    /** The mean time to live among the keys that active expiry saw lately. */
    public long averageTtlMs;

    public KeyTable(Store store) {
        this.store = store;
        index = store.index();
        root = store.memory().allocate(rootBytes(store));
        keys = emptyIndexAt(store, root);
    }

    private KeyTable(KeyTable retiring) {
        store = retiring.store;
        index = retiring.index;
        root = retiring.root;
        keys = retiring.keys;
        guard = retiring.guard;
    }

    public void setGuard(@Nullable TableGuard guard) {
        this.guard = guard;
    }

    /** Due before a key is changed, created or removed. */
    public void willChange(long hash) {
        if (guard != null) {
            guard.beforeChange(hash);
        }
    }

    public KeyIndex keys() {
        return keys;
    }

    public long expiringRoot() {
        return root;
    }

    public long expiringFieldsRoot() {
        return root + HashIndex.ROOT_BYTES;
    }

    public long find(long hash, Bytes key) {
        return index.find(keys.rootFor(hash), hash, key);
    }

    /** Makes sure that {@link #relink} cannot fail. */
    public void reserve(long hash, long old, boolean expiring, Layout layout) {
        if (old == Memory.NULL) {
            index.reserve(keys.rootFor(hash), hash);
        }
        if (expiring && !isExpiring(old)) {
            index.reserve(expiringRoot(), hash);
        }
        if (layout.expiresFields() && !expiresFields(old)) {
            index.reserve(expiringFieldsRoot(), hash);
        }
    }

    /** Puts one entry in the place of another for the same key. Either may be {@code NULL}; neither may be freed yet. */
    public void relink(long hash, long old, long successor) {
        relink(keys.rootFor(hash), hash, old, successor);
        if ((old == Memory.NULL) != (successor == Memory.NULL)) {
            keys.count(hash, old == Memory.NULL ? 1 : -1);
        }
        relink(
                expiringRoot(),
                hash,
                isExpiring(old) ? old : Memory.NULL,
                isExpiring(successor) ? successor : Memory.NULL);
        relink(
                expiringFieldsRoot(),
                hash,
                expiresFields(old) ? old : Memory.NULL,
                expiresFields(successor) ? successor : Memory.NULL);
    }

    /** An entry that stays where it is is about to get its first deadline of a field, or to lose its last. */
    public void setExpiresFields(long hash, long entry, boolean expires) {
        if (expires) {
            index.reserve(expiringFieldsRoot(), hash);
        }
        relink(expiringFieldsRoot(), hash, expires ? Memory.NULL : entry, expires ? entry : Memory.NULL);
    }

    /** Frees the keys and the table itself, in the background. */
    public void discard() {
        TableGuard waiting = guard;
        guard = null;
        if (waiting == null) {
            store.reclaimer().discardTable(this, () -> store.memory().free(root));
        } else {
            waiting.takeOver(this);
        }
    }

    /** Empties the table. It needs no free memory, but without any it cannot be lazy, or leave the keys to a snapshot. */
    public void clear(boolean lazily) {
        Memory memory = store.memory();
        long fresh = guard != null || (lazily && keys.size() > 0) ? memory.tryAllocate(rootBytes(store)) : Memory.NULL;
        if (fresh == Memory.NULL) {
            if (guard != null) {
                guard.giveUp();
            }
            store.reclaimer().discardTable(this, () -> {});
            store.reclaimer().drain();
        } else {
            KeyTable retired = new KeyTable(this);
            guard = null;
            root = fresh;
            keys = emptyIndexAt(store, fresh);
            retired.discard();
        }
        expiryPosition = 0;
        fieldExpiryPosition = 0;
        averageTtlMs = 0;
    }

    public void relocateRoot() {
        root = store.memory().relocate(root);
        keys.moveRoots(root + LESSER_ROOT_BYTES);
    }

    private static int rootBytes(Store store) {
        return LESSER_ROOT_BYTES + KeyIndex.rootBytes(store);
    }

    private static KeyIndex emptyIndexAt(Store store, long address) {
        store.memory().zero(address, rootBytes(store));
        return new KeyIndex(store, address + LESSER_ROOT_BYTES);
    }

    private void relink(long indexRoot, long hash, long old, long successor) {
        if (old != Memory.NULL && successor != Memory.NULL) {
            index.replace(indexRoot, hash, old, successor);
        } else if (old != Memory.NULL) {
            index.remove(indexRoot, hash, old);
        } else if (successor != Memory.NULL) {
            index.insert(indexRoot, hash, successor);
        }
    }

    private boolean expiresFields(long entry) {
        return entry != Memory.NULL
                && Entries.layout(store.entries().header(entry)).expiresFields();
    }

    private boolean isExpiring(long entry) {
        return entry != Memory.NULL && Entries.isExpiring(store.entries().header(entry));
    }
}
