package io.russet.server.tracking;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.client.Clients;
import io.russet.server.client.TrackingMode;
import io.russet.server.command.Arguments;
import io.russet.server.command.Command;
import io.russet.server.command.Flag;
import io.russet.server.command.RequestKeys;
import io.russet.server.config.Config;
import io.russet.server.config.KeyspaceDirectives;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which clients have read which keys, by name alone and whatever the database, and tells them once when one
 * changes. Past {@code tracking-table-max-keys}, or its room on the heap, the oldest keys are given up as if they had changed.
 */
public final class Tracking {
    private static final int KEY_OVERHEAD_BYTES = 200;
    private static final int READER_BYTES = 56;
    private static final int MAX_GIVEN_UP_AT_ONCE = 1000;

    private final Clients clients;
    private final Invalidations invalidations;
    private final Broadcasts broadcasts;
    private final Set<Client> tracked = new LinkedHashSet<>();
    private final Map<Bytes, Set<Long>> readers = new LinkedHashMap<>();
    private final long maxBytes;
    private long maxKeys;
    private long bytes;
    private long items;
    private boolean allChanged;

    public Tracking(Config config, Clients clients, long maxBytes) {
        this.clients = clients;
        this.maxBytes = maxBytes;
        invalidations = new Invalidations(clients);
        broadcasts = new Broadcasts(invalidations);
        config.watch(KeyspaceDirectives.TRACKING_TABLE_MAX_KEYS, keys -> maxKeys = keys == 0 ? Long.MAX_VALUE : keys);
    }

    public static boolean startsWith(Bytes key, Bytes prefix) {
        return key.length() >= prefix.length() && key.slice(0, prefix.length()).equals(prefix);
    }

    /** Returns the client's mode, which keeps the prefixes that it had. */
    public TrackingMode enable(Client client, List<Bytes> prefixes) {
        TrackingMode mode = Objects.requireNonNullElseGet(client.tracking, TrackingMode::new);
        client.tracking = mode;
        tracked.add(client);
        for (Bytes prefix : Arguments.copyOf(prefixes)) {
            if (mode.prefixes.add(prefix)) {
                client.hold(Client.bytesToKeep(prefix));
                broadcasts.join(client, prefix);
            }
        }
        return mode;
    }

    /** Its id stays with the keys that it has read, until they change or are given up. */
    public void disable(Client client) {
        TrackingMode mode = client.tracking;
        if (mode != null) {
            mode.prefixes.forEach(prefix -> broadcasts.leave(client, prefix));
            client.hold(-Client.bytesToKeep(mode.prefixes));
            client.tracking = null;
            tracked.remove(client);
        }
    }

    /** Due after each command of a client that tracks, also inside a transaction. */
    public void ran(Client client, TrackingMode mode, Command command, List<Bytes> request) {
        boolean counts = switch (mode.scope) {
            case ALL -> true;
            case OPTIN -> mode.excepted;
            case OPTOUT -> !mode.excepted;
            case BCAST -> false;
        };
        if (counts && command.has(Flag.READONLY) && !command.has(Flag.NO_MANDATORY_KEYS)) {
            RequestKeys.of(command, request).forEach(key -> remember(client, key.name()));
        }
    }

    /** Due after each request of a client that tracks, also one that was refused. A wait does not end a request. */
    public static void requestEnded(Client client, TrackingMode mode) {
        mode.excepted &= client.transaction != null || client.lastCommand.startsWith("client|");
    }

    /** The author is null for a change that no client asked for. */
    public void keyChanged(Bytes key, @Nullable Client author) {
        if (!readers.isEmpty()) {
            forget(key, author);
        }
        if (!tracked.isEmpty()) {
            broadcasts.changed(key, author);
        }
    }

    /** A flush or the like is under way. Clients hear of it once, at the next {@link #settle}. */
    public void allKeysChanged() {
        allChanged = true;
        clients.endTurnSoon();
    }

    /** Due between commands. */
    public void settle() {
        if (allChanged) {
            allChanged = false;
            tracked.forEach(client -> invalidations.send(client, null));
            readers.clear();
            bytes = 0;
            items = 0;
        }
        for (int left = MAX_GIVEN_UP_AT_ONCE; (readers.size() > maxKeys && left > 0) || bytes > maxBytes; left--) {
            forget(readers.keySet().iterator().next(), null);
        }
    }

    /** Due just before the replies leave. */
    public void endTurn() {
        settle();
        broadcasts.flush();
    }

    public int clientCount() {
        return tracked.size();
    }

    public int keyCount() {
        return readers.size();
    }

    /** Pairs of a key and a client. */
    public long itemCount() {
        return items;
    }

    public int prefixCount() {
        return broadcasts.prefixCount();
    }

    private void remember(Client client, Bytes key) {
        Set<Long> ids = readers.get(key);
        if (ids == null) {
            ids = new TreeSet<>();
            readers.put(key.copy(), ids);
            bytes += KEY_OVERHEAD_BYTES + key.length();
        }
        if (ids.add(client.id)) {
            bytes += READER_BYTES;
            items++;
        }
    }

    private void forget(Bytes key, @Nullable Client author) {
        Set<Long> ids = readers.remove(key);
        if (ids == null) {
            return;
        }
        bytes -= KEY_OVERHEAD_BYTES + key.length() + (long) READER_BYTES * ids.size();
        items -= ids.size();
        for (long id : ids) {
            Client client = clients.find(id);
            TrackingMode mode = client == null ? null : client.tracking;
            if (client != null
                    && mode != null
                    && mode.scope != TrackingMode.Scope.BCAST
                    && !(mode.ignoresOwnChanges && client.equals(author))) {
                invalidations.send(client, List.of(key));
            }
        }
    }
}
