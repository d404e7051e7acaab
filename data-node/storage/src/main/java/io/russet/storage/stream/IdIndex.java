package io.russet.storage.stream;

import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import java.util.function.LongConsumer;

/**
 * Records of one size in the order of their ids: sorted pages under one array. Finding a record takes two binary searches.
 * A page that comes or goes in the middle moves the array's tail, which is 8 bytes for up to 128 records.
 *
 * <pre>
 * root     | array: 8 | records: 8 | pages: 4 |
 * page     | records: 8 | record ... |
 * record   | id: 16 | value |
 * </pre>
 *
 * A position names a page and a place in it, and holds until the next insertion or removal.
 */
final class IdIndex {
    static final int ROOT_BYTES = 20;
    static final long NONE = -1;

    private static final int SIZE = 8;
    private static final int PAGES = 16;
    private static final int PAGE_HEADER = 8;
    private static final int MAX_RECORDS = 128;

    private final Memory memory;
    private final int recordBytes;

    IdIndex(Memory memory, int valueBytes) {
        this.memory = memory;
        recordBytes = StreamId.BYTES + valueBytes;
    }

    long size(long root) {
        return memory.getLong(root + SIZE);
    }

    int pages(long root) {
        return memory.getInt(root + PAGES);
    }

    StreamId id(long root, long position) {
        return StreamId.read(memory, record(root, position));
    }

    /** The address of the record's value. */
    long value(long root, long position) {
        return record(root, position) + StreamId.BYTES;
    }

    long first(long root) {
        return pages(root) == 0 ? NONE : 0;
    }

    long last(long root) {
        return pages(root) == 0 ? NONE : lastOf(root, pages(root) - 1);
    }

    long next(long root, long position) {
        int page = pageOf(position);
        if ((int) position + 1 < count(page(root, page))) {
            return position + 1;
        }
        return page + 1 < pages(root) ? position(page + 1, 0) : NONE;
    }

    long previous(long root, long position) {
        if ((int) position > 0) {
            return position - 1;
        }
        return position == 0 ? NONE : lastOf(root, pageOf(position) - 1);
    }

    /** The last record whose id is not after this one. */
    long floor(long root, StreamId id) {
        long last = last(root);
        if (last == NONE || compare(id, record(root, last)) >= 0) {
            return last;
        }
        int page = -1;
        for (int high = pages(root) - 1; page < high; ) {
            int middle = (page + high + 1) >>> 1;
            if (compare(id, slot(page(root, middle), 0)) >= 0) {
                page = middle;
            } else {
                high = middle - 1;
            }
        }
        return page < 0 ? NONE : position(page, floorIn(page(root, page), id));
    }

    /** The first record whose id is not before this one. */
    long ceiling(long root, StreamId id) {
        long floor = floor(root, id);
        return floor == NONE ? first(root) : compare(id, record(root, floor)) == 0 ? floor : next(root, floor);
    }

    long find(long root, StreamId id) {
        long floor = floor(root, id);
        return floor != NONE && compare(id, record(root, floor)) == 0 ? floor : NONE;
    }

    /** Adds an absent id, and returns the address of its value, which is still to be written. */
    long insert(long root, StreamId id) {
        long floor = floor(root, id);
        int page = floor == NONE ? 0 : pageOf(floor);
        int at = floor == NONE ? 0 : (int) floor + 1;
        if (pages(root) == 0) {
            addPage(root, 0, 1);
        } else if (at == MAX_RECORDS && page == pages(root) - 1) {
            // Ids mostly rise, so the last page is left full.
            addPage(root, ++page, MAX_RECORDS / 8);
            at = 0;
        } else if (count(page(root, page)) == MAX_RECORDS) {
            split(root, page);
            return insert(root, id);
        }
        long address = withRoom(root, page);
        int count = count(address);
        move(address, at, address, at + 1, count - at);
        memory.putInt(address, count + 1);
        memory.putLong(root + SIZE, size(root) + 1);
        id.write(memory, slot(address, at));
        return slot(address, at) + StreamId.BYTES;
    }

    /** Needs no memory. */
    void remove(long root, long position) {
        int page = pageOf(position);
        long address = page(root, page);
        int count = count(address) - 1;
        move(address, (int) position + 1, address, (int) position, count - (int) position);
        memory.putInt(address, count);
        memory.putLong(root + SIZE, size(root) - 1);
        if (count == 0) {
            dropPage(root, page);
        } else if (page > 0 && count + count(page(root, page - 1)) <= MAX_RECORDS / 2) {
            mergeWithPrevious(root, page);
        }
    }

    /** Frees the last page, having shown the addresses of its values. */
    void releaseLastPage(long root, LongConsumer values) {
        int page = pages(root) - 1;
        forEachIn(root, page, values);
        memory.putLong(root + SIZE, size(root) - count(page(root, page)));
        dropPage(root, page);
    }

    void release(long root) {
        while (pages(root) > 0) {
            releaseLastPage(root, value -> {});
        }
    }

    /** Moves a page and the array out of draining chunks, and then shows the addresses of the page's values. */
    void relocatePage(long root, int page, LongConsumer values) {
        memory.putLong(root, memory.relocate(memory.getLong(root)));
        memory.putLong(descriptor(root, page), memory.relocate(page(root, page)));
        forEachIn(root, page, values);
    }

    void relocate(long root) {
        for (int page = 0; page < pages(root); page++) {
            relocatePage(root, page, value -> {});
        }
    }

    /** Fills an empty index. If memory runs out, that holds the pages so far. */
    void copy(long root, long target) {
        for (int page = 0; page < pages(root); page++) {
            int count = count(page(root, page));
            long copy = addPage(target, page, count);
            memory.copy(page(root, page), copy, PAGE_HEADER + count * recordBytes);
            memory.putLong(target + SIZE, size(target) + count);
        }
    }

    long bytes(long root) {
        long bytes = pages(root) == 0 ? 0 : memory.sizeOf(memory.getLong(root));
        for (int page = 0; page < pages(root); page++) {
            bytes += memory.sizeOf(page(root, page));
        }
        return bytes;
    }

    private int floorIn(long page, StreamId id) {
        int low = 0;
        for (int high = count(page) - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (compare(id, slot(page, middle)) >= 0) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    private void forEachIn(long root, int page, LongConsumer values) {
        long address = page(root, page);
        for (int i = 0; i < count(address); i++) {
            values.accept(slot(address, i) + StreamId.BYTES);
        }
    }

    private long withRoom(long root, int page) {
        long address = page(root, page);
        int count = count(address);
        if (count < capacity(address)) {
            return address;
        }
        long larger = memory.allocate(PAGE_HEADER + Math.min(MAX_RECORDS, 2 * count) * recordBytes);
        memory.copy(address, larger, PAGE_HEADER + count * recordBytes);
        memory.free(address);
        memory.putLong(descriptor(root, page), larger);
        return larger;
    }

    private void split(long root, int page) {
        long upper = addPage(root, page + 1, MAX_RECORDS);
        move(page(root, page), MAX_RECORDS / 2, upper, 0, MAX_RECORDS / 2);
        memory.putInt(page(root, page), MAX_RECORDS / 2);
        memory.putInt(upper, MAX_RECORDS / 2);
    }

    private void mergeWithPrevious(long root, int page) {
        long lower = page(root, page - 1);
        long upper = page(root, page);
        if (count(lower) + count(upper) <= capacity(lower)) {
            move(upper, 0, lower, count(lower), count(upper));
            memory.putInt(lower, count(lower) + count(upper));
            dropPage(root, page);
        }
    }

    /** Returns the new page, which is empty. */
    private long addPage(long root, int page, int capacity) {
        long address = memory.allocate(PAGE_HEADER + capacity * recordBytes);
        int pages = pages(root);
        long array = memory.getLong(root);
        if (pages == 0 || memory.sizeOf(array) < (pages + 1) * Long.BYTES) {
            int bytes = (pages + pages / 2 + 1) * Long.BYTES;
            long larger = memory.tryAllocate(bytes);
            if (larger == Memory.NULL) {
                memory.free(address);
                throw new StorageFullException(bytes);
            }
            if (pages > 0) {
                memory.copy(array, larger, pages * Long.BYTES);
                memory.free(array);
            }
            memory.putLong(root, larger);
        }
        shift(root, page, page + 1, pages - page);
        memory.putLong(descriptor(root, page), address);
        memory.putInt(root + PAGES, pages + 1);
        memory.putInt(address, 0);
        return address;
    }

    private void dropPage(long root, int page) {
        int pages = pages(root) - 1;
        memory.free(page(root, page));
        shift(root, page + 1, page, pages - page);
        memory.putInt(root + PAGES, pages);
        if (pages == 0) {
            memory.free(memory.getLong(root));
        }
    }

    private void shift(long root, int from, int to, int pages) {
        if (pages > 0) {
            memory.copy(descriptor(root, from), descriptor(root, to), pages * Long.BYTES);
        }
    }

    private void move(long page, int from, long targetPage, int to, int records) {
        if (records > 0) {
            memory.copy(slot(page, from), slot(targetPage, to), records * recordBytes);
        }
    }

    private int compare(StreamId id, long record) {
        return id.compareTo(memory.getLong(record), memory.getLong(record + Long.BYTES));
    }

    private long lastOf(long root, int page) {
        return position(page, count(page(root, page)) - 1);
    }

    private long record(long root, long position) {
        return slot(page(root, pageOf(position)), (int) position);
    }

    private long slot(long page, int index) {
        return page + PAGE_HEADER + (long) index * recordBytes;
    }

    private long page(long root, int page) {
        return memory.getLong(descriptor(root, page));
    }

    private long descriptor(long root, int page) {
        return memory.getLong(root) + (long) page * Long.BYTES;
    }

    private int count(long page) {
        return memory.getInt(page);
    }

    private int capacity(long page) {
        return (memory.sizeOf(page) - PAGE_HEADER) / recordBytes;
    }

    private static int pageOf(long position) {
        return (int) (position >>> Integer.SIZE);
    }

    private static long position(int page, int index) {
        return (long) page << Integer.SIZE | index;
    }
}
