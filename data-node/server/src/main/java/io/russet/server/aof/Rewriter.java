package io.russet.server.aof;

import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.disk.Io;
import io.russet.server.rdb.LibraryStore;
import io.russet.server.rdb.RdbFormat;
import io.russet.server.snapshot.SnapshotFormat;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.system.Clock;
import io.russet.storage.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Replaces the log by a snapshot and what has happened since: when asked to, when it has grown, or to begin it. */
public final class Rewriter {
    private static final long FIRST_RETRY_NANOS = 1_000_000_000;

    /** Each failed rewrite of a working log leaves one more increment, so those are tried ever more rarely, up to an hour. */
    private static final int MAX_RETRY_DOUBLINGS = 12;

    private final Config config;
    private final Keyspace keyspace;
    private final LibraryStore libraries;
    private final Io io;
    private final Clock clock;
    private final Snapshotter snapshotter;
    private final List<Consumer<@Nullable String>> waiting = new ArrayList<>();
    private @Nullable Subject subject;
    private @Nullable Attempt attempt;
    private boolean scheduled;
    private long notBeforeNanos;

    private long closedBytes;
    private long bytesAfterRewrite;
    private long rewrites;
    private long failuresInARow;
    private long lastSeconds = -1;

    /** The log that is rewritten. */
    interface Subject {
        AofDirectory directory();

        /** Whether it cannot work until a rewrite has succeeded. */
        boolean needsRewrite();

        /** The size of the current increment, or -1 if the log is not working. */
        long incrementBytes();

        /** Sends all further changes to a new increment. Null if the log is off. */
        @Nullable
        CompletableFuture<Manifest.Part> beginIncrement();

        void rewritten(boolean succeeded);
    }

    /** The figures of {@code INFO}. Durations are -1 where there is none. */
    public record Status(
            boolean scheduled,
            long currentSeconds,
            long lastSeconds,
            long rewrites,
            long failuresInARow,
            long bytesAfterRewrite,
            long totalBytes) {}

    public Rewriter(
            Config config, Keyspace keyspace, LibraryStore libraries, Io io, Clock clock, Snapshotter snapshotter) {
        this.libraries = libraries;
        this.config = config;
        this.keyspace = keyspace;
        this.io = io;
        this.clock = clock;
        this.snapshotter = snapshotter;
        notBeforeNanos = clock.nanos();
        snapshotter.whenFree(this::startIfDue);
    }

    public boolean isRunning() {
        return attempt != null;
    }

    /** Starts a rewrite if nothing is in the way, and returns whether it has. Otherwise one starts when it can. */
    public boolean request(boolean insideCommand) {
        scheduled = true;
        notBeforeNanos = clock.nanos();
        if (insideCommand) {
            io.workers().tell(this::startIfDue);
            return false;
        }
        startIfDue();
        return !scheduled;
    }

    public void tick() {
        long percentage = config.get(PersistenceDirectives.AUTO_AOF_REWRITE_PERCENTAGE);
        if (attempt == null
                && percentage > 0
                && subject().incrementBytes() >= 0
                && clock.nanos() - notBeforeNanos >= 0) {
            long total = totalBytes();
            double growth = 100.0 * total / Math.max(1, bytesAfterRewrite) - 100;
            scheduled |= total > config.get(PersistenceDirectives.AUTO_AOF_REWRITE_MIN_SIZE) && growth >= percentage;
        }
        startIfDue();
    }

    /** Gives up a rewrite that the log can do without. */
    public void cancelOptional() {
        if (!subject().needsRewrite()) {
            cancel();
        }
    }

    public void resetCount() {
        rewrites = 0;
    }

    public Status status() {
        long current = attempt == null ? -1 : (clock.nanos() - attempt.startNanos) / 1_000_000_000;
        return new Status(scheduled, current, lastSeconds, rewrites, failuresInARow, bytesAfterRewrite, totalBytes());
    }

    void serve(Subject log) {
        subject = log;
    }

    void loaded(long closed, long total) {
        closedBytes = closed;
        bytesAfterRewrite = total;
    }

    boolean isDiskBusy() {
        return snapshotter.isBusy();
    }

    void schedule() {
        request(false);
    }

    /** The log has failed, and with it a rewrite that was running. */
    void retryLater(String reason) {
        failuresInARow += attempt == null ? 0 : 1;
        tellWaiting(reason);
        cancel();
        scheduled = true;
        notBeforeNanos = clock.nanos() + FIRST_RETRY_NANOS;
    }

    boolean isRunningOrScheduled() {
        return attempt != null || scheduled;
    }

    /**
     * Ends the pause before a rewrite that is scheduled, and tells the listener when the next has ended or been given up:
     * null, or the reason of its failure.
     */
    void afterNext(Consumer<@Nullable String> listener) {
        waiting.add(listener);
        notBeforeNanos = clock.nanos();
        startIfDue();
    }

    void cancel() {
        scheduled = false;
        attempt = null;
        snapshotter.cancel(Snapshotter.Purpose.REWRITE);
        tellWaiting(null);
    }

    private void tellWaiting(@Nullable String reason) {
        waiting.forEach(listener -> io.workers().tell(() -> listener.accept(reason)));
        waiting.clear();
    }

    private long totalBytes() {
        return closedBytes + Math.max(0, subject().incrementBytes());
    }

    private void startIfDue() {
        if (!scheduled || snapshotter.isBusy() || clock.nanos() - notBeforeNanos < 0) {
            return;
        }
        scheduled = false;
        closedBytes = totalBytes();
        boolean isRdb = config.get(PersistenceDirectives.AOF_USE_RDB_PREAMBLE);
        BaseTarget target = new BaseTarget(
                config, io, subject().directory(), isRdb, subject().beginIncrement());
        attempt = new Attempt(target);
        io.log().notice("Background append only file rewriting started");
        SnapshotFormat format = isRdb
                ? new RdbFormat(config, keyspace, libraries.sources(), Map.of("aof-base", "1"))
                : new CommandFormat(libraries.sources());
        snapshotter.start(Snapshotter.Purpose.REWRITE, format, target, attempt);
    }

    private Subject subject() {
        return Objects.requireNonNull(subject);
    }

    private final class Attempt implements Snapshotter.Listener {
        final long startNanos = clock.nanos();

        private final BaseTarget target;

        Attempt(BaseTarget target) {
            this.target = target;
        }

        @Override
        public void succeeded() {
            if (attempt == this) {
                io.log().notice("Background AOF rewrite finished successfully");
                rewrites++;
                failuresInARow = 0;
                closedBytes = target.size();
                end(null);
                bytesAfterRewrite = totalBytes();
            }
        }

        @Override
        public void failed(String reason) {
            if (attempt == this) {
                io.log().warning("Could not rewrite the append-only file: " + reason);
                boolean needed = subject().needsRewrite();
                scheduled |= needed;
                notBeforeNanos = clock.nanos()
                        + (FIRST_RETRY_NANOS << (needed ? 0 : Math.min(failuresInARow, MAX_RETRY_DOUBLINGS)));
                failuresInARow++;
                end(reason);
            }
        }

        private void end(@Nullable String reason) {
            attempt = null;
            lastSeconds = (clock.nanos() - startNanos) / 1_000_000_000;
            subject().rewritten(reason == null);
            tellWaiting(reason);
        }
    }
}
