package io.russet.server.engine;

import io.russet.server.availability.Availability;
import io.russet.server.observe.LatencyEvents;
import io.russet.server.stats.ServerStats;
import io.russet.server.system.Scheduler;
import io.russet.storage.entry.Reclaimer;
import io.russet.storage.keyspace.ExpiryMode;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.upkeep.ActiveExpiry;
import io.russet.storage.upkeep.Compactor;
import io.russet.storage.upkeep.Slice;
import java.util.function.Predicate;

/**
 * Gives freeing, eviction, expiry and compaction their turns between requests. While there is work, a round of at most
 * half a millisecond each is followed by a pause, so clients keep about half the thread or more.
 */
final class Upkeep {
    private static final long SLICE_NANOS = 500_000;
    private static final long PAUSE_NANOS = 500_000;

    private final Availability availability;
    private final Reclaimer reclaimer;
    private final ActiveExpiry expiry;
    private final Compactor compactor;
    private final MemoryGuard memory;
    private final EngineTime time;
    private final Scheduler scheduler;
    private final LatencyEvents latency;
    private final Keyspace keyspace;
    private final ServerStats stats;
    private boolean scheduled;

    Upkeep(Parts parts, MemoryGuard memory) {
        this.memory = memory;
        reclaimer = parts.keyspace.store().reclaimer();
        availability = parts.availability;
        expiry = parts.expiry;
        compactor = parts.compactor;
        time = parts.time;
        latency = parts.observers.latency;
        keyspace = parts.keyspace;
        stats = parts.stats;
        scheduler = parts.environment.scheduler();
        memory.whenWritersWait(this::wake);
    }

    void tick() {
        expiry.startRound();
        if (!scheduled) {
            round();
        }
    }

    void wake() {
        wakeAfter(PAUSE_NANOS);
    }

    private void round() {
        scheduled = false;
        long start = time.lap();
        time.updateKeyspace();
        boolean more = timed("lazyfree-cycle", this::reclaim);
        more |= timed("eviction-cycle", slice -> memory.evict() || memory.makeRoom(slice));
        long expiryStart = time.nanos();
        more |= availability.expiry() == ExpiryMode.DELETE
                && !availability.isPausedForMoreThan(Availability.Pause.MAKING_ROOM)
                && timed("expire-cycle", expiry::run);
        long compactionStart = time.nanos();
        stats.expiryNanos += compactionStart - expiryStart;
        boolean compacting = compactor.isRunning();
        more |= !compactor.isPostponed() && timed("active-defrag-cycle", compactor::run);
        stats.compactionNanos += compacting || compactor.isRunning() ? time.nanos() - compactionStart : 0;
        if (more) {
            wakeAfter(Math.max(PAUSE_NANOS, Math.min(time.lap() - start, 4 * SLICE_NANOS)));
        }
    }

    private boolean timed(String event, Predicate<Slice> job) {
        long start = time.nanos();
        boolean more = job.test(time.slice(SLICE_NANOS));
        latency.add(event, time.lap() - start, keyspace.nowMs());
        return more;
    }

    private boolean reclaim(Slice slice) {
        while (!reclaimer.isIdle() && slice.hasTime()) {
            reclaimer.step();
        }
        return !reclaimer.isIdle();
    }

    private void wakeAfter(long pauseNanos) {
        if (!scheduled) {
            scheduled = true;
            scheduler.after(pauseNanos, this::round);
        }
    }
}
