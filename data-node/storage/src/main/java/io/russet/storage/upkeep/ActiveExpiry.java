package io.russet.storage.upkeep;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.KeyTable;
import io.russet.storage.entry.Store;
import io.russet.storage.index.LongList;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;

/**
 * Deletes expired keys that nobody asks for. A round takes one sample from each database's keys with deadlines, going
 * on where the last left off, and stays with a database while its samples are too stale.
 */
public final class ActiveExpiry {
    private static final int SAMPLE_SLOTS = 256;
    private static final int AVERAGING_SAMPLES = 16;

    /** {@code active-expire-effort}, 1 to 10: a sample may be 10% down to 1% stale. */
    public int effort = 1;

    /** Turned off only to test lazy expiry. */
    public boolean enabled = true;

    private final Keyspace keyspace;
    private final Store store;
    private final FieldExpiry fields;
    private final LongList found = new LongList();
    private final Bytes key = new Bytes();
    private int current;
    private int databasesLeft;

    public ActiveExpiry(Keyspace keyspace) {
        this.keyspace = keyspace;
        store = keyspace.store();
        fields = new FieldExpiry(keyspace);
    }

    /** Begins a round. One that is under way moves on, so that a busy database does not starve the others. */
    public void startRound() {
        databasesLeft = enabled ? keyspace.databaseCount() : 0;
        current = (current + 1) % keyspace.databaseCount();
    }

    /** Returns whether the round has more to do. */
    public boolean run(Slice slice) {
        while (databasesLeft > 0) {
            Database database = keyspace.database(current);
            boolean hasWork = database.expiringSize() > 0 || database.expiringHashes() > 0;
            boolean stale = database.expiringSize() > 0 && sample(database);
            stale |= database.expiringHashes() > 0 && fields.sample(database);
            if (!stale) {
                current = (current + 1) % keyspace.databaseCount();
                databasesLeft--;
            }
            if (hasWork && !slice.hasTime()) {
                break;
            }
        }
        return databasesLeft > 0;
    }

    /** Returns whether another sample is called for. */
    private boolean sample(Database database) {
        KeyTable table = database.table();
        found.clear();
        table.expiryPosition = store.index().scan(table.expiringRoot(), table.expiryPosition, SAMPLE_SLOTS, found);
        int expired = 0;
        double ttlSumMs = 0;
        for (int i = 0; i < found.size(); i++) {
            long ttlMs = store.entries().deadlineMs(found.get(i)) - keyspace.nowMs();
            if (ttlMs < 0 && !keyspace.arriving().has(store.entries().key(found.get(i), key))) {
                database.inspect(key);
                keyspace.endCommand();
                expired++;
            } else {
                ttlSumMs += (double) Math.max(0, ttlMs);
            }
        }
        if (found.size() == 0) {
            return true;
        }
        if (expired < found.size()) {
            long meanMs = (long) (ttlSumMs / (found.size() - expired));
            table.averageTtlMs += table.averageTtlMs == 0 ? meanMs : (meanMs - table.averageTtlMs) / AVERAGING_SAMPLES;
        }
        return expired * 100 > found.size() * (11 - effort);
    }
}
