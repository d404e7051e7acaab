package io.russet.storage.snapshot;

import io.russet.storage.entry.KeyTable;
import io.russet.storage.entry.TableGuard;
import io.russet.storage.index.HashIndex;
import io.russet.storage.keyspace.Database;
import io.russet.storage.memory.StorageFullException;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One database's keys. It hangs on their table and not on the database, so a swap does not concern it, and a flush
 * hands it the table to finish.
 */
final class FrozenTable implements TableGuard {
    private static final int KEYS_PER_RANGE = 2;

    final int database;

    private final Snapshot snapshot;
    private final IntPredicate wanted;

    /** For each slot that has been touched. Until then the slot is as it was, so its walk can begin late. */
    private final @Nullable RangeWalk[] walks;

    /** The slots before it are saved. */
    private int nextSlot;

    private KeyTable table;
    private boolean retired;
    private long heldBytes;

    FrozenTable(Snapshot snapshot, Database source, IntPredicate wanted) {
        this.wanted = wanted;
        this.snapshot = snapshot;
        database = source.index();
        table = source.table();
        walks = new RangeWalk[table.keys().slots()];
        walkOf(0);
    }

    void attach() {
        table.setGuard(this);
    }

    @Override
    public void beforeChange(long hash) {
        int slot = table.keys().slotOf(hash);
        try {
            if (slot >= nextSlot && wanted.test(slot) && !walkOf(slot).isTaken(hash)) {
                walkOf(slot).take(table.keys().root(slot), hash, snapshot.found);
                snapshot.saveFound(database, true);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            snapshot.fail(e);
        }
    }

    @Override
    public void takeOver(KeyTable retiredTable) {
        table = retiredTable;
        retired = true;
        // Nothing counts a table's memory, so it gets its share by the number of keys.
        double keys = (double) table.keys().size();
        heldBytes = (long) (snapshot.keyspace.liveBytes() * keys / Math.max(1, keys + snapshot.keyspace.keyCount()));
        snapshot.store.pins().hold(heldBytes);
    }

    @Override
    public void giveUp() {
        snapshot.fail(new StorageFullException(HashIndex.ROOT_BYTES));
    }

    boolean takeNext(int ranges) {
        for (; nextSlot < walks.length; nextSlot++) {
            if (wanted.test(nextSlot)
                    && table.keys().size(nextSlot) > 0
                    && walkOf(nextSlot).takeNext(table.keys().root(nextSlot), ranges, snapshot.found)) {
                return true;
            }
        }
        return false;
    }

    void release() {
        snapshot.store.pins().hold(-heldBytes);
        table.setGuard(null);
        if (retired) {
            table.discard();
        }
    }

    private RangeWalk walkOf(int slot) {
        RangeWalk walk = walks[slot];
        if (walk == null) {
            walk = new RangeWalk(snapshot.store.index(), table.keys().size(slot) / KEYS_PER_RANGE);
            walks[slot] = walk;
        }
        return walk;
    }
}
