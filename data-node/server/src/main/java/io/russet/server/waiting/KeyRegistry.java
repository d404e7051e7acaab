package io.russet.server.waiting;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.keyspace.Database;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Who has an interest in which key, first come first. An interest stays with its database's number through a swap. */
final class KeyRegistry<T> {
    private final Map<Database, Map<Bytes, Set<T>>> byDatabase = new HashMap<>();
    private int keys;

    /** Keeps the key, which must therefore be a copy. */
    void add(Database database, Bytes key, T interest) {
        Set<T> interests = byDatabase
                .computeIfAbsent(database, unused -> new HashMap<>())
                .computeIfAbsent(key, unused -> new LinkedHashSet<>());
        keys += interests.isEmpty() ? 1 : 0;
        interests.add(interest);
    }

    void remove(Database database, Bytes key, T interest) {
        Map<Bytes, Set<T>> byKey = byDatabase.get(database);
        Set<T> interests = byKey == null ? null : byKey.get(key);
        if (byKey != null && interests != null && interests.remove(interest) && interests.isEmpty()) {
            byKey.remove(key);
            keys--;
        }
    }

    Set<T> on(Database database, Bytes key) {
        return byDatabase.getOrDefault(database, Map.of()).getOrDefault(key, Set.of());
    }

    List<Bytes> keysIn(Database database) {
        return List.copyOf(byDatabase.getOrDefault(database, Map.of()).keySet());
    }

    int keyCount() {
        return keys;
    }
}
