package io.russet.storage.list;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import io.russet.storage.packed.Listpack;
import io.russet.storage.packed.PackedPayload;
import io.russet.storage.value.ElementVisitor;
import io.russet.storage.value.EncodingLimits;
import io.russet.storage.value.Layout;
import io.russet.storage.value.RunVisitor;
import io.russet.storage.value.ValueSlot;

/**
 * The list in a slot. An absent key is an empty list, indexes count from 0 and must be in range, and an element that
 * it returns is valid until it is asked for the next.
 *
 * <p>As in Redis, a list moves into blocks when it outgrows one, and back when it has shrunk to half of one.
 */
public final class ListValue {
    /** Redis counts its listpack's header and end mark towards the limit. */
    private static final int REDIS_OVERHEAD_BYTES = 7;

    private final Memory memory;
    private final EncodingLimits limits;
    private final ValueSlot slot;
    private final Listpack listpack;
    private final PackedRun packedRun;
    private final BlockRuns blockRuns;
    private final Bytes element = new Bytes();

    // Where the last seek ended: a run, a position in it, and that position's address.
    private int run;
    private int position;
    private long at;

    public ListValue(Memory memory, EncodingLimits limits, ValueSlot slot) {
        this.memory = memory;
        this.limits = limits;
        this.slot = slot;
        listpack = new Listpack(memory);
        packedRun = new PackedRun(new PackedPayload(memory, slot, Layout.PACKED_LIST));
        blockRuns = new BlockRuns(memory, limits, slot);
    }

    public long size() {
        return runs().size();
    }

    public Bytes get(long index) {
        seek(runs(), index);
        listpack.read(at, element);
        blockRuns.settle();
        return element;
    }

    /** Converts if so many more elements, of so many bytes in all, will not stay packed. Due before {@link #push}. */
    public void expect(int elements, long bytes) {
        PackedPayload packed = packedRun.packed();
        if (slot.layout() != Layout.BLOCK_LIST
                && !BlockLimit.allows(
                        limits.listFill,
                        (long) packed.items() + elements,
                        REDIS_OVERHEAD_BYTES + packed.bytes() + bytes)) {
            ValueSlot large = slot.scratch();
            expandInto(large);
            slot.adopt(large, slot.deadlineMs());
        }
    }

    public void push(boolean head, Bytes value) {
        if (slot.layout() != Layout.BLOCK_LIST || !blockRuns.pushInPlace(head, value)) {
            insert(head ? 0 : size(), value);
        }
    }

    /** The list must not be empty. */
    public Bytes pop(boolean head) {
        if (slot.layout() != Layout.BLOCK_LIST || !blockRuns.popInPlace(head, element)) {
            long index = head ? 0 : size() - 1;
            get(index);
            remove(index, 1);
        }
        return element;
    }

    private void insert(long index, Bytes value) {
        try {
            insertUnsettled(index, value);
        } finally {
            blockRuns.settle();
        }
    }

    private void insertUnsettled(long index, Bytes value) {
        if (slot.layout() == Layout.PACKED_LIST && !packedRun.packed().canGrowBy(1, value.length())) {
            expect(Integer.MAX_VALUE, 0);
        }
        Runs runs = runs();
        seek(runs, index);
        runs.insert(run, position, at, value);
    }

    /** Inserts before the index, or at the end for an index equal to the size. */
    public void add(long index, Bytes value) {
        expect(1, value.length());
        insert(index, value);
    }

    public void set(long index, Bytes value) {
        expect(1, value.length());
        // The old element's block is left expanded, so that removing it needs no memory.
        try {
            insertUnsettled(index, value);
            remove(index + 1, 1);
        } finally {
            blockRuns.settle();
        }
    }

    public void remove(long from, long count) {
        long left = count;
        while (left > 0) {
            Runs runs = runs();
            // Working inwards from the nearer end keeps each seek short.
            boolean fromTail = from + left == runs.size() && from > 0;
            int lastRun = runs.runs() - 1;
            seek(runs, fromTail ? Math.max(from, runs.size() - runs.count(lastRun)) : from);
            int elements = (int) Math.min(left, runs.count(run) - position);
            long to = position + elements == runs.count(run) ? runs.end(run) : listpack.skip(at, elements);
            try {
                runs.cut(run, at, to, elements);
            } finally {
                blockRuns.settle();
            }
            left -= elements;
        }
        packIfSmall();
    }

    /** Removes up to {@code limit} elements equal to the value, and returns how many. */
    public long removeEqual(Bytes value, long limit, boolean fromTail) {
        Runs runs = runs();
        long removed = 0;
        for (int left = runs.runs(); left > 0 && removed < limit; left--) {
            int current = fromTail ? left - 1 : runs.runs() - left;
            try {
                removed += removeEqualInRun(runs, current, value, limit - removed, fromTail);
            } finally {
                blockRuns.settle();
            }
        }
        if (removed > 0) {
            packIfSmall();
        }
        return removed;
    }

    /** Visits up to {@code count} elements, starting at the index and moving towards the head if {@code backwards}. */
    public void walk(long from, long count, boolean backwards, ElementVisitor visitor) {
        try {
            if (count > 0) {
                walkRuns(from, count, backwards, visitor);
            }
        } finally {
            blockRuns.settle();
        }
    }

    private void walkRuns(long from, long count, boolean backwards, ElementVisitor visitor) {
        Runs runs = runs();
        seek(runs, from);
        int current = run;
        long cursor = at;
        int leftInRun = backwards ? position : runs.count(current) - position - 1;
        for (long left = count; visitor.visit(listpack.read(cursor, element)) && --left > 0; leftInRun--) {
            if (leftInRun > 0) {
                cursor = backwards ? listpack.previous(cursor) : listpack.next(cursor);
            } else {
                current += backwards ? -1 : 1;
                leftInRun = runs.count(current);
                cursor = backwards ? listpack.previous(runs.end(current)) : runs.start(current);
            }
        }
    }

    /** About how many bytes a long list's runs have once they are expanded; 0 unless lists are being compressed. */
    public long expandedBytes() {
        return limits.listCompressDepth == 0 ? 0 : (long) runCount() * BlockLimit.bytes(limits.listFill);
    }

    /** The number of runs that {@link #forEachRun} shows. */
    public int runCount() {
        return runs().runs();
    }

    public void forEachRun(RunVisitor visitor) {
        Runs runs = runs();
        for (int i = 0; i < runs.runs(); i++) {
            if (runs == blockRuns) {
                blockRuns.visit(i, element, visitor);
            } else {
                visitor.visit(memory.read(runs.start(i), (int) (runs.end(i) - runs.start(i)), element), runs.count(i));
            }
        }
    }

    /** Appends valid listpack elements as they are, if one run may hold them. Returns whether it did. */
    public boolean appendRun(Bytes elements, int count) {
        if (!BlockLimit.allows(limits.listFill, count, (long) REDIS_OVERHEAD_BYTES + elements.length())) {
            return false;
        }
        if (slot.layout() == Layout.ABSENT) {
            packedRun.packed().fill(elements, count);
        } else {
            expect(Integer.MAX_VALUE, Integer.MAX_VALUE);
            slot.willChange();
            blockRuns.appendBlock(elements, count);
            blockRuns.settle();
        }
        return true;
    }

    /** Fills an empty slot with a copy in the large layout. */
    public void expandInto(ValueSlot target) {
        try {
            new BlockRuns(memory, limits, target).copyOf(runs());
        } finally {
            blockRuns.settle();
        }
    }

    private long removeEqualInRun(Runs runs, int current, Bytes value, long limit, boolean fromTail) {
        long removed = 0;
        // The bytes already passed, counted from the end that the search started at; a cut leaves them in place.
        long passed = 0;
        for (int left = runs.count(current); left > 0 && removed < limit; left--) {
            long from = fromTail ? listpack.previous(runs.end(current) - passed) : runs.start(current) + passed;
            long to = listpack.next(from);
            if (listpack.find(from, to, 1, value) == Memory.NULL) {
                passed += to - from;
            } else {
                runs.cut(current, from, to, 1);
                removed++;
            }
        }
        return removed;
    }

    private void packIfSmall() {
        if (slot.layout() != Layout.BLOCK_LIST
                || blockRuns.runs() != 1
                || memory.availableBytes() <= Memory.CHUNK_BYTES) {
            return;
        }
        long start = blockRuns.start(0);
        long end = blockRuns.end(0);
        long fill = limits.listFill;
        long bytes = REDIS_OVERHEAD_BYTES + end - start;
        if (BlockLimit.allows(fill, 2 * blockRuns.size(), fill >= 0 ? bytes : 2 * bytes)) {
            ValueSlot small = slot.scratch();
            new PackedPayload(memory, small, Layout.PACKED_LIST).fill(start, end, blockRuns.count(0));
            slot.adopt(small, slot.deadlineMs());
        }
        blockRuns.settle();
    }

    private void seek(Runs runs, long index) {
        long size = runs.size();
        long first;
        if (size == 0) {
            run = 0;
            position = 0;
            return;
        } else if (index < size - index) {
            for (run = 0, first = 0; first + runs.count(run) <= index; run++) {
                first += runs.count(run);
            }
        } else {
            run = runs.runs() - 1;
            for (first = size - runs.count(run); first > index; first -= runs.count(run)) {
                run--;
            }
        }
        position = (int) (index - first);
        int after = runs.count(run) - position;
        if (position <= after) {
            at = listpack.skip(runs.start(run), position);
        } else {
            at = runs.end(run);
            for (int i = 0; i < after; i++) {
                at = listpack.previous(at);
            }
        }
    }

    private Runs runs() {
        return slot.layout() == Layout.BLOCK_LIST ? blockRuns : packedRun;
    }
}
