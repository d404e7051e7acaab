package io.russet.storage.upkeep;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.KeyTable;
import io.russet.storage.index.LongList;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;

/** Deletes the expired fields of hashes that nobody asks for. */
final class FieldExpiry {
    private static final int SAMPLE_SLOTS = 128;

    /** Opening a hash deletes a few hundred fields at most. */
    private static final int MAX_OPENED_PER_SAMPLE = 4;

    private final Keyspace keyspace;
    private final Cell viewer;
    private final LongList found = new LongList();
    private final Bytes key = new Bytes();

    FieldExpiry(Keyspace keyspace) {
        this.keyspace = keyspace;
        viewer = keyspace.newViewer();
    }

    /** Looks at the next hashes that have deadlines, and stays with them while any is due. Returns whether to go on. */
    boolean sample(Database database) {
        KeyTable table = database.table();
        found.clear();
        long next = keyspace.store()
                .index()
                .scan(table.expiringFieldsRoot(), table.fieldExpiryPosition, SAMPLE_SLOTS, found);
        int opened = 0;
        for (int i = 0; i < found.size() && opened < MAX_OPENED_PER_SAMPLE; i++) {
            viewer.view(found.get(i), key);
            if (viewer.hash().earliestDeadlineMs() < keyspace.nowMs()
                    && !keyspace.arriving().has(key)) {
                database.inspect(key);
                keyspace.endCommand();
                opened++;
            }
        }
        if (opened == 0) {
            table.fieldExpiryPosition = next;
        }
        boolean goOn = opened > 0 || table.hadExpiredFields || (found.size() == 0 && next != 0);
        table.hadExpiredFields = opened > 0;
        return goOn;
    }
}
