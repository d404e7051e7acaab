package io.russet.storage.snapshot;

import io.russet.storage.entry.KeyTable;
import io.russet.storage.entry.TableGuard;
import io.russet.storage.index.HashIndex;
import io.russet.storage.keyspace.Database;
import io.russet.storage.memory.StorageFullException;

/**
 * One database's keys. It hangs on their table and not on the database, so a swap does not concern it, and a flush
 * hands it the table to finish.
 */
final class FrozenTable implements TableGuard {
    private static final int KEYS_PER_RANGE = 2;

    final int database;

    private final Snapshot snapshot;
    private final RangeWalk walk;
    private KeyTable table;
    private boolean retired;
    private long heldBytes;

    FrozenTable(Snapshot snapshot, Database source) {
        this.snapshot = snapshot;
        database = source.index();
        table = source.table();
        walk = new RangeWalk(snapshot.store.index(), source.size() / KEYS_PER_RANGE);
    }

    void attach() {
        table.setGuard(this);
    }

    @Override
    public void beforeChange(long hash) {
        if (walk.isTaken(hash)) {
            return;
        }
        try {
            walk.take(table.keysRoot(), hash, snapshot.found);
            snapshot.saveFound(database, true);
        } catch (RuntimeException | OutOfMemoryError e) {
            snapshot.fail(e);
        }
    }

    @Override
    public void takeOver(KeyTable retiredTable) {
        table = retiredTable;
        retired = true;
        // Nothing counts a table's memory, so it gets its share by the number of keys.
        double keys = (double) snapshot.store.index().size(table.keysRoot());
        heldBytes = (long) (snapshot.keyspace.liveBytes() * keys / Math.max(1, keys + snapshot.keyspace.keyCount()));
        snapshot.store.pins().hold(heldBytes);
    }

    @Override
    public void giveUp() {
        snapshot.fail(new StorageFullException(HashIndex.ROOT_BYTES));
    }

    boolean takeNext(int ranges) {
        return walk.takeNext(table.keysRoot(), ranges, snapshot.found);
    }

    void release() {
        snapshot.store.pins().hold(-heldBytes);
        table.setGuard(null);
        if (retired) {
            table.discard();
        }
    }
}
