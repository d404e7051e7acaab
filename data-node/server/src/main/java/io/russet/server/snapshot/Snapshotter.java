package io.russet.server.snapshot;

import io.russet.server.availability.Availability;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.disk.BytePipe;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.system.Clock;
import io.russet.server.system.Scheduler;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.snapshot.Snapshot;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs snapshots, one at a time. The walk takes a slice in each turn of the loop for as long as the worker keeps up. If
 * writes force more to be saved than the worker can take, they wait for it, so the memory in between has a fixed bound.
 */
public final class Snapshotter {
    private static final int DRAFT_BYTES = 128 * 1024;

    /** With more than this waiting for the worker, the walk rests. */
    private static final long WALK_BACKLOG_BYTES = 2 << 20;

    /**
     * Writes wait while more is waiting than this, or than the data divided by {@link #BACKLOG_SHARE}. The same bound holds
     * for deleted values that are not saved yet. One command can force any amount to be saved: at half as much again it
     * waits for a file itself, while the disk moves at all.
     */
    private static final long MIN_BACKLOG_BYTES = 8 << 20;

    private static final int BACKLOG_SHARE = 32;

    private static final long STALLED_NANOS = 1_000_000_000;

    private static final long SLICE_NANOS = 500_000;
    private static final long REST_NANOS = 300_000;

    /** Each rest in a row is twice as long as the last, up to this. What waits for the worker lasts longer. */
    private static final long MAX_REST_NANOS = 4_000_000;

    private static final int MAX_STEPS_PER_SLICE = 1024;

    private final Config config;
    private final Keyspace keyspace;
    private final Io io;
    private final Clock clock;
    private final Scheduler scheduler;
    private final Availability availability;
    private final List<Runnable> whenFree = new ArrayList<>();
    private @Nullable Job job;
    private boolean reserved;

    /** What a snapshot is for. */
    public enum Purpose {
        SAVE,
        REWRITE,
        SYNC,
        /** Of slots that move to another node. */
        EXPORT
    }

    /** Hears on the command thread how a snapshot ended. */
    public interface Listener {
        void succeeded();

        void failed(String reason);

        default void cancelled() {}
    }

    public Snapshotter(
            Config config, Keyspace keyspace, Io io, Clock clock, Scheduler scheduler, Availability availability) {
        this.config = config;
        this.keyspace = keyspace;
        this.io = io;
        this.clock = clock;
        this.scheduler = scheduler;
        this.availability = availability;
    }

    /** Those who may be waiting are asked, in this order, after each snapshot. */
    public void whenFree(Runnable candidate) {
        whenFree.add(candidate);
    }

    /** Asks those who would start one of their own accord to hold back, as the node is stopping. */
    public void setReserved(boolean reserved) {
        this.reserved = reserved;
    }

    public boolean isReserved() {
        return reserved;
    }

    public boolean isBusy() {
        return job != null;
    }

    public boolean isRunning(Purpose purpose) {
        return job != null && job.purpose == purpose;
    }

    public long totalKeys() {
        return job == null ? 0 : job.snapshot.totalKeys();
    }

    public long savedKeys() {
        return job == null ? 0 : job.snapshot.savedKeys();
    }

    /** The snapshot is of this moment, which must be between commands. The listener hears later, never at once. */
    public void start(Purpose purpose, SnapshotFormat format, SnapshotTarget target, Listener listener) {
        if (job != null) {
            throw new IllegalStateException("a snapshot is running");
        }
        job = new Job(purpose, format, target, listener);
        scheduler.nextTurn(job::walk);
    }

    /** Gives up a snapshot with this purpose. It stays busy until the worker has cleaned up, or has committed after all. */
    public void cancel(Purpose purpose) {
        if (job != null && job.purpose == purpose) {
            job.cancelled = true;
            job.stopWalk();
        }
    }

    private final class Job {
        final Purpose purpose;
        final Snapshot snapshot;
        volatile boolean cancelled;

        private final SnapshotTarget target;
        private final Listener listener;
        private final BytePipe pipe = new BytePipe(io.pages());
        private final Draft draft = new Draft(DRAFT_BYTES, this::send);
        private final long maxBacklogBytes = Math.max(MIN_BACKLOG_BYTES, keyspace.liveBytes() / BACKLOG_SHARE);
        private volatile boolean complete;
        private @Nullable Throwable walkFailure;
        private boolean walking = true;
        private boolean slowedWrites;
        private boolean stalled;
        private long restNanos = REST_NANOS;

        @SuppressWarnings("ThreadPriorityCheck") // Only a hint: nothing depends on it but latency.
        Job(Purpose purpose, SnapshotFormat format, SnapshotTarget target, Listener listener) {
            this.purpose = purpose;
            this.target = target;
            this.listener = listener;
            snapshot = new Snapshot(keyspace, format.begin(draft), format::includes);
            AsideStore aside = new AsideStore(io.disk(), config.get(ProcessDirectives.DIR));
            // Where it has to share a core, clients come first. If it falls behind, writes wait and it gets the core.
            io.workers().start("snapshot", () -> work(format, aside)).setPriority(Thread.MIN_PRIORITY);
        }

        void walk() {
            if (!walking) {
                return;
            }
            availability.pauseWrites(Availability.Pause.SNAPSHOT_BACKLOG, isBehind());
            long delayMicros = config.get(PersistenceDirectives.RDB_KEY_SAVE_DELAY);
            long keysBefore = snapshot.savedKeys();
            stalled &= pipe.size() > maxBacklogBytes;
            if (snapshot.holdsDeleted()
                    ? pipe.size() > maxBacklogBytes / 2
                    : pipe.size() > WALK_BACKLOG_BYTES || target.isBusy()) {
                scheduler.after(restNanos, this::walk);
                restNanos = isBehind() ? REST_NANOS : Math.min(MAX_REST_NANOS, 2 * restNanos);
            } else if (!slice(delayMicros > 0 ? 1 : MAX_STEPS_PER_SLICE)) {
                endWalk();
            } else if (delayMicros > 0) {
                scheduler.after(delayMicros * 1000 * Math.max(1, snapshot.savedKeys() - keysBefore), this::walk);
            } else {
                scheduler.nextTurn(this::walk);
            }
        }

        void stopWalk() {
            walking = false;
            snapshot.cancel();
            pipe.end();
            availability.pauseWrites(Availability.Pause.SNAPSHOT_BACKLOG, false);
        }

        private boolean slice(int maxSteps) {
            restNanos = REST_NANOS;
            long start = clock.nanos();
            boolean more = true;
            for (int i = 0;
                    more
                            && i < maxSteps
                            && clock.nanos() - start < SLICE_NANOS
                            && pipe.size() < maxBacklogBytes / 2 + DRAFT_BYTES;
                    i++) {
                more = snapshot.step();
            }
            return more;
        }

        private void endWalk() {
            walkFailure = snapshot.failure();
            try {
                if (walkFailure == null) {
                    draft.send(pipe);
                    complete = true;
                }
            } catch (StorageFullException e) {
                walkFailure = e;
            }
            stopWalk();
        }

        private boolean isBehind() {
            return pipe.size() > maxBacklogBytes || snapshot.queuedBytes() > maxBacklogBytes;
        }

        private void send(Draft full) {
            full.send(pipe);
            // Only a disk is waited for. The worker of a full sync needs this thread.
            if (purpose != Purpose.SYNC && purpose != Purpose.EXPORT && !stalled) {
                stalled = !awaitRoom();
            }
            if (pipe.size() > maxBacklogBytes) {
                availability.pauseWrites(Availability.Pause.SNAPSHOT_BACKLOG, true);
                if (!slowedWrites) {
                    slowedWrites = true;
                    io.log().notice("Slowing writes, as they change unsaved keys faster than the snapshot is written");
                }
            }
        }

        /** Returns false if the worker has taken nothing for too long. */
        private boolean awaitRoom() {
            long idleNanos = 0;
            for (long size = pipe.size(); size > maxBacklogBytes / 2 * 3 && idleNanos < STALLED_NANOS; ) {
                LockSupport.parkNanos(REST_NANOS);
                idleNanos = pipe.size() < size ? 0 : idleNanos + REST_NANOS;
                size = pipe.size();
            }
            return idleNanos < STALLED_NANOS;
        }

        /** On the worker. */
        private void work(SnapshotFormat format, AsideStore aside) {
            Throwable failure = null;
            try (aside;
                    target) {
                target.open();
                copy(new DraftWriter(format.finisher(), target, aside));
                target.commit();
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                failure = e;
            }
            pipe.close();
            Throwable outcome = failure;
            io.workers().tell(() -> finish(outcome));
        }

        private void copy(DraftWriter writer) throws IOException {
            Draft received = new Draft();
            while (!cancelled && pipe.await()) {
                received.receive(pipe);
                writer.write(received);
            }
            if (cancelled || !complete) {
                throw new InterruptedIOException("the snapshot was given up");
            }
            writer.end();
        }

        private void finish(@Nullable Throwable failure) {
            stopWalk();
            job = null;
            if (failure == null) {
                listener.succeeded();
            } else if (cancelled) {
                listener.cancelled();
            } else {
                listener.failed(Reasons.of(walkFailure == null ? failure : walkFailure));
            }
            whenFree.forEach(Runnable::run);
        }
    }
}
