package io.russet.lua.value;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One walk over all that a state can still reach. The JVM does the freeing, so this only adds up sizes, and takes out of weak
 * tables what nothing else holds.
 */
public final class Census {
    private static final int NUMBER_BYTES = 16;

    private final int mark;
    private final ArrayDeque<Counted> unvisited = new ArrayDeque<>();
    private final List<Table> weakTables = new ArrayList<>();
    private long bytes;

    Census(int mark) {
        this.mark = mark;
    }

    public void reach(@Nullable Object value) {
        if (value instanceof Double) {
            bytes += NUMBER_BYTES;
        } else if (value instanceof Counted counted && !hasReached(counted)) {
            counted.mark = mark;
            if (counted instanceof Text) {
                bytes += counted.count(this);
            } else {
                unvisited.add(counted);
            }
        } else if (value instanceof Object[] values) {
            bytes += (long) Integer.BYTES * values.length;
            for (Object each : values) {
                reach(each);
            }
        }
    }

    /** Counts what the host keeps for the state, apart from values. */
    public void add(long hostBytes) {
        bytes += hostBytes;
    }

    /** Strings are values and not objects, so a weak table keeps them. */
    void reachWeakly(@Nullable Object value) {
        if (value instanceof Text || value instanceof Double) {
            reach(value);
        }
    }

    void noteWeak(Table table) {
        weakTables.add(table);
    }

    boolean isLost(@Nullable Object value) {
        return value instanceof Counted counted && !hasReached(counted);
    }

    long finish() {
        while (!unvisited.isEmpty()) {
            long own = unvisited.removeLast().count(this);
            bytes += own;
        }
        weakTables.forEach(table -> table.dropLost(this));
        return bytes;
    }

    private boolean hasReached(Counted counted) {
        return counted.mark == mark || counted.mark == Counted.SHARED;
    }
}
