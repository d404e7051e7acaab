package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.changes.ChangeStream;
import io.russet.server.changes.Deletions;
import io.russet.server.changes.Effect;
import io.russet.server.client.Client;
import io.russet.server.migration.Losses;
import io.russet.server.pubsub.KeyEvent;
import io.russet.server.pubsub.KeyNotifier;
import io.russet.server.replica.LocalDeadlines;
import io.russet.server.stats.ServerStats;
import io.russet.server.tracking.Tracking;
import io.russet.server.waiting.BlockedClients;
import io.russet.server.waiting.Watches;
import io.russet.storage.keyspace.ChangeGate;
import io.russet.storage.keyspace.Database;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells everyone who has to know of a change to the keyspace. */
final class Gate implements ChangeGate {
    static final long UNCHANGED = -1;

    private final Watches watches;
    private final BlockedClients blocked;
    private final KeyNotifier notifier;
    private final ChangeStream stream;
    private final LocalDeadlines localDeadlines;

    private final Losses losses;
    private long changedKeys = UNCHANGED;
    private final Tracking tracking;
    private final ServerStats stats;
    private @Nullable Client author;
    private boolean sparesWatchers;

    Gate(Parts parts) {
        watches = parts.watches;
        losses = parts.losses;
        stats = parts.stats;
        tracking = parts.tracking;
        blocked = parts.blocked;
        notifier = parts.notifier;
        stream = parts.stream;
        localDeadlines = parts.localDeadlines;
    }

    /** Until {@link #endUnit}, all effects belong together. */
    void beginUnit(Client client) {
        author = client;
    }

    void endUnit(Client client) {
        author = null;
        if (stream.endUnit()) {
            client.fileOffset = stream.file().offset();
            client.replicationOffset = stream.replicas().offset();
        }
    }

    /** Due before a command's changes are reported. */
    void spareWatchers(boolean spares) {
        sparesWatchers = spares;
    }

    /** The keys that commands changed since this was last asked, or {@link #UNCHANGED}. Emptying nothing gives 0. */
    long takeChangedKeys() {
        long keys = changedKeys;
        changedKeys = UNCHANGED;
        return keys;
    }

    @Override
    public void afterChange(Database database, Bytes key) {
        countChanges(1);
        if (!sparesWatchers) {
            watches.keyChanged(database, key);
            tracking.keyChanged(key, author);
        }
        blocked.keyChanged(database, key);
        localDeadlines.changed(database, key);
    }

    @Override
    public void expired(Database database, Bytes key) {
        removed(database, key, KeyEvent.EXPIRED);
    }

    @Override
    public void fieldsExpired(Database database, Bytes key, List<Bytes> fields, boolean keyGone) {
        watches.keyChanged(database, key);
        tracking.keyChanged(key, null);
        notifier.announce(KeyEvent.HEXPIRED, database, key);
        if (keyGone) {
            notifier.announce(KeyEvent.DEL, database, key);
        }
        if (stream.isActive()) {
            appendUnasked(database, Effect.of("HDEL", key, fields));
        }
    }

    @Override
    public void hashExpired(Database database, Bytes key) {
        notifier.announce(KeyEvent.HEXPIRED, database, key);
        removed(database, key, KeyEvent.DEL);
    }

    @Override
    public void evicted(Database database, Bytes key) {
        losses.evictions++;
        removed(database, key, KeyEvent.EVICTED);
    }

    /** The keys live on elsewhere, so subscribers are not told that they are gone. */
    @Override
    public void disowned(Database database, List<Bytes> keys) {
        stats.changes += keys.size();
        for (Bytes key : keys) {
            watches.keyChanged(database, key);
            tracking.keyChanged(key, null);
        }
        if (stream.isActive()) {
            appendUnasked(database, Effect.of(stream.deletions().bySideEffect, keys));
        }
    }

    @Override
    public void planted(Database database, Bytes key, boolean exists) {
        stats.changes += Math.max(0, takeChangedKeys());
        if (exists && stream.isActive()) {
            appendUnasked(database, Effect.of("SET", key, ""));
        }
    }

    @Override
    public void missed(Database database, Bytes key) {
        notifier.announce(KeyEvent.KEYMISS, database, key);
    }

    @Override
    public void beforeFlush(Database database) {
        losses.flushes++;
        countChanges(database.size());
        watches.beforeFlush(database);
        tracking.allKeysChanged();
        blocked.allKeysChanged(database);
    }

    @Override
    public void beforeReplace(Database database, Database staged) {
        losses.flushes++;
        watches.beforeReplace(database, staged);
        localDeadlines.clear();
        tracking.allKeysChanged();
        blocked.allKeysChanged(database);
    }

    @Override
    public void beforeSwap(Database first, Database second) {
        countChanges(1);
        watches.beforeSwap(first, second);
        tracking.allKeysChanged();
        blocked.allKeysChanged(first);
        blocked.allKeysChanged(second);
    }

    private void countChanges(long keys) {
        changedKeys = Math.max(0, changedKeys) + keys;
    }

    private void removed(Database database, Bytes key, KeyEvent event) {
        watches.keyChanged(database, key);
        tracking.keyChanged(key, null);
        notifier.announce(event, database, key);
        blocked.keyChanged(database, key);
        if (stream.isActive()) {
            Deletions deletions = stream.deletions();
            String command = event == KeyEvent.EVICTED ? deletions.byEviction : deletions.byExpiry;
            appendUnasked(database, List.of(Bytes.latin1(command), key));
        }
    }

    private void appendUnasked(Database database, List<Bytes> effect) {
        stream.appendUnasked(database.index(), effect, author == null);
        if (author == null) {
            stream.endUnit();
        }
    }
}
