package io.russet.storage.index;

import static io.russet.storage.memory.AddressSpace.NULL;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Finds records by key, at 8 bytes a slot. One instance serves any number of indexes: each is a root of {@link
 * #ROOT_BYTES} bytes, all zero when empty, that nothing points back to and that may therefore move.
 *
 * <p>This is extendible hashing. The first bits of a hash choose a segment, and a full segment splits alone, so a
 * resize never takes long and there is never a second table to look in. Because segments and their slots are ordered
 * by hash, a place in a walk is just a hash value, which means the same after any resize.
 */
public final class HashIndex {
    public static final int ROOT_BYTES = Directory.ROOT_BYTES;

    private static final int MAX_RANDOM_DRAWS = 256;

    /** How many empty ranges {@link #gather} crosses for each record asked for, before it returns with fewer. */
    private static final int MAX_SCAN_EFFORT = 10;

    private final Memory memory;
    private final RecordKeys keys;
    private final KeyHasher hasher;
    private final Directory directory;
    private final Resizer resizer;

    public HashIndex(Memory memory, RecordKeys keys, KeyHasher hasher) {
        this.memory = memory;
        this.keys = keys;
        this.hasher = hasher;
        directory = new Directory(memory);
        resizer = new Resizer(memory, directory, keys, hasher);
    }

    public long size(long root) {
        return directory.records(root);
    }

    /** Returns the record with this key, or {@code NULL}. */
    public long find(long root, long hash, Bytes key) {
        long segment = directory.segment(root, hash);
        if (segment == 0) {
            return NULL;
        }
        long slots = Segment.address(segment);
        int mask = Segment.slots(segment) - 1;
        long tag = Segment.tag(Segment.depth(segment), hash);
        for (int i = Segment.home(segment, tag); ; i = (i + 1) & mask) {
            long slot = slot(slots, i);
            if (slot == 0) {
                return NULL;
            }
            if (Segment.tagOf(slot) == tag && keys.hasKey(Memory.unpack(slot), key)) {
                return Memory.unpack(slot);
            }
        }
    }

    /** The address of the slot where a search for the hash starts, or {@code NULL}. For prefetching. */
    public long homeSlot(long root, long hash) {
        long segment = directory.segment(root, hash);
        if (segment == 0) {
            return NULL;
        }
        int home = Segment.home(segment, Segment.tag(Segment.depth(segment), hash));
        return Segment.address(segment) + (long) home * Long.BYTES;
    }

    /** The record that a search for the hash would look at first, or {@code NULL}. For prefetching. */
    public long candidate(long root, long hash) {
        long segment = directory.segment(root, hash);
        if (segment == 0) {
            return NULL;
        }
        long slots = Segment.address(segment);
        int mask = Segment.slots(segment) - 1;
        long tag = Segment.tag(Segment.depth(segment), hash);
        for (int i = Segment.home(segment, tag); ; i = (i + 1) & mask) {
            long slot = slot(slots, i);
            if (slot == 0 || Segment.tagOf(slot) == tag) {
                return Memory.unpack(slot);
            }
        }
    }

    /** Safe to ask about an address that has been freed. */
    public boolean contains(long root, long hash, long record) {
        long segment = directory.segment(root, hash);
        return segment != 0 && locate(segment, hash, record) >= 0;
    }

    /** Makes room, so that the next {@link #insert} with this hash cannot fail. */
    public void reserve(long root, long hash) {
        long segment = directory.countedSegment(root, hash);
        while (Segment.isFull(segment)) {
            resizer.grow(root, hash, segment);
            segment = directory.countedSegment(root, hash);
        }
    }

    /** Adds a record whose key is absent, after {@link #reserve}. */
    public void insert(long root, long hash, long record) {
        long segment = directory.segment(root, hash);
        resizer.place(segment, Segment.tag(Segment.depth(segment), hash) | Memory.pack(record));
        directory.count(root, hash, segment, 1);
    }

    public void replace(long root, long hash, long record, long successor) {
        long segment = directory.segment(root, hash);
        long slot = Segment.tag(Segment.depth(segment), hash) | Memory.pack(successor);
        setSlot(Segment.address(segment), locatePresent(segment, hash, record), slot);
    }

    /** Leaves no tombstone: later records move back into the gap. */
    public void remove(long root, long hash, long record) {
        long segment = directory.segment(root, hash);
        long slots = Segment.address(segment);
        int mask = Segment.slots(segment) - 1;
        int gap = locatePresent(segment, hash, record);
        long slot;
        for (int i = (gap + 1) & mask; (slot = slot(slots, i)) != 0; i = (i + 1) & mask) {
            if (((i - Segment.home(segment, slot)) & mask) >= ((i - gap) & mask)) {
                setSlot(slots, gap, slot);
                gap = i;
            }
        }
        setSlot(slots, gap, 0);
        long counted = directory.count(root, hash, segment, -1);
        if (Resizer.isSparse(counted)) {
            resizer.shrink(root, hash, counted);
        }
    }

    /**
     * Adds to {@code found} the records in the next range of hashes, at most {@code width} slots wide, and returns
     * where to go on. A walk starts and ends at position 0. It finds every record that is present throughout, whatever
     * is resized between calls.
     */
    public long scan(long root, long position, int width, LongList found) {
        long segment = directory.segment(root, position);
        if (segment == 0) {
            return 0;
        }
        long slots = Segment.address(segment);
        int count = Segment.slots(segment);
        int depth = Segment.depth(segment);
        long lowest = Segment.tag(depth, position);
        int from = Segment.home(segment, lowest);
        int to = from + Math.min(width, count - from);
        for (int i = from; i < from + count; i++) {
            long slot = slot(slots, i & (count - 1));
            if (slot == 0 && i >= to) {
                break;
            }
            if (slot != 0 && Long.compareUnsigned(slot, lowest) >= 0 && Segment.home(segment, slot) < to) {
                found.add(Memory.unpack(slot));
            }
        }
        long start = position & ~(-1L >>> depth);
        return start + ((long) to << (Long.SIZE - depth - Segment.slotsLog(segment)));
    }

    /** Adds to {@code found} exactly the records whose hashes, unsigned, lie from {@code first} to {@code last}. */
    public void range(long root, long first, long last, LongList found) {
        long position = first;
        for (long segment = directory.segment(root, position);
                segment != 0;
                segment = directory.segment(root, position)) {
            long end = Segment.end(segment, position);
            if (Long.compareUnsigned(end - 1, last) >= 0) {
                rangeInSegment(segment, position, last, found);
                return;
            }
            rangeInSegment(segment, position, end - 1, found);
            position = end;
        }
    }

    /** Like {@link #scan}, but goes on until about {@code count} records are in the empty list. */
    public long gather(long root, long position, int count, LongList found) {
        long next = position;
        long steps = 0;
        do {
            next = scan(root, next, count - found.size(), found);
        } while (next != 0 && found.size() < count && ++steps < (long) count * MAX_SCAN_EFFORT);
        return next;
    }

    /** Any record, each as likely as another, or {@code NULL} if there is none. */
    public long random(long root, RandomGenerator random) {
        if (size(root) == 0) {
            return NULL;
        }
        int depth = directory.depth(root);
        for (int draw = 0; draw < MAX_RANDOM_DRAWS; draw++) {
            long hash = random.nextLong();
            long segment = directory.segment(root, hash);
            // A shallow segment is drawn more often than a deep one: accept only one of its places.
            boolean firstPlace =
                    depth == 0 || ((hash >>> -depth) & ((1L << (depth - Segment.depth(segment))) - 1)) == 0;
            long slot = firstPlace ? slot(Segment.address(segment), (int) hash & (Segment.slots(segment) - 1)) : 0;
            if (slot != 0) {
                return Memory.unpack(slot);
            }
        }
        // Deleting in hash order can leave the index lopsided. Then fairness gives way to bounded time.
        LongList found = new LongList();
        long position = random.nextLong();
        while (found.size() == 0) {
            position = scan(root, position, Segment.MAX_SLOTS, found);
        }
        return found.get(random.nextInt(found.size()));
    }

    /**
     * Frees the segment at the position and hands over its records. Returns the next position, or 0 once the root is
     * empty again; until then the index must not be used for anything else.
     */
    public long releaseStep(long root, long position, LongConsumer records) {
        long segment = directory.segment(root, position);
        if (segment != 0) {
            long slots = Segment.address(segment);
            LongList held = new LongList();
            for (int i = 0; i < Segment.slots(segment); i++) {
                long slot = slot(slots, i);
                if (slot != 0) {
                    held.add(Memory.unpack(slot));
                }
            }
            held.prefetch(memory, 1);
            for (int i = 0; i < held.size(); i++) {
                records.accept(held.get(i));
            }
            memory.free(slots);
        }
        long next = Segment.end(segment, position);
        if (next == 0) {
            directory.free(root);
        }
        return next;
    }

    /**
     * Moves the segment at the position out of a draining chunk, and lets {@code records} move each of its records.
     * Returns the next position, or 0 at the end.
     */
    public long relocateStep(long root, long position, LongUnaryOperator records) {
        directory.relocate(root);
        long segment = directory.countedSegment(root, position);
        if (segment == 0) {
            return 0;
        }
        long slots = memory.relocate(Segment.address(segment));
        directory.assign(
                root,
                position,
                Segment.describe(slots, Segment.slotsLog(segment), Segment.depth(segment), Segment.count(segment)));
        for (int i = 0; i < Segment.slots(segment); i++) {
            long slot = slot(slots, i);
            if (slot != 0) {
                setSlot(slots, i, Segment.tagOf(slot) | Memory.pack(records.applyAsLong(Memory.unpack(slot))));
            }
        }
        return Segment.end(segment, position);
    }

    /** The bytes of the index itself, without its root and records. */
    public long bytes(long root) {
        long bytes = directory.bytes(root);
        long position = 0;
        do {
            long segment = directory.segment(root, position);
            bytes += segment == 0 ? 0 : (long) Segment.slots(segment) * Long.BYTES;
            position = Segment.end(segment, position);
        } while (position != 0);
        return bytes;
    }

    private void rangeInSegment(long segment, long first, long last, LongList found) {
        long slots = Segment.address(segment);
        int count = Segment.slots(segment);
        int depth = Segment.depth(segment);
        long lowest = Segment.tag(depth, first);
        long highest = Segment.tag(depth, last);
        // Once an index has shrunk a lot, its tags may be too coarse to tell which side of a bound a record is on.
        boolean tagsSuffice = Segment.startsTag(depth, first) && Segment.startsTag(depth, last + 1);
        int from = Segment.home(segment, lowest);
        int to = Segment.home(segment, highest);
        for (int i = from; i < from + count; i++) {
            long slot = slot(slots, i & (count - 1));
            if (slot == 0 && i >= to) {
                return;
            }
            if (slot != 0
                    && isWithin(Segment.tagOf(slot), lowest, highest)
                    && (tagsSuffice
                            || isWithin(hasher.hash(keys.key(Memory.unpack(slot), new Bytes())), first, last))) {
                found.add(Memory.unpack(slot));
            }
        }
    }

    private static boolean isWithin(long value, long first, long last) {
        return Long.compareUnsigned(value - first, last - first) <= 0;
    }

    private int locatePresent(long segment, long hash, long record) {
        int index = locate(segment, hash, record);
        if (index < 0) {
            throw new IllegalStateException("not in the index: " + Long.toHexString(record));
        }
        return index;
    }

    private int locate(long segment, long hash, long record) {
        long slots = Segment.address(segment);
        int mask = Segment.slots(segment) - 1;
        long wanted = Segment.tag(Segment.depth(segment), hash) | Memory.pack(record);
        for (int i = Segment.home(segment, wanted); ; i = (i + 1) & mask) {
            long slot = slot(slots, i);
            if (slot == wanted) {
                return i;
            }
            if (slot == 0) {
                return -1;
            }
        }
    }

    private long slot(long slots, int index) {
        return memory.getLong(slots + (long) index * Long.BYTES);
    }

    private void setSlot(long slots, int index, long slot) {
        memory.putLong(slots + (long) index * Long.BYTES, slot);
    }
}
