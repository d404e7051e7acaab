package io.russet.server.loading;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.rdb.KeyHeader;
import io.russet.server.rdb.RdbHandler;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.keyspace.Prefetcher;
import io.russet.storage.keyspace.Staging;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueType;
import java.io.IOException;
import java.util.ArrayDeque;

/** A stretch of a file, decoded and recorded by a worker for the command thread to play. It is reused. */
final class LoadBatch implements RdbHandler {
    private static final int FULL_BYTES = 256 * 1024;

    /** About half a millisecond of work. */
    private static final int FULL_NUMBERS = 8192;

    private static final int MAX_COPIED_BYTES = 256 * 1024;
    /** What a part of a stream other than a block counts as. */
    private static final int PART_BYTES = 128;

    private static final int PREFETCHED_KEYS = 32;
    private static final int MAX_NUMBERS_PER_EVENT = 16;

    private enum Event {
        BEGIN,
        END,
        EXPECT,
        TEXT,
        TEXT_PART,
        ELEMENT,
        FIELD,
        SCORED,
        PACKED,
        INTEGERS,
        STREAM
    }

    private final Event[] events = new Event[FULL_NUMBERS + MAX_NUMBERS_PER_EVENT];
    private final long[] numbers = new long[FULL_NUMBERS + MAX_NUMBERS_PER_EVENT];
    private final byte[] data = new byte[FULL_BYTES + 2 * MAX_COPIED_BYTES];

    /** Longer strings have arrays of their own, which the decoder does not use again. */
    private final ArrayDeque<Bytes> huge = new ArrayDeque<>();

    private final ArrayDeque<StreamPart> parts = new ArrayDeque<>();
    private long partBytes;
    private final ValueType[] types = ValueType.values();
    private final KeyHeader header = new KeyHeader();
    private final Bytes first = new Bytes();
    private final Bytes second = new Bytes();
    /** Of each key: its database, and the offset and length of its name. */
    private final int[] keys = new int[FULL_NUMBERS];

    private int keyCount;
    private int eventCount;
    private int numberCount;
    private int dataSize;

    boolean isFull() {
        return dataSize + partBytes >= FULL_BYTES
                || Math.max(eventCount, numberCount) >= FULL_NUMBERS
                || !huge.isEmpty();
    }

    @Override
    @SuppressWarnings("EnumOrdinal")
    public void beginKey(KeyHeader key) {
        keys[3 * keyCount] = key.database;
        keys[3 * keyCount + 1] = dataSize;
        keys[3 * keyCount++ + 2] = key.key.length() > MAX_COPIED_BYTES ? 0 : key.key.length();
        record(Event.BEGIN, key.key);
        put(key.database);
        put(key.type.ordinal());
        put(key.deadlineMs);
        put(key.idleSeconds);
        put(key.frequency);
        put(key.offset);
    }

    @Override
    public void endKey() {
        events[eventCount++] = Event.END;
    }

    @Override
    public void expect(long members) {
        events[eventCount++] = Event.EXPECT;
        put(members);
    }

    @Override
    public void text(Bytes text) {
        record(Event.TEXT, text);
    }

    @Override
    public void textPart(Bytes part, int offset, int totalBytes) {
        record(Event.TEXT_PART, part);
        put(offset);
        put(totalBytes);
    }

    @Override
    public void element(Bytes element) {
        record(Event.ELEMENT, element);
    }

    @Override
    public void field(Bytes field, Bytes value, long deadlineMs) {
        record(Event.FIELD, field);
        put(value);
        put(deadlineMs);
    }

    @Override
    public void stream(StreamPart part) {
        events[eventCount++] = Event.STREAM;
        parts.add(part);
        partBytes += part instanceof StreamPart.Block block ? block.content().length() : PART_BYTES;
    }

    @Override
    public void scored(Bytes member, double score) {
        record(Event.SCORED, member);
        put(Double.doubleToRawLongBits(score));
    }

    @Override
    public void packed(Bytes elements, int count, int longestBytes) {
        record(Event.PACKED, elements);
        put(count);
        put(longestBytes);
    }

    @Override
    public void integers(Bytes members, int width) {
        record(Event.INTEGERS, members);
        put(width);
    }

    /** Leaves the batch empty. */
    void play(RdbHandler handler, Keyspace keyspace, Staging staging) throws IOException {
        int count = eventCount;
        int playedKeys = 0;
        clearCounts();
        try {
            for (int i = 0; i < count; i++) {
                if (events[i] == Event.BEGIN && playedKeys++ % PREFETCHED_KEYS == 0) {
                    prefetch(playedKeys - 1, keyspace, staging);
                }
                play(events[i], handler);
            }
        } finally {
            keyspace.prefetcher().clear();
            clear();
        }
    }

    void clear() {
        clearCounts();
        keyCount = 0;
        huge.clear();
        parts.clear();
        partBytes = 0;
        first.point(data, 0, 0);
        second.point(data, 0, 0);
    }

    /** Each new key misses the cache in the index. Looked up together, their misses overlap. */
    private void prefetch(int firstKey, Keyspace keyspace, Staging staging) {
        Prefetcher prefetcher = keyspace.prefetcher();
        prefetcher.clear();
        for (int i = firstKey; i < Math.min(keyCount, firstKey + PREFETCHED_KEYS) && !prefetcher.isFull(); i++) {
            if (keys[3 * i] < keyspace.databaseCount()) {
                prefetcher.add(staging.database(keys[3 * i]), data, keys[3 * i + 1], keys[3 * i + 2]);
            }
        }
        prefetcher.fetch();
    }

    private void play(Event event, RdbHandler handler) throws IOException {
        switch (event) {
            case BEGIN -> handler.beginKey(takeHeader());
            case END -> handler.endKey();
            case EXPECT -> handler.expect(take());
            case TEXT -> handler.text(take(first));
            case TEXT_PART -> handler.textPart(take(first), (int) take(), (int) take());
            case ELEMENT -> handler.element(take(first));
            case FIELD -> handler.field(take(first), take(second), take());
            case STREAM -> handler.stream(parts.remove());
            case SCORED -> handler.scored(take(first), Double.longBitsToDouble(take()));
            case PACKED -> handler.packed(take(first), (int) take(), (int) take());
            case INTEGERS -> handler.integers(take(first), (int) take());
        }
    }

    private KeyHeader takeHeader() {
        take(header.key);
        header.database = (int) take();
        header.type = types[(int) take()];
        header.deadlineMs = take();
        header.idleSeconds = take();
        header.frequency = (int) take();
        header.offset = take();
        return header;
    }

    private void clearCounts() {
        eventCount = 0;
        numberCount = 0;
        dataSize = 0;
    }

    private void record(Event event, Bytes bytes) {
        events[eventCount++] = event;
        put(bytes);
    }

    private void put(long number) {
        numbers[numberCount++] = number;
    }

    private void put(Bytes bytes) {
        put(bytes.length());
        if (bytes.length() > MAX_COPIED_BYTES) {
            huge.add(bytes.slice(0, bytes.length()));
        } else {
            System.arraycopy(bytes.array(), bytes.offset(), data, dataSize, bytes.length());
            dataSize += bytes.length();
        }
    }

    private long take() {
        return numbers[numberCount++];
    }

    private Bytes take(Bytes target) {
        int length = (int) take();
        if (length > MAX_COPIED_BYTES) {
            Bytes own = huge.remove();
            return target.point(own.array(), own.offset(), length);
        }
        dataSize += length;
        return target.point(data, dataSize - length, length);
    }
}
