package io.russet.storage.entry;

import io.russet.storage.index.HashIndex;
import io.russet.storage.index.LongList;
import java.util.function.IntToLongFunction;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * All of a database's entries: one {@link HashIndex}, or in cluster mode one for each slot. A slot's keys are then found in time
 * proportional to their number, and no key pays for that. A single index ordered by slot would not do, as its directory would
 * explode when hash tags put most keys in one slot.
 *
 * <p>A position in a walk is the slot, followed by the position in that slot's index. It starts and ends at 0.
 */
public final class KeyIndex {
    private final HashIndex index;
    private final int slotMask;
    private final int slotBits;
    private final SlotCounts counts;
    private final IntToLongFunction keysInSlot = this::size;
    private long roots;

    KeyIndex(Store store, long roots) {
        this.roots = roots;
        index = store.index();
        slotMask = store.hasher().slotMask();
        slotBits = Integer.bitCount(slotMask);
        counts = new SlotCounts(slots());
    }

    static int rootBytes(Store store) {
        return (store.hasher().slotMask() + 1) * HashIndex.ROOT_BYTES;
    }

    public int slots() {
        return slotMask + 1;
    }

    public int slotOf(long hash) {
        return (int) hash & slotMask;
    }

    public long root(int slot) {
        return roots + (long) slot * HashIndex.ROOT_BYTES;
    }

    public long rootFor(long hash) {
        return root(slotOf(hash));
    }

    public long size() {
        return counts.total();
    }

    public long size(int slot) {
        return index.size(root(slot));
    }

    /** Any entry, each as likely as another. There must be one. */
    public long random(RandomGenerator random) {
        return index.random(root(slotMask == 0 ? 0 : counts.slotAt(random.nextLong(size()), keysInSlot)), random);
    }

    /** As {@link HashIndex#scan}. */
    public long scan(long position, int width, LongList found) {
        return after(position, index.scan(rootAt(position), position << slotBits, width, found));
    }

    /** As {@link HashIndex#gather}. */
    public long gather(long position, int count, LongList found) {
        long next = position;
        long within;
        do {
            within = index.gather(rootAt(next), next << slotBits, count, found);
            next = after(next, within);
        } while (within == 0 && next != 0 && found.size() < count);
        return next;
    }

    /** As {@link HashIndex#relocateStep}. The entries stay where they are. */
    public long relocateStep(long position) {
        return after(
                position, index.relocateStep(rootAt(position), position << slotBits, LongUnaryOperator.identity()));
    }

    /** As {@link HashIndex#releaseStep}. */
    long releaseStep(long position, LongConsumer entries) {
        long held = size(slotAt(position));
        long within = index.releaseStep(rootAt(position), position << slotBits, entries);
        counts.add(slotAt(position), within == 0 ? -held : 0);
        return after(position, within);
    }

    /** A key with this hash has come, or with -1 gone. */
    void count(long hash, int keys) {
        counts.add(slotOf(hash), keys);
    }

    void moveRoots(long address) {
        roots = address;
    }

    private int slotAt(long position) {
        return (int) Long.rotateLeft(position, slotBits) & slotMask;
    }

    private long rootAt(long position) {
        return root(slotAt(position));
    }

    /** Where a walk goes on, given where it does within the slot at the position. */
    private long after(long position, long within) {
        int slot = within == 0 ? counts.nextWithKeys(slotAt(position) + 1, slots(), keysInSlot) : slotAt(position);
        return slot == slots() ? 0 : Long.rotateRight(within | slot, slotBits);
    }
}
