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
    private long maxmemoryBytes;
    private long evictAboveBytes;
    private boolean overMaxmemory;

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
        parts.config.watch(MemoryDirectives.MAXMEMORY, this::setMaxmemory);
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
        if (memory.untakenBytes() >= needed) {
            return;
        }
        // Chunks that deletions have just emptied would otherwise count as taken until the next tick.
        if (memory.availableFor(requestBytes) < needed) {
            memory.trim((int) (needed / Memory.CHUNK_BYTES) + 1);
        }
        if (makesRoom && evictor.mayEvict() && mayEvict() && needed < memory.capacityBytes() / 2) {
            catchUp(needed);
        }
        if (memory.availableFor(requestBytes) < needed) {
            throw memoryFull();
        }
    }

    /**
     * Evicting small keys leaves holes that larger values do not fit, sometimes faster than they are compacted. A cache
     * should then slow its writers rather than refuse them, so each does some of that work.
     */
    private void catchUp(long neededBytes) {
        Slice allowed = time.slice(CATCH_UP_NANOS);
        Slice untilRoom = () -> memory.untakenBytes() < neededBytes && allowed.hasTime();
        boolean progress = true;
        while (progress && untilRoom.hasTime()) {
            progress = compactor.run(untilRoom)
                    || !untilRoom.hasTime()
                    || evictor.shrinkTo(keyspace.liveBytes() - Memory.CHUNK_BYTES, untilRoom) != Evictor.Outcome.FULL;
        }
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
