package io.russet.server.engine;

import io.russet.server.availability.Availability;
import io.russet.server.command.CommandError;
import io.russet.server.config.Config;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.storage.entry.Reclaimer;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.Memory;
import io.russet.storage.upkeep.Compactor;
import io.russet.storage.upkeep.Evictor;
import io.russet.storage.upkeep.Slice;

/**
 * Holds data under two limits: {@code maxmemory}, and the memory that the process has. A policy that evicts does so
 * for whichever comes first. A command that needs memory is refused before it starts, while there is still a reserve,
 * so that in practice none runs out halfway.
 */
final class MemoryGuard {
    private static final long SLICE_NANOS = 500_000;
    private static final long CATCH_UP_NANOS = 100_000_000;
    private static final long MAX_PAUSE_MS = 5000;
    private static final long REST_MS = 1000;
    private static final long MAX_RESERVE_BYTES = 2L * Memory.CHUNK_BYTES;

    private final Keyspace keyspace;
    private final Memory memory;
    private final Evictor evictor;
    private final Compactor compactor;
    private final EngineTime time;
    private final Config config;
    private final Availability availability;
    private final Reclaimer reclaimer;
    private final long reserveBytes;
    private final long marginBytes;
    private long pausedMs;
    private long restsUntilMs;
    private long maxmemoryBytes;
    private long evictAboveBytes;
    private boolean overMaxmemory;
    private Runnable wakeUpkeep = () -> {};

    MemoryGuard(Parts parts) {
        keyspace = parts.keyspace;
        memory = keyspace.memory();
        evictor = parts.evictor;
        compactor = parts.compactor;
        time = parts.time;
        config = parts.config;
        availability = parts.availability;
        reclaimer = parts.keyspace.store().reclaimer();
        reserveBytes = Math.min(MAX_RESERVE_BYTES, memory.capacityBytes() / 4);
        marginBytes = Math.min(Memory.CHUNK_BYTES, memory.capacityBytes() / 16);
        parts.config.watch(MemoryDirectives.MAXMEMORY, this::setMaxmemory);
    }

    /** Sets what has {@link #makeRoom} called soon. */
    void whenWritersWait(Runnable listener) {
        wakeUpkeep = listener;
    }

    static CommandError memoryFull() {
        return CommandError.coded("OOM", "command not allowed: the node's memory is full");
    }

    /** Evicts for at most a slice. Returns whether more is to be done; commands run meanwhile, as in Redis. */
    boolean evict() {
        overMaxmemory = false;
        if (keyspace.liveBytes() <= evictAboveBytes || !mayEvict()) {
            return false;
        }
        Evictor.Outcome outcome = evictor.shrinkTo(evictAboveBytes, time.slice(SLICE_NANOS));
        overMaxmemory = outcome == Evictor.Outcome.FULL && keyspace.liveBytes() > maxmemoryBytes;
        return outcome == Evictor.Outcome.UNFINISHED;
    }

    /** Works for the writers that wait, and lets them go on once there is room or no way to make it in time. Returns whether they still wait. */
    boolean makeRoom(Slice slice) {
        if (!availability.isPaused(Availability.Pause.MAKING_ROOM)) {
            return false;
        }
        long goalBytes = reserveBytes + 2 * marginBytes;
        boolean possible = time.uptimeMs() - pausedMs < MAX_PAUSE_MS
                && evictor.mayEvict()
                && mayEvict()
                && catchUp(goalBytes, slice);
        if (possible && memory.untakenBytes() < goalBytes) {
            return true;
        }
        restsUntilMs = possible ? 0 : time.uptimeMs() + REST_MS;
        availability.pauseWrites(Availability.Pause.MAKING_ROOM, false);
        return false;
    }

    /** A replayed command cannot be refused, so what has been deleted is freed first if memory is short. */
    void freeForReplay() {
        while (memory.availableBytes() < reserveBytes && !reclaimer.isIdle()) {
            reclaimer.step();
        }
    }

    /** Admits a command that may need memory, after {@link #evict}. */
    void requireRoom(long requestBytes) {
        requireRoom(requestBytes, true, true);
    }

    /** Nothing is evicted in the middle of a script. */
    void requireRoomInScript(long requestBytes, boolean obeysMaxmemory) {
        requireRoom(requestBytes, obeysMaxmemory, false);
    }

    private void requireRoom(long requestBytes, boolean obeysMaxmemory, boolean makesRoom) {
        if (overMaxmemory && obeysMaxmemory) {
            throw CommandError.coded("OOM", "command not allowed when used memory > 'maxmemory'.");
        }
        long needed = reserveBytes + requestBytes + requestBytes / 4;
        if (memory.untakenBytes() >= needed + marginBytes) {
            return;
        }
        // Chunks that deletions have just emptied would otherwise count as taken until the next tick.
        if (memory.availableFor(requestBytes) < needed) {
            memory.trim((int) (needed / Memory.CHUNK_BYTES) + 1);
        }
        if (evictor.mayEvict() && mayEvict() && needed < memory.capacityBytes() / 2) {
            if (requestBytes < marginBytes / 4
                    && memory.untakenBytes() < reserveBytes + marginBytes
                    && time.uptimeMs() >= restsUntilMs) {
                pausedMs = time.uptimeMs();
                availability.pauseWrites(Availability.Pause.MAKING_ROOM, true);
                wakeUpkeep.run();
            }
            if (makesRoom && memory.availableFor(requestBytes) < needed) {
                catchUp(needed, time.slice(CATCH_UP_NANOS));
            }
        }
        if (memory.availableFor(requestBytes) < needed) {
            throw memoryFull();
        }
    }

    /**
     * Evicting small keys leaves holes that larger values do not fit, sometimes faster than they are compacted. A cache
     * should then slow its writers rather than refuse them. Compaction frees nothing until its pass ends, so they wait
     * for that from just before the reserve on; only one that is too large for what is left does the work itself.
     * Returns false if nothing more can be freed.
     */
    private boolean catchUp(long neededBytes, Slice allowed) {
        Slice untilRoom = () -> memory.untakenBytes() < neededBytes && allowed.hasTime();
        boolean progress = true;
        while (progress && untilRoom.hasTime()) {
            progress = compactor.run(untilRoom)
                    || !untilRoom.hasTime()
                    || evictor.shrinkTo(keyspace.liveBytes() - Memory.CHUNK_BYTES, untilRoom) != Evictor.Outcome.FULL;
        }
        return progress;
    }

    /** A replica leaves that to its primary, whose deletions it gets. */
    private boolean mayEvict() {
        return !availability.isFrozen()
                && !(availability.isReplica() && config.get(ReplicationDirectives.REPLICA_IGNORE_MAXMEMORY));
    }

    /** Eviction starts a fifth below the capacity, which leaves compaction room to keep up. */
    private void setMaxmemory(long bytes) {
        maxmemoryBytes = bytes == 0 ? Long.MAX_VALUE : bytes;
        evictAboveBytes = Math.min(maxmemoryBytes, (memory.capacityBytes() - reserveBytes) / 5 * 4);
    }
}
