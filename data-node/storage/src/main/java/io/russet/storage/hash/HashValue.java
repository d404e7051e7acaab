package io.russet.storage.hash;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.member.MemberCollection;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.packed.Listpack;
import io.russet.storage.value.EncodingLimits;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.zset.LargeSortedSets;
import io.russet.storage.zset.SortedSetValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hash in a slot. A value that it returns is valid until it is asked for the next.
 *
 * <p>Fields may have deadlines. While a packed hash has any, each value is followed by its deadline or 0. A field that is
 * past its deadline is like any other here, unless the view was told to hide it.
 */
public final class HashValue extends MemberCollection {

    /** As in Redis. It is exact as a score. */
    public static final long MAX_DEADLINE_MS = (1L << 48) - 1;

    private final EncodingLimits limits;
    private final Bytes value = new Bytes();
    private final Bytes number = new Bytes();
    private final Bytes name = new Bytes();
    private @Nullable SortedSetValue deadlines;
    private long hiddenBeforeMs;

    public HashValue(Memory memory, MemberTable table, EncodingLimits limits, ValueSlot slot) {
        super(memory, table, slot, Layout.PACKED_HASH);
        this.limits = limits;
    }

    /** Makes fields with an earlier deadline read as absent. The hash must not change while any does. */
    public void hideBefore(long nowMs) {
        hiddenBeforeMs = nowMs;
    }

    @Override
    public long size() {
        return super.size() - (hiddenBeforeMs == 0 ? 0 : countDueBefore(hiddenBeforeMs));
    }

    public @Nullable Bytes get(Bytes field) {
        long place = find(field);
        return place == Memory.NULL ? null : valueAt(place);
    }

    /** During a visit, the value of the field being visited. */
    public Bytes visitedValue() {
        return valueAt(visited);
    }

    public long visitedDeadlineMs() {
        return deadlineAt(visited);
    }

    /** {@link ValueSlot#NO_DEADLINE} also for a field that is absent. */
    public long deadlineMs(Bytes field) {
        long place = hasDeadlines() ? find(field) : Memory.NULL;
        return place == Memory.NULL ? ValueSlot.NO_DEADLINE : deadlineAt(place);
    }

    /** Of hidden fields too. {@link Long#MAX_VALUE} if no field has a deadline. */
    public long earliestDeadlineMs() {
        long earliest = Long.MAX_VALUE;
        if (hasDeadlines() && isTable()) {
            deadlines().walk(0, 1, false, field -> false);
            earliest = (long) deadlines().visitedScore();
        } else if (hasDeadlines() && !isTable()) {
            for (long at = packed.start(); at < packed.end(); at = listpack.skip(at, stride())) {
                earliest = isDue(at, earliest) ? deadlineAt(at) : earliest;
            }
        }
        return earliest;
    }

    /** Copies of up to so many fields whose deadline is before the time. */
    public List<Bytes> dueBefore(long nowMs, int limit) {
        List<Bytes> due = new ArrayList<>();
        if (hasDeadlines() && isTable()) {
            deadlines().walk(0, Math.min(limit, countDueBefore(nowMs)), false, field -> due.add(field.copy()));
        } else if (hasDeadlines()) {
            forEach(field -> !isDue(visited, nowMs) || (due.add(field.copy()) && due.size() < limit));
        }
        return due;
    }

    /** Converts at once if so many fields will not stay packed. */
    public void expect(int fields) {
        if (!isTable() && fields > limits.hashEntries) {
            expand();
        }
    }

    /**
     * Fills an absent hash with valid listpack elements, distinct fields and their values in turn, if they may stay
     * packed. Returns whether it did.
     */
    public boolean fillPacked(Bytes elements, int fields, int longestBytes) {
        boolean fits = fields <= limits.hashEntries
                && longestBytes <= limits.hashValueBytes
                && packed.canGrowBy(fields, elements.length());
        if (fits) {
            packed.fill(elements, fields);
        }
        return fits;
    }

    /** Puts these fields, each followed by its value, and returns how many are new. */
    public long putAll(List<Bytes> words, int from) {
        long added = 0;
        for (int i = from; i < words.size(); ) {
            if (isTable() && !hasDeadlines()) {
                int count = table.prefetch(slot.payload(), words, i, 2);
                for (int n = 0; n < count; n++, i += 2) {
                    added += updateInTable(table.prefetchedHash(n), words.get(i), words.get(i + 1)) ? 1 : 0;
                }
            } else {
                added += put(words.get(i), words.get(i + 1)) ? 1 : 0;
                i += 2;
            }
        }
        return added;
    }

    /** The field loses its deadline. Returns whether it is new. */
    public boolean put(Bytes field, Bytes newValue) {
        boolean added = update(field, newValue);
        if (hasDeadlines() && !added) {
            setDeadline(field, ValueSlot.NO_DEADLINE);
        }
        return added;
    }

    /** Like {@link #put}, but the field keeps its deadline. */
    public boolean update(Bytes field, Bytes newValue) {
        if (!isTable()) {
            long at = find(field);
            if (staysPacked(field, newValue, at == Memory.NULL ? 1 : 0)) {
                if (at != Memory.NULL) {
                    packed.overwrite(listpack.next(at), newValue);
                } else {
                    packed.insert(packed.end(), field, newValue, hasDeadlines() ? Integers.format(0, number) : null);
                }
                return at == Memory.NULL;
            }
            expand();
        }
        return updateInTable(table.hash(field), field, newValue);
    }

    private boolean updateInTable(long hash, Bytes field, Bytes newValue) {
        willChange(hash);
        long root = slot.payload();
        long old = table.index().find(root, hash, field);
        long record = old == Memory.NULL
                ? table.add(root, hash, field, newValue.length())
                : table.resizeValue(root, hash, old, field, newValue.length());
        memory.write(table.valueAddress(record), newValue);
        return old == Memory.NULL;
    }

    /** The field must exist. The deadline is from 1 to {@link #MAX_DEADLINE_MS}, or {@link ValueSlot#NO_DEADLINE}. */
    public void setDeadline(Bytes field, long deadlineMs) {
        if (deadlineMs == deadlineMs(field)) {
            return;
        }
        if (isTable()) {
            willChange(table.hash(field));
            setDeadlineInTable(field, deadlineMs);
            return;
        }
        if (!hasDeadlines()) {
            makeRoomForDeadlines();
        }
        try {
            packed.overwrite(listpack.skip(find(field), 2), Integers.format(Math.max(0, deadlineMs), number));
        } finally {
            dropUnusedDeadlines();
        }
    }

    @Override
    public boolean remove(Bytes field) {
        if (isTable()) {
            setDeadline(field, ValueSlot.NO_DEADLINE);
            return removeFromTable(field);
        }
        boolean removed = removePacked(field);
        if (removed) {
            dropUnusedDeadlines();
        }
        return removed;
    }

    @Override
    public void expandInto(ValueSlot target) {
        HashValue large = new HashValue(memory, table, limits, target);
        large.startTable(Layout.TABLE_HASH, MemberTable.ROOT_BYTES);
        forEach(field -> {
            large.update(field, visitedValue());
            large.setDeadline(field, visitedDeadlineMs());
            return true;
        });
    }

    @Override
    protected int stride() {
        return hasDeadlines() ? 3 : 2;
    }

    @Override
    protected boolean isHidden(long place) {
        return hiddenBeforeMs != 0 && isDue(place, hiddenBeforeMs);
    }

    private boolean hasDeadlines() {
        return slot.layout().expiresFields();
    }

    private void setDeadlineInTable(Bytes field, long deadlineMs) {
        if (deadlineMs == ValueSlot.NO_DEADLINE) {
            deadlines().remove(field);
            return;
        }
        if (!hasDeadlines()) {
            long root = slot.resize(Layout.TABLE_EXPIRING_HASH, LargeExpiringHashes.ROOT_BYTES);
            memory.zero(root + LargeExpiringHashes.DEADLINES, LargeSortedSets.ROOT_BYTES);
        }
        try {
            deadlines().put(field, (double) deadlineMs);
        } catch (StorageFullException e) {
            if (deadlines().size() == 0) {
                deadlineSlot().delete();
            }
            throw e;
        }
    }

    /** Moves the pairs to the end of a longer payload, and back one by one with a 0 after each. */
    private void makeRoomForDeadlines() {
        int gap = packed.items() * Listpack.sizeOf(0);
        int bytes = packed.bytes();
        slot.resize(Layout.PACKED_EXPIRING_HASH, slot.payloadLength() + gap);
        long to = packed.start();
        memory.copy(to, to + gap, bytes);
        for (long from = to + gap; from < packed.end(); ) {
            int pair = (int) (listpack.skip(from, 2) - from);
            memory.copy(from, to, pair);
            to = listpack.write(to + pair, 0);
            from += pair;
        }
    }

    private void dropUnusedDeadlines() {
        if (!hasDeadlines() || earliestDeadlineMs() != Long.MAX_VALUE) {
            return;
        }
        long to = packed.start();
        for (long from = to; from < packed.end(); ) {
            int pair = (int) (listpack.skip(from, 2) - from);
            long next = listpack.next(from + pair);
            memory.copy(from, to, pair);
            to += pair;
            from = next;
        }
        slot.resize(Layout.PACKED_HASH, (int) (to - slot.payload()));
    }

    /** How many fields have a deadline before the time. */
    public long countDueBefore(long nowMs) {
        if (!hasDeadlines()) {
            return 0;
        }
        if (isTable()) {
            return deadlines().countBelow((double) nowMs, false);
        }
        long count = 0;
        for (long at = packed.start(); at < packed.end(); at = listpack.skip(at, stride())) {
            count += isDue(at, nowMs) ? 1 : 0;
        }
        return count;
    }

    private boolean isDue(long place, long nowMs) {
        long deadlineMs = deadlineAt(place);
        return deadlineMs != ValueSlot.NO_DEADLINE && deadlineMs < nowMs;
    }

    private long deadlineAt(long place) {
        if (!hasDeadlines()) {
            return ValueSlot.NO_DEADLINE;
        }
        if (isTable()) {
            return LargeExpiringHashes.deadlineMs(memory, table, slot.payload(), table.key(place, name));
        }
        long deadlineMs = listpack.integer(listpack.skip(place, 2));
        return deadlineMs == 0 ? ValueSlot.NO_DEADLINE : deadlineMs;
    }

    private SortedSetValue deadlines() {
        if (deadlines == null) {
            deadlines = new SortedSetValue(memory, table, limits, deadlineSlot());
        }
        return deadlines;
    }

    private DeadlineSlot deadlineSlot() {
        return new DeadlineSlot(slot, new LargeExpiringHashes(memory, table));
    }

    private boolean staysPacked(Bytes field, Bytes newValue, int added) {
        return Math.max(field.length(), newValue.length()) <= limits.hashValueBytes
                && packed.items() + added <= limits.hashEntries
                && packed.canGrowBy(added, (long) field.length() + newValue.length());
    }

    private Bytes valueAt(long place) {
        return isTable()
                ? memory.read(table.valueAddress(place), table.valueLength(place), value)
                : listpack.read(listpack.next(place), value);
    }
}
