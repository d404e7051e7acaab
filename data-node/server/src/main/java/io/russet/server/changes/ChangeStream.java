package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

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
    private @Nullable Consumer<List<Bytes>> tap;
    private boolean unitHasEffects;
    private boolean commandsToFile = true;
    private boolean commandsToReplicas = true;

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

    /** Sets what sees each change to the data as it happens, whatever the feeds get. It must not throw. Null is nothing. */
    public void tap(@Nullable Consumer<List<Bytes>> listener) {
        tap = listener;
    }

    public boolean isActive() {
        return file.takesEffects() || replicas.takesEffects() || tap != null;
    }

    /** Says which feeds get the effects of commands, as a script may choose. */
    public void restrictCommands(boolean toFile, boolean toReplicas) {
        commandsToFile = toFile;
        commandsToReplicas = toReplicas;
    }

    /** {@code endsUnit} is a promise that saves a copy. {@link #endUnit} is due all the same. */
    public void append(int database, List<Bytes> effect, boolean endsUnit) {
        showTap(effect);
        append(database, effect, endsUnit, commandsToFile, commandsToReplicas);
    }

    /** For an expiry or eviction, which both feeds always get. */
    public void appendUnasked(int database, List<Bytes> effect, boolean endsUnit) {
        showTap(effect);
        append(database, effect, endsUnit, true, true);
    }

    /** For a command that changes no data, but that the clients of replicas should notice. */
    public void appendForReplicas(int database, List<Bytes> effect, boolean endsUnit) {
        append(database, effect, endsUnit, false, commandsToReplicas);
    }

    /** What the current transaction has come to, in the feed where it is longer. */
    public long unitBytes() {
        return Math.max(file.unitBytes(), replicas.unitBytes());
    }

    /** Leaves the current unit unfinished for good, and takes no more effects. For a node that is stopping. */
    public void abandon() {
        file.abandon();
        replicas.abandon();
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

    private void showTap(List<Bytes> effect) {
        if (tap != null) {
            tap.accept(effect);
        }
    }

    private void append(int database, List<Bytes> effect, boolean endsUnit, boolean toFile, boolean toReplicas) {
        if (toFile && file.takesEffects()) {
            unitHasEffects = true;
            file.append(database, effect, endsUnit);
        }
        if (toReplicas && replicas.takesEffects()) {
            unitHasEffects = true;
            replicas.append(database, effect, endsUnit);
        }
    }
}
