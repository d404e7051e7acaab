package io.russet.server.waiting;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.storage.keyspace.Database;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The keys under {@code WATCH}, and the clients for whom one has changed. */
public final class Watches {
    private final KeyRegistry<Client> watchers = new KeyRegistry<>();
    private final Map<Client, Map<Database, Set<Bytes>>> watched = new HashMap<>();
    private final Set<Client> disturbed = new HashSet<>();

    public void watch(Client client, Bytes key) {
        // A key that has expired already goes now, so that its removal does not count as a change.
        client.database.inspect(key);
        Bytes kept = key.copy();
        boolean added = watched.computeIfAbsent(client, unused -> new HashMap<>())
                .computeIfAbsent(client.database, unused -> new HashSet<>())
                .add(kept);
        if (added) {
            client.hold(Client.bytesToKeep(kept));
            watchers.add(client.database, kept, client);
        }
    }

    /** Whether none of the client's keys has changed or expired since it was watched. */
    public boolean isUndisturbed(Client client) {
        watched.getOrDefault(client, Map.of()).forEach((database, keys) -> keys.forEach(database::inspect));
        return !disturbed.contains(client);
    }

    public void forget(Client client) {
        Map<Database, Set<Bytes>> own = watched.remove(client);
        if (own != null) {
            own.forEach((database, keys) -> keys.forEach(key -> watchers.remove(database, key, client)));
            own.values().forEach(keys -> client.hold(-Client.bytesToKeep(keys)));
            disturbed.remove(client);
        }
    }

    public void keyChanged(Database database, Bytes key) {
        if (watchers.keyCount() > 0) {
            disturbed.addAll(watchers.on(database, key));
        }
    }

    public void beforeFlush(Database database) {
        disturbThoseIn(database, database);
    }

    public void beforeReplace(Database database, Database successor) {
        disturbThoseIn(database, successor);
    }

    public void beforeSwap(Database first, Database second) {
        disturbThoseIn(first, second);
        disturbThoseIn(second, first);
    }

    /**
     * A watched key changes if it is there now, or is in the database whose keys will take its place. One that has
     * expired goes first, which is a change for those who watched it where it was.
     */
    private void disturbThoseIn(Database database, Database successor) {
        for (Bytes key : watchers.keysIn(database)) {
            boolean present = database.inspect(key).exists();
            if (successor.inspect(key).exists() || present) {
                keyChanged(database, key);
            }
        }
    }
}
