package io.russet.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.ChunkSource;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.ValueSlot;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;

/** A keyspace on heap chunks that start as garbage, with time moved by hand. */
final class Rig {
    static final long START_MS = 1_700_000_000_000L;

    final Random random;
    final Memory memory;
    final Keyspace keyspace;
    final Database db;
    private final long emptyBytes;

    Rig(long seed) {
        this(seed, 1L << 30);
    }

    Rig(long seed, long capacityBytes) {
        this(seed, capacityBytes, false);
    }

    static Rig bySlot(long seed) {
        return new Rig(seed, 1L << 30, true);
    }

    private Rig(long seed, long capacityBytes, boolean bySlot) {
        random = new Random(seed);
        memory = new Memory(Rig::dirtyChunk, capacityBytes);
        keyspace = new Keyspace(memory, 2, bySlot, new Random(seed), new Random(seed));
        keyspace.setTime(START_MS);
        db = keyspace.database(0);
        emptyBytes = memory.usedBytes();
    }

    static ChunkSource.Lease dirtyChunk(int bytes) {
        byte[] array = new byte[bytes];
        Arrays.fill(array, (byte) 0xa5);
        return new ChunkSource.Lease(ByteBuffer.wrap(array), () -> {});
    }

    static Bytes bytes(String text) {
        return Bytes.latin1(text);
    }

    /** Ends the last command and begins one on the key. */
    Cell open(String key) {
        keyspace.endCommand();
        return db.write(bytes(key));
    }

    void set(String key, String value) {
        set(key, value, ValueSlot.NO_DEADLINE);
    }

    void set(String key, String value, long deadlineMs) {
        open(key).stringOverAny().set(bytes(value), deadlineMs);
        keyspace.endCommand();
    }

    void advanceMs(long ms) {
        keyspace.setTime(keyspace.nowMs() + ms);
    }

    /** One of {@code variety} strings: integers of each width, and text around each length at which a format changes. */
    String element(int variety) {
        int id = random.nextInt(variety);
        Random own = new Random(id * 0x9e3779b97f4a7c15L);
        return switch (own.nextInt(40)) {
            case 0 -> id + "x".repeat(120 + own.nextInt(150));
            case 1 -> id + "y".repeat(own.nextInt(50) == 0 ? 16_360 + own.nextInt(30) : 55 + own.nextInt(12));
            case 2 -> id + "z".repeat(own.nextInt(10) == 0 ? 4085 + own.nextInt(15) : 0);
            case 3, 4, 5, 6, 7, 8, 9, 10 -> Long.toString(own.nextLong() >> own.nextInt(64));
            default -> (char) own.nextInt(256) + "m" + id;
        };
    }

    long dataBytes() {
        keyspace.endCommand();
        keyspace.store().reclaimer().drain();
        return memory.usedBytes() - emptyBytes;
    }

    void assertEverythingFreed() {
        assertThat(db.size()).isZero();
        assertThat(db.expiringSize()).isZero();
        assertThat(db.expiringHashes()).isZero();
        assertThat(dataBytes()).isZero();
        assertThat(keyspace.store().reclaimer().pendingObjects()).isZero();
    }
}
