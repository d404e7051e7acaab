package io.russet.server.replica;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.availability.Availability;
import io.russet.server.log.Log;
import io.russet.storage.entry.KeyTable;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.ExpiryMode;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.value.ValueSlot;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Deletes the expired keys that clients have written to a writable replica, for which no primary will send a deletion. It
 * goes by exact names, so it never deletes a key that the primary wrote last. Their room on the heap is limited: a key that
 * finds none is hidden when due like any other, but stays until it is next written.
 */
public final class LocalDeadlines {
    private static final long MAX_BYTES = 16 << 20;
    private static final int NAME_OVERHEAD_BYTES = 128;
    private static final int KEYS_PER_TICK = 2000;

    private final Keyspace keyspace;
    private final Availability availability;
    private final Log log;

    /** In the order in which they are next looked at. */
    private final Set<Name> names = new LinkedHashSet<>();

    private long bytes;
    private boolean saidFull;

    /** A table stays with its keys when databases are swapped. */
    private record Name(KeyTable table, Bytes key) {
        long bytes() {
            return NAME_OVERHEAD_BYTES + (long) key.length();
        }
    }

    public LocalDeadlines(Keyspace keyspace, Availability availability, Log log) {
        this.keyspace = keyspace;
        this.availability = availability;
        this.log = log;
    }

    /** Due after each command that changed the key. */
    public void changed(Database database, Bytes key) {
        if (!availability.isReplica()) {
            return;
        }
        boolean replayed = keyspace.expiry() == ExpiryMode.IGNORE;
        if (!replayed && hasDeadline(database.lookUp(key))) {
            add(new Name(database.table(), key.copy()));
        } else if (!names.isEmpty()) {
            remove(new Name(database.table(), key));
        }
    }

    /** Due when the data is replaced. */
    public void clear() {
        names.clear();
        bytes = 0;
        saidFull = false;
    }

    /** Due between commands. */
    public void tick() {
        if (!availability.isReplica() && !names.isEmpty()) {
            clear();
        }
        for (int left = availability.isPaused() ? 0 : Math.min(names.size(), KEYS_PER_TICK); left > 0; left--) {
            Name name = names.iterator().next();
            remove(name);
            if (outlivesCheck(name)) {
                add(name);
            }
            keyspace.endCommand();
        }
    }

    private boolean outlivesCheck(Name name) {
        for (int i = 0; i < keyspace.databaseCount(); i++) {
            Database database = keyspace.database(i);
            if (database.table().equals(name.table)) {
                Cell cell = database.lookUp(name.key);
                if (!hasDeadline(cell) || cell.deadlineMs() >= keyspace.nowMs()) {
                    return hasDeadline(cell);
                }
                // Opening an expired key to change it deletes it, on a replica too.
                return database.write(name.key).exists();
            }
        }
        return false;
    }

    private static boolean hasDeadline(Cell cell) {
        return cell.exists() && cell.deadlineMs() != ValueSlot.NO_DEADLINE;
    }

    private void add(Name name) {
        if (bytes + name.bytes() <= MAX_BYTES) {
            bytes += names.add(name) ? name.bytes() : 0;
        } else if (!saidFull) {
            saidFull = true;
            log.warning("Clients have written more than " + names.size() + " keys with deadlines to this replica. "
                    + "Further ones are hidden when due, but keep their memory until they are written or deleted");
        }
    }

    private void remove(Name name) {
        bytes -= names.remove(name) ? name.bytes() : 0;
    }
}
