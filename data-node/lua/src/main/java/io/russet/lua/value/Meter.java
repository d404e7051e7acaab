package io.russet.lua.value;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Limits a state's memory, and gives its host regular turns.
 *
 * <p>Allocations are only added up. When the sum passes the limit, a {@link Census} finds how much is still in use. The next
 * comes an eighth of the limit later at the earliest, so that is how far a program can overshoot.
 */
public final class Meter {
    private static final int STEPS_PER_TURN = 512;
    private static final int BYTES_PER_STEP = 256;
    private static final long NOT_BUILDING = -1;

    private final long limitBytes;
    private final Consumer<Census> roots;

    private Runnable host = () -> {};
    private long stepsLeft = STEPS_PER_TURN;
    private long allocatedBytes;
    private long allocatedAtCensus;
    private long allocatedBeforeBuilding = NOT_BUILDING;
    private long censusDueAt;
    private long liveBytes;
    private int censuses;

    public Meter(long limitBytes, Consumer<Census> roots) {
        this.limitBytes = limitBytes;
        this.roots = roots;
        censusDueAt = limitBytes;
    }

    /** Sets what runs every few hundred steps. It ends the program by throwing anything but a {@link LuaError}. */
    public void setHost(Runnable turn) {
        host = turn;
    }

    public long limitBytes() {
        return limitBytes;
    }

    /** Counts a step of something that may go on for ever. The host may get its turn. */
    public void step() {
        if (--stepsLeft < 0) {
            stepsLeft = STEPS_PER_TURN;
            host.run();
        }
    }

    /** Brings the host's turn nearer, for work on so many bytes. */
    public void work(long bytes) {
        stepsLeft -= bytes / BYTES_PER_STEP;
    }

    /** Due before an allocation. Throws if there is no room for it. */
    public void charge(long bytes) {
        if (bytes > censusDueAt - allocatedBytes) {
            requireRoom(bytes);
        }
        allocatedBytes += bytes;
        work(bytes);
    }

    /** Runs what builds a value out of a census's reach, and runs no Lua. All that it allocates counts as in use. */
    public <T> @Nullable T build(Supplier<@Nullable T> builder) {
        allocatedBeforeBuilding = allocatedBytes;
        try {
            return builder.get();
        } finally {
            allocatedBeforeBuilding = NOT_BUILDING;
        }
    }

    public Text text(byte[] bytes, int from, int to) {
        charge(Text.OVERHEAD_BYTES + (long) to - from);
        return new Text(Arrays.copyOfRange(bytes, from, to));
    }

    /** What was in use at the last census, and all that has been allocated since. */
    public long usedBytes() {
        return liveBytes + allocatedBytes - allocatedAtCensus;
    }

    /** What was in use at the last census. */
    public long liveBytes() {
        return liveBytes;
    }

    public void takeCensus() {
        censuses = censuses % Integer.MAX_VALUE + 1;
        Census census = new Census(censuses);
        roots.accept(census);
        liveBytes = census.finish();
        liveBytes += allocatedBeforeBuilding == NOT_BUILDING ? 0 : allocatedBytes - allocatedBeforeBuilding;
        allocatedAtCensus = allocatedBytes;
        censusDueAt = allocatedBytes + Math.max(limitBytes / 8, limitBytes - liveBytes);
        work(liveBytes);
    }

    private void requireRoom(long bytes) {
        if (bytes <= limitBytes) {
            takeCensus();
        }
        if (bytes > limitBytes - liveBytes) {
            // A program that catches the error gets no new allowance by that.
            censusDueAt = Math.min(censusDueAt, allocatedAtCensus + limitBytes - liveBytes);
            throw new LuaError("not enough memory: Lua may hold " + (limitBytes >> 20) + " MB");
        }
    }
}
