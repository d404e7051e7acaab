package io.russet.server.persistence;

import io.russet.server.availability.Availability;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.disk.Io;
import io.russet.server.snapshot.SnapshotFormat;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.system.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Saves the RDB file when asked to and when a {@code save} rule says so. It belongs to the command thread. */
public final class Saver {
    private static final long RETRY_MS = 5000;
    private static final String FAILED =
            "MISCONF Russet is configured to save RDB snapshots, but it's currently unable to persist to disk. "
                    + "Writes are refused until a save succeeds, as stop-writes-on-bgsave-error asks. The cause: ";

    private final Config config;
    private final Io io;
    private final Clock clock;
    private final Snapshotter snapshotter;
    private final Availability availability;
    private final Supplier<SnapshotFormat> formats;
    private final LongSupplier changes;

    /** Those who wait for a save that begins after they asked. */
    private final List<Consumer<@Nullable String>> waiting = new ArrayList<>();

    private @Nullable Attempt attempt;
    private @Nullable String failure;
    private boolean scheduled;
    private long savedChanges;
    private long lastSaveMs;
    private long lastTryMs;
    private long lastSeconds = -1;
    private long saves;

    /** The figures of {@code INFO}. Durations are -1 where there is none. */
    public record Status(
            long unsavedChanges,
            long lastSaveSeconds,
            boolean failed,
            long lastSeconds,
            long currentSeconds,
            long saves) {}

    /** {@code formats} gives one for a snapshot of the moment at which it is asked. */
    public Saver(
            Config config,
            Io io,
            Clock clock,
            Snapshotter snapshotter,
            Availability availability,
            Supplier<SnapshotFormat> formats,
            LongSupplier changes) {
        this.config = config;
        this.io = io;
        this.clock = clock;
        this.snapshotter = snapshotter;
        this.availability = availability;
        this.formats = formats;
        this.changes = changes;
        lastSaveMs = clock.unixMs();
        snapshotter.whenFree(this::startIfScheduled);
        config.watch(PersistenceDirectives.SAVE, rules -> updateRefusal());
        config.watch(PersistenceDirectives.STOP_WRITES_ON_BGSAVE_ERROR, stops -> updateRefusal());
    }

    public boolean isRunning() {
        return attempt != null;
    }

    public boolean hasRules() {
        return !config.get(PersistenceDirectives.SAVE).isEmpty();
    }

    /** Saves the data as it is now, or if another snapshot is running, as it is after that. Due between commands. */
    public void save(Consumer<@Nullable String> listener) {
        waiting.add(listener);
        scheduled = true;
        startIfScheduled();
    }

    /** Saves once the command that is running has ended, and nothing else is in the way. */
    public void schedule() {
        scheduled = true;
        io.workers().tell(this::startIfScheduled);
    }

    /** The data has been loaded, and differs from what the file holds by so many changes. */
    public void dataReplaced(long unsavedChanges) {
        savedChanges = changes.getAsLong() - unsavedChanges;
    }

    /** Gives up the save that is running. Whoever waits for it gets the next, unless the node stops first. */
    public void cancel() {
        snapshotter.cancel(Snapshotter.Purpose.SAVE);
    }

    public void tick() {
        long now = clock.unixMs();
        if (snapshotter.isBusy()
                || availability.isLoading()
                || (failure != null && Math.abs(now - lastTryMs) < RETRY_MS)) {
            return;
        }
        // While writes are refused no rule can be met by new changes, so a failed save is simply tried again.
        scheduled |= failure != null && hasRules();
        List<Long> rules = config.get(PersistenceDirectives.SAVE);
        long unsaved = changes.getAsLong() - savedChanges;
        for (int i = 0; i < rules.size() && !scheduled; i += 2) {
            if (unsaved >= rules.get(i + 1) && (now - lastSaveMs) / 1000 >= rules.get(i)) {
                io.log().notice(rules.get(i + 1) + " changes in " + rules.get(i) + " seconds. Saving...");
                scheduled = true;
            }
        }
        startIfScheduled();
    }

    public void resetCount() {
        saves = 0;
    }

    public Status status() {
        long current = attempt == null ? -1 : (clock.nanos() - attempt.startNanos) / 1_000_000_000;
        return new Status(
                changes.getAsLong() - savedChanges, lastSaveMs / 1000, failure != null, lastSeconds, current, saves);
    }

    private void startIfScheduled() {
        if (scheduled && !snapshotter.isBusy() && !availability.isLoading()) {
            scheduled = false;
            lastTryMs = clock.unixMs();
            attempt = new Attempt(List.copyOf(waiting));
            waiting.clear();
            io.log().notice("Background saving started");
            snapshotter.start(
                    Snapshotter.Purpose.SAVE, formats.get(), new RdbFileTarget(new RdbFile(config, io)), attempt);
        }
    }

    private void updateRefusal() {
        boolean refuses =
                failure != null && hasRules() && config.get(PersistenceDirectives.STOP_WRITES_ON_BGSAVE_ERROR);
        availability.refuse(Availability.Refusal.SAVE_FAILED, refuses ? FAILED + failure : null);
    }

    private final class Attempt implements Snapshotter.Listener {
        final long startNanos = clock.nanos();

        private final long changesAtStart = changes.getAsLong();
        private final List<Consumer<@Nullable String>> listeners;

        Attempt(List<Consumer<@Nullable String>> listeners) {
            this.listeners = listeners;
        }

        @Override
        public void succeeded() {
            io.log().notice("DB saved on disk");
            savedChanges = Math.max(savedChanges, changesAtStart);
            lastSaveMs = clock.unixMs();
            saves++;
            end(null);
        }

        @Override
        public void failed(String reason) {
            io.log().warning("Background saving error: " + reason);
            end(reason);
        }

        @Override
        public void cancelled() {
            attempt = null;
            waiting.addAll(0, listeners);
            scheduled |= !listeners.isEmpty();
        }

        private void end(@Nullable String reason) {
            attempt = null;
            failure = reason;
            lastSeconds = (clock.nanos() - startNanos) / 1_000_000_000;
            updateRefusal();
            listeners.forEach(listener -> listener.accept(reason));
        }
    }
}
