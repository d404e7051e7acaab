package io.russet.storage.entry;

import io.russet.storage.index.HashIndex;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Layout;
import io.russet.storage.value.Structure;
import java.util.ArrayDeque;
import java.util.List;

/**
 * Frees what has left the keyspace, in steps, so that deleting a huge value takes no longer than a small one. The
 * queue is bounded by memory itself: whatever waits in it still holds at least a step's worth.
 */
public final class Reclaimer {
    private final Memory memory;
    private final Entries entries;
    private final HashIndex index;
    private final Structures structures;
    private final Pins pins;
    private final ArrayDeque<Job> jobs = new ArrayDeque<>();
    private long pendingObjects;
    private long freedObjects;

    Reclaimer(Memory memory, Entries entries, HashIndex index, Structures structures, Pins pins) {
        this.pins = pins;
        this.memory = memory;
        this.entries = entries;
        this.index = index;
        this.structures = structures;
    }

    /** Frees an unlinked entry and its value: at once if that takes one step, but not while a snapshot needs it. */
    public void discard(long entry) {
        Layout layout = Entries.layout(entries.header(entry));
        if (layout.isRoot() && pins.keep(entry)) {
            return;
        }
        long cursor = layout.isRoot() ? structures.of(layout).releaseStep(entries.payload(entry), 0) : 0;
        if (cursor == 0) {
            memory.free(entry);
        } else {
            pendingObjects++;
            jobs.push(new ValueJob(entry, structures.of(layout), cursor));
        }
    }

    /** Frees all keys under a {@link KeyTable}'s roots, and then runs {@code afterwards}. */
    void discardTable(KeyTable table, Runnable afterwards) {
        pendingObjects += table.keys().size();
        jobs.push(new TableJob(table, afterwards));
    }

    public boolean isIdle() {
        return jobs.isEmpty();
    }

    /** Does a tenth of a millisecond's work or so. Newest first, so that a table's values do not pile up. */
    public void step() {
        Job job = jobs.pop();
        job.step();
    }

    public void drain() {
        while (!isIdle()) {
            step();
        }
    }

    /** Keys and values still to be freed. */
    public long pendingObjects() {
        return pendingObjects;
    }

    public long freedObjects() {
        return freedObjects;
    }

    public void resetStats() {
        freedObjects = 0;
    }

    private void finish(long entry) {
        memory.free(entry);
        pendingObjects--;
        freedObjects++;
    }

    /** A step puts its job back if there is more to do. */
    private interface Job {
        void step();
    }

    private final class ValueJob implements Job {
        private final long entry;
        private final Structure structure;
        private long cursor;

        ValueJob(long entry, Structure structure, long cursor) {
            this.entry = entry;
            this.structure = structure;
            this.cursor = cursor;
        }

        @Override
        public void step() {
            cursor = structure.releaseStep(entries.payload(entry), cursor);
            if (cursor == 0) {
                finish(entry);
            } else {
                jobs.push(this);
            }
        }
    }

    private final class TableJob implements Job {
        private final KeyIndex keys;
        private final ArrayDeque<Long> lesserRoots;
        private final Runnable afterwards;

        private long position;

        TableJob(KeyTable table, Runnable afterwards) {
            keys = table.keys();
            lesserRoots = new ArrayDeque<>(List.of(table.expiringRoot(), table.expiringFieldsRoot()));
            this.afterwards = afterwards;
        }

        @Override
        public void step() {
            jobs.push(this);
            if (!lesserRoots.isEmpty()) {
                position = index.releaseStep(lesserRoots.getFirst(), position, entry -> {});
                if (position == 0) {
                    lesserRoots.remove();
                }
                return;
            }
            position = keys.releaseStep(position, this::release);
            if (position == 0) {
                jobs.removeFirstOccurrence(this);
                afterwards.run();
            }
        }

        private void release(long entry) {
            Layout layout = Entries.layout(entries.header(entry));
            if (layout.isRoot() && pins.keep(entry)) {
                pendingObjects--;
            } else if (layout.isRoot()) {
                jobs.push(new ValueJob(entry, structures.of(layout), 0));
            } else {
                finish(entry);
            }
        }
    }
}
