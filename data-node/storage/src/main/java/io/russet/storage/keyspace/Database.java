package io.russet.storage.keyspace;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.Entries;
import io.russet.storage.entry.KeyTable;
import io.russet.storage.entry.Store;
import io.russet.storage.index.LongList;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One numbered database. A key that is past its deadline is dealt with as it is opened, by the {@link ExpiryMode}.
 *
 * <p>A cell knows only of changes made through it. A command that may get the same key twice must finish changing it
 * through one cell before it opens the next.
 */
public final class Database {
    /** A replica cannot delete the expired keys that it draws. After so many it settles for one. */
    private static final int MAX_HIDDEN_DRAWS = 100;

    private static final int WALK_WIDTH = 256;
    private static final int KEY_PREFETCH_BYTES = 32;
    private static final int EXPIRED_FIELDS_PER_STEP = 256;

    private final Keyspace keyspace;
    private final Store store;
    private final int index;
    private final boolean staged;
    private KeyTable table;

    Database(Keyspace keyspace, int index, boolean staged) {
        this.staged = staged;
        this.keyspace = keyspace;
        this.index = index;
        store = keyspace.store();
        table = new KeyTable(store);
    }

    public int index() {
        return index;
    }

    /** Includes expired keys that have not been found yet. */
    public long size() {
        return table.keys().size();
    }

    /** Less the keys that are {@link Arriving}. */
    public long visibleSize() {
        return size() - keyspace.arriving().keysIn(this);
    }

    public long expiringSize() {
        return store.index().size(table.expiringRoot());
    }

    /** How many hashes have fields with deadlines. */
    public long expiringHashes() {
        return store.index().size(table.expiringFieldsRoot());
    }

    /** An estimate from active expiry's samples. */
    public long averageTtlMs() {
        return expiringSize() == 0 ? 0 : table.averageTtlMs;
    }

    /** Opens a key to read it. Counts as a hit or a miss, and as a use. */
    public Cell read(Bytes key) {
        return used(counted(inspect(key)));
    }

    /** Opens a key to read about it. Counts as a hit or a miss, but not as a use. */
    public Cell peek(Bytes key) {
        return counted(inspect(key));
    }

    /** Opens a key to change it. Counts as a use. */
    public Cell write(Bytes key) {
        Cell cell = used(open(key, true));
        cell.allowChanges();
        return cell;
    }

    /** Opens a key to read it and then perhaps change it. Counts as {@link #read} does. */
    public Cell update(Bytes key) {
        return counted(write(key));
    }

    /** Opens a key without counting anything. */
    public Cell inspect(Bytes key) {
        return open(key, false);
    }

    /** Like {@link #inspect}, but an expired key only reads as absent, and is left for others to delete. */
    public Cell glance(Bytes key) {
        Cell cell = lookUp(key);
        if (cell.isExpired() && keyspace.expiry() != ExpiryMode.IGNORE) {
            cell.hide();
        }
        return cell;
    }

    /** Opens a key as it lies, expired or not, for reading. */
    public Cell lookUp(Bytes key) {
        long hash = keyspace.prefetcher().hash(key);
        Cell cell = keyspace.nextCell();
        cell.open(this, key, hash, table.find(hash, key));
        return cell;
    }

    /** Opens a key of a staged database, to fill it. It counts as no use. */
    public Cell create(Bytes key) {
        Cell cell = lookUp(key);
        cell.allowChanges();
        return cell;
    }

    /** Shows every key, expired or not, in one go. The visitor must change nothing. */
    public void forEachKey(Consumer<Cell> visitor) {
        Cell cell = keyspace.newViewer();
        Bytes key = new Bytes();
        LongList found = new LongList();
        long position = 0;
        do {
            found.clear();
            position = table.keys().scan(position, WALK_WIDTH, found);
            for (int i = 0; i < found.size(); i++) {
                cell.view(found.get(i), key);
                visitor.accept(cell);
            }
        } while (position != 0);
    }

    /** In a keyspace that is kept by slot. Includes expired keys that have not been found yet. */
    public long sizeOfSlot(int slot) {
        return table.keys().size(slot);
    }

    /** Shows so many of the slot's keys, expired or not, or all if it has fewer. The visitor must change nothing. */
    public void forKeysInSlot(int slot, long limit, Consumer<Bytes> visitor) {
        Bytes key = new Bytes();
        LongList found = new LongList();
        long position = 0;
        for (long left = Math.min(limit, sizeOfSlot(slot)); left > 0; left -= found.size()) {
            found.clear();
            position = store.index().scan(table.keys().root(slot), position, WALK_WIDTH, found);
            found.prefetch(store.memory(), KEY_PREFETCH_BYTES);
            for (int i = 0; i < Math.min(left, found.size()); i++) {
                visitor.accept(store.entries().key(found.get(i), key));
            }
        }
    }

    /** Removes keys, expired or not, of one slot that has gone to another node, as a whole command. */
    public void disown(List<Bytes> keys) {
        List<Bytes> removed = new ArrayList<>(keys.size());
        for (Bytes key : keys) {
            Cell cell = lookUp(key);
            if (cell.exists()) {
                cell.removeUnasked();
                removed.add(key);
            }
            keyspace.endCommand();
        }
        if (!removed.isEmpty()) {
            keyspace.gate().disowned(this, removed);
        }
    }

    /** Makes a key with an empty string for the node's own purposes, as a whole command. */
    public void plant(Bytes key) {
        try {
            create(key).string().set(new Bytes(), ValueSlot.NO_DEADLINE);
        } finally {
            keyspace.endCommand();
            keyspace.gate().planted(this, key, lookUp(key).exists());
            keyspace.endCommand();
        }
    }

    public void evict(Bytes key) {
        Cell cell = open(key, true);
        if (cell.exists()) {
            cell.removeUnasked();
            keyspace.stats().evictedKeys++;
            keyspace.gate().evicted(this, key);
        }
    }

    /**
     * Shows about {@code count} keys with their types, and returns the position to go on from. A walk starts and ends
     * at 0, and shows every key that exists throughout. Expired keys on the way are deleted instead.
     */
    public long scan(long position, int count, BiConsumer<Bytes, ValueType> visitor) {
        LongList found = new LongList();
        long next = table.keys().gather(position, count, found);
        Entries entries = store.entries();
        Bytes key = new Bytes();
        for (int i = 0; i < found.size(); i++) {
            long entry = found.get(i);
            entries.key(entry, key);
            if (keyspace.arriving().has(key)) {
                continue;
            }
            if (isExpired(entry)) {
                inspect(key);
            } else {
                visitor.accept(key, Entries.layout(entries.header(entry)).type());
            }
        }
        return next;
    }

    public @Nullable Bytes randomKey() {
        Bytes key = new Bytes();
        for (int draws = 1; visibleSize() > 0; draws++) {
            long entry = randomEntry();
            if (inspect(store.entries().key(entry, key)).exists()
                    || (draws >= MAX_HIDDEN_DRAWS && keyspace.expiry() == ExpiryMode.HIDE)) {
                return key;
            }
        }
        return null;
    }

    /** Removes all keys at once. If {@code lazily}, their memory comes back in the background. */
    public void flush(boolean lazily) {
        keyspace.gate().beforeFlush(this);
        table.clear(lazily);
    }

    public KeyTable table() {
        return table;
    }

    void exchangeTables(Database other) {
        KeyTable own = table;
        table = other.table;
        other.table = own;
    }

    void changing(Cell cell, long hash) {
        if (!staged) {
            table.willChange(hash);
            keyspace.changing(cell);
        }
    }

    /** While keys arrive, each slot with keys has about the same chance, and not each key. */
    private long randomEntry() {
        if (keyspace.arriving().isEmpty()) {
            return table.keys().random(keyspace.random());
        }
        int slot = keyspace.random().nextInt(table.keys().slots());
        while (sizeOfSlot(slot) == 0 || keyspace.arriving().has(slot)) {
            slot = (slot + 1) % table.keys().slots();
        }
        return store.index().random(table.keys().root(slot), keyspace.random());
    }

    private Cell open(Bytes key, boolean toChange) {
        Cell cell = lookUp(key);
        if (cell.isExpired() && !staged && !keyspace.arriving().has(key)) {
            expire(cell, toChange);
        }
        if (cell.layout().expiresFields()
                && !staged
                && keyspace.expiry() != ExpiryMode.IGNORE
                && !keyspace.arriving().has(key)) {
            expireFields(cell, toChange);
        }
        return cell;
    }

    private void expire(Cell cell, boolean toChange) {
        ExpiryMode mode = keyspace.expiry();
        if (mode == ExpiryMode.HIDE && !toChange) {
            cell.hide();
        } else if (mode != ExpiryMode.IGNORE) {
            cell.removeUnasked();
            keyspace.stats().expiredKeys++;
            keyspace.gate().expired(this, cell.key());
        }
    }

    /** A change first deletes all that are due. A read deletes some if it may, and hides the rest. */
    private void expireFields(Cell cell, boolean toChange) {
        boolean deletes = toChange || keyspace.expiry() == ExpiryMode.DELETE;
        while (cell.hash().earliestDeadlineMs() < keyspace.nowMs()) {
            if (!deletes) {
                cell.hideExpiredFields();
                return;
            }
            long fields = cell.hash().size();
            if (fields > EXPIRED_FIELDS_PER_STEP && cell.hash().countDueBefore(keyspace.nowMs()) == fields) {
                cell.removeUnasked();
                keyspace.stats().expiredFields += fields;
                keyspace.gate().hashExpired(this, cell.key());
                return;
            }
            List<Bytes> due = cell.hash().dueBefore(keyspace.nowMs(), EXPIRED_FIELDS_PER_STEP);
            cell.removeFieldsUnasked(due);
            keyspace.stats().expiredFields += due.size();
            keyspace.gate().fieldsExpired(this, cell.key(), due, !cell.exists());
            deletes = toChange;
        }
    }

    private boolean isExpired(long entry) {
        return store.entries().isExpired(entry, store.entries().header(entry), keyspace.nowMs());
    }

    private Cell counted(Cell cell) {
        if (cell.exists()) {
            keyspace.stats().hits++;
        } else {
            keyspace.stats().misses++;
            keyspace.gate().missed(this, cell.key());
        }
        return cell;
    }

    private Cell used(Cell cell) {
        if (keyspace.recordsUse()) {
            cell.recordUse();
        }
        return cell;
    }
}
