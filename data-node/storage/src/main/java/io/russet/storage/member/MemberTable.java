package io.russet.storage.member;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.index.HashIndex;
import io.russet.storage.index.KeyHasher;
import io.russet.storage.index.LongList;
import io.russet.storage.index.RecordKeys;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.Structure;
import java.util.List;

/**
 * A large collection's members, each with its value in one record under a {@link HashIndex}.
 *
 * <pre>
 * record   | length | member | length | value |     a length is 1 byte, or 255 and then 4 bytes
 * </pre>
 */
public final class MemberTable implements RecordKeys, Structure {
    public static final int ROOT_BYTES = HashIndex.ROOT_BYTES;

    private static final int LONG_FORM = 255;
    private static final int SAMPLE_WIDTH = 64;
    private static final int MEAN_SAMPLES = 8;
    private static final int MAX_PREFETCHED = 64;
    private static final int PROBE_BYTES = 32;

    private final Memory memory;
    private final KeyHasher hasher;
    private final HashIndex index;
    private final long[] hashes = new long[MAX_PREFETCHED];
    private final LongList places = new LongList();

    public MemberTable(Memory memory, KeyHasher hasher) {
        this.memory = memory;
        this.hasher = hasher;
        index = new HashIndex(memory, this, hasher);
    }

    public HashIndex index() {
        return index;
    }

    public long hash(Bytes member) {
        return hasher.hash(member);
    }

    public long find(long root, Bytes member) {
        return index.find(root, hash(member), member);
    }

    /** Hashes every {@code step}th of the next words and touches its slot, so that their cache misses overlap. Returns how many it took. */
    public int prefetch(long root, List<Bytes> words, int from, int step) {
        int count = 0;
        places.clear();
        for (int i = from; i < words.size() && count < hashes.length; i += step) {
            hashes[count] = hash(words.get(i));
            long place = index.homeSlot(root, hashes[count++]);
            if (place != Memory.NULL) {
                places.add(place);
            }
        }
        places.prefetch(memory, PROBE_BYTES);
        return count;
    }

    /** Of the last {@link #prefetch}. */
    public long prefetchedHash(int number) {
        return hashes[number];
    }

    /** Adds an absent member and returns its record, with the value still to be written. */
    public long add(long root, long hash, Bytes member, int valueLength) {
        index.reserve(root, hash);
        long record = newRecord(member, valueLength);
        index.insert(root, hash, record);
        return record;
    }

    /** Returns the member's record, with a value of the new length still to be written. */
    public long resizeValue(long root, long hash, long record, Bytes member, int valueLength) {
        if (valueLength == valueLength(record)) {
            return record;
        }
        long successor = newRecord(member, valueLength);
        index.replace(root, hash, record, successor);
        memory.free(record);
        return successor;
    }

    public void remove(long root, long hash, long record) {
        index.remove(root, hash, record);
        memory.free(record);
    }

    public long valueAddress(long record) {
        return content(after(record));
    }

    public int valueLength(long record) {
        return length(after(record));
    }

    public int compareKey(long record, Bytes member) {
        return memory.compare(content(record), length(record), member);
    }

    /** An estimate from the first few records. */
    public long meanRecordBytes(long root) {
        LongList found = new LongList();
        index.gather(root, 0, MEAN_SAMPLES, found);
        long bytes = 0;
        for (int i = 0; i < found.size(); i++) {
            bytes += memory.sizeOf(found.get(i));
        }
        return bytes / Math.max(1, found.size());
    }

    @Override
    public boolean hasKey(long record, Bytes key) {
        return length(record) == key.length() && memory.startsWith(record + lengthBytes(key.length()), key);
    }

    @Override
    public Bytes key(long record, Bytes target) {
        return memory.read(content(record), length(record), target);
    }

    @Override
    public long releaseStep(long root, long cursor) {
        return index.releaseStep(root, cursor, memory::free);
    }

    @Override
    public long relocateStep(long root, long cursor) {
        return index.relocateStep(root, cursor, memory::relocate);
    }

    @Override
    public long bytes(long root, long samples) {
        LongList found = new LongList();
        long seen = 0;
        long bytes = 0;
        long position = 0;
        do {
            found.clear();
            position = index.scan(root, position, SAMPLE_WIDTH, found);
            for (int i = 0; i < found.size(); i++) {
                bytes += memory.sizeOf(found.get(i));
            }
            seen += found.size();
        } while (position != 0 && (samples == 0 || seen < samples));
        return index.bytes(root) + (position == 0 ? bytes : (long) ((double) bytes / seen * index.size(root)));
    }

    private long newRecord(Bytes member, int valueLength) {
        long record = memory.allocateLarge(
                (long) lengthBytes(member.length()) + member.length() + lengthBytes(valueLength) + valueLength);
        long content = putLength(record, member.length());
        memory.write(content, member);
        putLength(content + member.length(), valueLength);
        return record;
    }

    private long putLength(long at, int length) {
        memory.putByte(at, Math.min(length, LONG_FORM));
        if (length >= LONG_FORM) {
            memory.putInt(at + 1, length);
        }
        return at + lengthBytes(length);
    }

    private int length(long at) {
        int length = memory.getUnsignedByte(at);
        return length < LONG_FORM ? length : memory.getInt(at + 1);
    }

    private long content(long at) {
        return at + lengthBytes(memory.getUnsignedByte(at));
    }

    private long after(long at) {
        int length = length(at);
        return at + lengthBytes(length) + length;
    }

    private static int lengthBytes(int length) {
        return length < LONG_FORM ? 1 : 1 + Integer.BYTES;
    }
}
