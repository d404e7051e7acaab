package io.russet.storage.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.index.LongList;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.value.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The parts that all streams share, and the upkeep of one. Groups come first in a relocation, under the cursors of their
 * table, which are even; then the blocks, under odd ones.
 *
 * <pre>
 * root       | blocks: IdIndex | length: 8 | last id | first id | greatest deleted id | entries ever added: 8 | groups: MemberTable |
 * group      | last delivered id | entries read: 8 | pending: IdIndex | consumers: MemberTable |
 * pending    | time of delivery: 8 | deliveries: 8 | the consumer's record: 8 |
 * consumer   | seen: 8 | active: 8 | ids that it owns: IdIndex |
 * </pre>
 */
public final class Streams implements Structure {
    static final int LENGTH = IdIndex.ROOT_BYTES;
    static final int LAST = LENGTH + Long.BYTES;
    static final int FIRST = LAST + StreamId.BYTES;
    static final int MAX_DELETED = FIRST + StreamId.BYTES;
    static final int ADDED = MAX_DELETED + StreamId.BYTES;
    static final int GROUPS = ADDED + Long.BYTES;
    static final int ROOT_BYTES = GROUPS + MemberTable.ROOT_BYTES;

    private static final long BLOCKS_CURSOR = 1;
    private static final int SCAN_SLOTS = 16;
    private static final int FREES_PER_STEP = 256;

    final Memory memory;
    final MemberTable table;
    final Blocks blocks;
    final IdIndex blockIndex;
    final IdIndex pendingIndex;
    final IdIndex ownedIndex;

    public Streams(Memory memory, MemberTable table) {
        this.memory = memory;
        this.table = table;
        blocks = new Blocks(memory);
        blockIndex = new IdIndex(memory, Long.BYTES);
        pendingIndex = new IdIndex(memory, PendingEntry.BYTES);
        ownedIndex = new IdIndex(memory, 0);
    }

    @Override
    public long releaseStep(long root, long cursor) {
        if (blockIndex.pages(root) > 0) {
            blockIndex.releaseLastPage(root, value -> memory.free(memory.getLong(value)));
        }
        for (int i = 0; i < FREES_PER_STEP && table.index().size(root + GROUPS) > 0; i++) {
            long record = anyRecord(root + GROUPS);
            if (new Group(this, record).releasePart()) {
                removeRecord(root + GROUPS, record);
            }
        }
        return blockIndex.pages(root) > 0 || table.index().size(root + GROUPS) > 0 ? BLOCKS_CURSOR : 0;
    }

    @Override
    public long relocateStep(long root, long cursor) {
        if ((cursor & BLOCKS_CURSOR) == 0) {
            long next = table.index().relocateStep(root + GROUPS, cursor, record -> new Group(this, record).relocate());
            return next == 0 ? BLOCKS_CURSOR : next;
        }
        int page = (int) (cursor >>> 1);
        if (page >= blockIndex.pages(root)) {
            return 0;
        }
        blockIndex.relocatePage(root, page, value -> memory.putLong(value, memory.relocate(memory.getLong(value))));
        return cursor + 2;
    }

    @Override
    public long bytes(long root, long samples) {
        long seen = 0;
        long bytes = 0;
        for (long at = blockIndex.first(root);
                at != IdIndex.NONE && (samples == 0 || seen < samples);
                at = blockIndex.next(root, at)) {
            bytes += memory.sizeOf(block(root, at));
            seen++;
        }
        bytes = seen == blockIndex.size(root) ? bytes : (long) ((double) bytes / seen * blockIndex.size(root));
        for (long record : records(root + GROUPS)) {
            bytes += new Group(this, record).bytes(samples);
        }
        return bytes + blockIndex.bytes(root) + table.bytes(root + GROUPS, 0);
    }

    long block(long root, long position) {
        return memory.getLong(blockIndex.value(root, position));
    }

    /** Adds an absent name to a table, and returns its record with a value of zeros. */
    long addRecord(long tableRoot, Bytes name, int valueBytes) {
        try {
            long record = table.add(tableRoot, table.hash(name), name, valueBytes);
            memory.zero(table.valueAddress(record), valueBytes);
            return record;
        } catch (StorageFullException e) {
            releaseIfEmpty(tableRoot);
            throw e;
        }
    }

    void removeRecord(long tableRoot, long record) {
        table.remove(tableRoot, table.hash(name(record)), record);
        releaseIfEmpty(tableRoot);
    }

    /** A table has memory of its own only while it has records. */
    private void releaseIfEmpty(long tableRoot) {
        if (table.index().size(tableRoot) == 0) {
            long position = 0;
            do {
                position = table.releaseStep(tableRoot, position);
            } while (position != 0);
        }
    }

    Bytes name(long record) {
        return table.key(record, new Bytes());
    }

    /** Of a table that is not empty. */
    long anyRecord(long tableRoot) {
        LongList found = new LongList();
        for (long position = 0; found.size() == 0; ) {
            position = table.index().scan(tableRoot, position, SCAN_SLOTS, found);
        }
        return found.get(0);
    }

    /** In no order. */
    long[] records(long tableRoot) {
        LongList found = new LongList();
        table.index().range(tableRoot, 0, -1, found);
        long[] records = new long[found.size()];
        Arrays.setAll(records, found::get);
        return records;
    }

    List<Long> recordsByName(long tableRoot) {
        Map<Bytes, Long> sorted = new TreeMap<>();
        for (long record : records(tableRoot)) {
            sorted.put(name(record), record);
        }
        return List.copyOf(sorted.values());
    }
}
