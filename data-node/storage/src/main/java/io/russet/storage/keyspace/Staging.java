package io.russet.storage.keyspace;

import io.russet.storage.memory.StorageFullException;
import java.util.ArrayList;
import java.util.List;

/**
 * A second set of databases, filled unseen while the first keeps serving. It ends by taking the place of the first in
 * one step, or by being discarded. Changes to it pass no gate, and its keys do not expire.
 */
public final class Staging {
    private final Keyspace keyspace;
    private final List<Database> databases = new ArrayList<>();

    public Staging(Keyspace keyspace) {
        this.keyspace = keyspace;
        try {
            for (int i = 0; i < keyspace.databaseCount(); i++) {
                databases.add(new Database(keyspace, i, true));
            }
        } catch (StorageFullException e) {
            discard();
            throw e;
        }
    }

    public Database database(int index) {
        return databases.get(index);
    }

    /** The memory of the old keys comes back in the background. */
    public void install() {
        for (Database staged : databases) {
            Database live = keyspace.database(staged.index());
            keyspace.gate().beforeReplace(live, staged);
            live.exchangeTables(staged);
        }
        keyspace.endCommand();
        discard();
    }

    public void discard() {
        databases.forEach(database -> database.table().discard());
        databases.clear();
    }
}
