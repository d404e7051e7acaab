package io.russet.server.tracking;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Clients that hear of every key with a prefix. The keys that change in one turn of the loop go in one message. */
final class Broadcasts {
    /** With so many gathered under a prefix, they are sent at once. */
    private static final int MAX_GATHERED = 4096;

    private static final long SEVERAL = 0;

    private final Invalidations invalidations;
    private final Map<Bytes, Audience> byPrefix = new LinkedHashMap<>();
    private boolean due;

    /** With each key goes the id of the client that alone has changed it. */
    private record Audience(Set<Client> clients, Map<Bytes, Long> changed) {}

    Broadcasts(Invalidations invalidations) {
        this.invalidations = invalidations;
    }

    int prefixCount() {
        return byPrefix.size();
    }

    void join(Client client, Bytes prefix) {
        byPrefix.computeIfAbsent(prefix, unused -> new Audience(new LinkedHashSet<>(), new TreeMap<>()))
                .clients
                .add(client);
    }

    void leave(Client client, Bytes prefix) {
        byPrefix.computeIfPresent(
                prefix,
                (unused, audience) -> audience.clients.remove(client) && audience.clients.isEmpty() ? null : audience);
    }

    void changed(Bytes key, @Nullable Client author) {
        byPrefix.forEach((prefix, audience) -> {
            if (Tracking.startsWith(key, prefix)) {
                audience.changed.merge(
                        key.copy(),
                        author == null ? SEVERAL : author.id,
                        (one, other) -> one.equals(other) ? one : SEVERAL);
                due = true;
                invalidations.clients().endTurnSoon();
                if (audience.changed.size() >= MAX_GATHERED) {
                    send(audience);
                }
            }
        });
    }

    void flush() {
        if (due) {
            due = false;
            byPrefix.values().forEach(this::send);
        }
    }

    private void send(Audience audience) {
        for (Client client : audience.changed.isEmpty() ? Set.<Client>of() : audience.clients) {
            boolean skipsOwn = client.tracking != null && client.tracking.ignoresOwnChanges;
            List<Bytes> keys = audience.changed.entrySet().stream()
                    .filter(change -> !skipsOwn || change.getValue() != client.id)
                    .map(Map.Entry::getKey)
                    .toList();
            if (!keys.isEmpty()) {
                invalidations.send(client, keys);
            }
        }
        audience.changed.clear();
    }
}
