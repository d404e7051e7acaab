package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import java.util.List;

/**
 * Every change to the data, as commands that give the same result whenever and wherever they are run. It has two feeds
 * because their bytes differ: only replicas get messages and heartbeats, and a replica passes on its primary's bytes
 * while its file gets its own effects.
 */
public final class ChangeStream {
    private final ChangeFeed file = new ChangeFeed();
    private final ChangeFeed replicas = new ChangeFeed();
    private final Deletions deletions = new Deletions();
    private Runnable flushSoon = () -> {};
    private boolean unitHasEffects;

    public ChangeFeed file() {
        return file;
    }

    public ChangeFeed replicas() {
        return replicas;
    }

    public Deletions deletions() {
        return deletions;
    }

    /** Sets what makes sure that the feeds are flushed after a unit. */
    public void afterUnit(Runnable action) {
        flushSoon = action;
    }

    public boolean isActive() {
        return file.takesEffects() || replicas.takesEffects();
    }

    /** {@code endsUnit} is a promise that saves a copy. {@link #endUnit} is due all the same. */
    public void append(int database, List<Bytes> effect, boolean endsUnit) {
        if (isActive()) {
            unitHasEffects = true;
            file.append(database, effect, endsUnit);
            replicas.append(database, effect, endsUnit);
        }
    }

    /** For a command that changes no data, but that the clients of replicas should notice. */
    public void appendForReplicas(int database, List<Bytes> effect, boolean endsUnit) {
        unitHasEffects |= replicas.takesEffects();
        replicas.append(database, effect, endsUnit);
    }

    /** Returns whether the unit had effects. */
    public boolean endUnit() {
        if (!unitHasEffects) {
            return false;
        }
        unitHasEffects = false;
        file.endUnit();
        replicas.endUnit();
        flushSoon.run();
        return true;
    }
}
