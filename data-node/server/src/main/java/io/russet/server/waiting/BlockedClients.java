package io.russet.server.waiting;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Clients in a blocking command. Keys are noted as they change, and looked at only after the whole command or
 * transaction, so a waiter never sees a state that no other client could. The longest waiter on a key goes first.
 */
public final class BlockedClients {
    private final KeyRegistry<Wait> byKey = new KeyRegistry<>();
    private final Map<Client, Wait> byClient = new HashMap<>();
    private final TreeSet<Wait> byDeadline = new TreeSet<>(
            Comparator.<Wait>comparingLong(wait -> wait.deadlineMs).thenComparingLong(wait -> wait.client.id));
    private final Set<Place> changed = new LinkedHashSet<>();
    private final List<Client> released = new ArrayList<>();

    public void add(Wait wait) {
        wait.client.blocked = true;
        wait.client.hold(Client.bytesToKeep(wait.request));
        byClient.put(wait.client, wait);
        for (Bytes key : wait.keys) {
            byKey.add(wait.client.database, key, wait);
        }
        if (wait.deadlineMs != Wait.FOR_EVER) {
            byDeadline.add(wait);
        }
    }

    /** A copy. */
    public List<Wait> all() {
        return List.copyOf(byClient.values());
    }

    public boolean isInterruptible(Client client) {
        Wait wait = byClient.get(client);
        return wait != null && wait.isInterruptible();
    }

    /** Ends the client's wait, if it has one, and queues it to go on with the requests behind. */
    public @Nullable Wait release(Client client) {
        Wait wait = byClient.remove(client);
        if (wait != null) {
            client.blocked = false;
            client.hold(-Client.bytesToKeep(wait.request));
            wait.keys.forEach(key -> byKey.remove(client.database, key, wait));
            byDeadline.remove(wait);
            released.add(client);
        }
        return wait;
    }

    public void keyChanged(Database database, Bytes key) {
        if (byKey.keyCount() > 0 && !byKey.on(database, key).isEmpty()) {
            changed.add(new Place(database, key.copy()));
        }
    }

    public void allKeysChanged(Database database) {
        byKey.keysIn(database).forEach(key -> keyChanged(database, key));
    }

    public boolean hasChangedKeys() {
        return !changed.isEmpty();
    }

    /** Releases and returns the next wait that can now be served. */
    public @Nullable Wait takeServable() {
        while (!changed.isEmpty()) {
            Place place = changed.iterator().next();
            Cell cell = place.database.glance(place.key);
            for (Wait wait : byKey.on(place.database, place.key)) {
                if (wait.client.isOpen() && wait.ready.test(cell)) {
                    return release(wait.client);
                }
            }
            changed.remove(place);
        }
        return null;
    }

    /** A client whose time is up, if there is one. */
    public @Nullable Client overdue(long nowMs) {
        return nextDeadlineMs() <= nowMs ? byDeadline.first().client : null;
    }

    public boolean hasReleased() {
        return !released.isEmpty();
    }

    public List<Client> takeReleased() {
        List<Client> taken = List.copyOf(released);
        released.clear();
        return taken;
    }

    public long nextDeadlineMs() {
        return byDeadline.isEmpty() ? Wait.FOR_EVER : byDeadline.first().deadlineMs;
    }

    public int count() {
        return byClient.size();
    }

    public int countWithDeadline() {
        return byDeadline.size();
    }

    public int keyCount() {
        return byKey.keyCount();
    }

    /** Of those, the keys whose deletion ends a wait. */
    public long neededKeyCount() {
        return byClient.values().stream()
                .filter(wait -> wait.needsKeys)
                .flatMap(wait -> wait.keys.stream().map(key -> new Place(wait.client.database, key)))
                .distinct()
                .count();
    }

    private record Place(Database database, Bytes key) {}
}
