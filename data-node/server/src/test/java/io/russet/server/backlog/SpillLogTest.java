package io.russet.server.backlog;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.client.Link;
import io.russet.server.disk.Disk;
import io.russet.server.disk.FileClaims;
import io.russet.server.disk.Io;
import io.russet.server.disk.Pages;
import io.russet.server.log.Log;
import io.russet.server.system.Scheduler;
import io.russet.server.system.Workers;
import io.russet.storage.memory.ChunkSource;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The test's thread plays the command thread, so it decides when the log hears from the disk. */
class SpillLogTest implements Scheduler {
    private static final int MEMORY_BYTES = 2 * Pages.BYTES;

    @TempDir
    Path directory;

    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final List<FileChannel> files = new CopyOnWriteArrayList<>();
    private final AtomicInteger leasedPages = new AtomicInteger();
    private final byte[] scratch = new byte[50_000];
    private volatile boolean diskIsFull;
    private Io io;

    @BeforeEach
    void makeIo() {
        Log log = (level, message) -> System.err.println(message);
        Disk disk = (path, options) -> {
            if (diskIsFull) {
                throw new IOException("No space left on device");
            }
            files.add(Disk.system().open(path, options));
            return files.get(files.size() - 1);
        };
        ChunkSource chunks = bytes -> {
            leasedPages.incrementAndGet();
            return new ChunkSource.Lease(ByteBuffer.allocate(bytes), leasedPages::decrementAndGet);
        };
        io = new Io(disk, new Workers(this, log), new Pages(chunks), new FileClaims(), log);
    }

    @AfterEach
    void closeIo() {
        io.close();
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void everyReaderGetsEveryByteInOrderAndNothingIsLeftBehind(long seed) {
        Random random = new Random(seed);
        long origin = SpillFiles.FILE_BYTES - random.nextInt(4 << 20);
        SpillLog log = new SpillLog(io, () -> directory, origin, () -> {});
        List<Reader> readers = List.of(new Reader(log), new Reader(log), new Reader(log));

        for (int step = 0; step < 1000; step++) {
            switch (random.nextInt(6)) {
                case 0, 1 -> append(log, random.nextInt(random.nextInt(8) == 0 ? 3 * Pages.BYTES : 5000));
                case 2 -> readers.get(random.nextInt(step % 300 < 200 ? 2 : 3)).read(random.nextInt(1 << 20));
                case 3 -> hearFromDisk();
                default -> trim(log, readers);
            }
            diskIsFull = seed % 2 == 0 && step < 400;
        }
        runUntil(() -> {
            readers.forEach(reader -> reader.read(1 << 20));
            trim(log, readers);
            return readers.stream().allMatch(reader -> reader.received == log.end())
                    && log.memoryBytes() <= Pages.BYTES;
        });

        assertThat(log.diskBytes()).isZero();
        assertThat(log.failure()).isNull();
        log.close();
        runUntil(() -> files.stream().noneMatch(FileChannel::isOpen));
        io.pages().close();
        assertThat(leasedPages).hasValue(0);
    }

    @Test
    void slowReaderCostsDiskSpaceAndNoMemory() {
        SpillLog log = new SpillLog(io, () -> directory, 0, () -> {});
        append(log, 60 * Pages.BYTES);

        log.trim(0, MEMORY_BYTES);
        assertThat(log.isCongested()).isTrue();
        runUntil(() -> log.memoryBytes() == MEMORY_BYTES);

        assertThat(log.isCongested()).isFalse();
        assertThat(log.diskBytes()).isEqualTo(58L * Pages.BYTES);
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void whatTheDiskCannotTakeStaysInMemory() {
        diskIsFull = true;
        SpillLog log = new SpillLog(io, () -> directory, 0, () -> {});
        Reader reader = new Reader(log);
        append(log, 6 * Pages.BYTES);

        log.trim(0, MEMORY_BYTES);
        runUntil(() -> log.failure() != null);
        reader.read(2 << 20);

        assertThat(log.failure()).contains("No space left");
        assertThat(reader.received).isEqualTo(log.end());
    }

    @Test
    void spillingStopsOnceTheReadersHaveOvertakenTheDisk() {
        SpillLog log = new SpillLog(io, () -> directory, 0, () -> {});
        append(log, 3 * Pages.BYTES);
        log.trim(0, MEMORY_BYTES);

        append(log, 10 * Pages.BYTES);
        log.trim(log.end(), MEMORY_BYTES);
        runUntil(() -> log.memoryBytes() < 13L * Pages.BYTES);
        log.trim(log.end(), MEMORY_BYTES);

        assertThat(log.memoryBytes()).isZero();
    }

    @Override
    public void soon(Runnable task) {
        tasks.add(task);
    }

    @Override
    public void nextTurn(Runnable task) {
        tasks.add(task);
    }

    @Override
    public void after(long delayNanos, Runnable task) {
        throw new UnsupportedOperationException();
    }

    /** The model: each byte follows from its position. */
    private static byte byteAt(long position) {
        return (byte) (position * 0x9E3779B97F4A7C15L >>> 56);
    }

    private static void append(SpillLog log, int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = byteAt(log.end() + i);
        }
        log.append(ByteBuffer.wrap(bytes));
    }

    private static void trim(SpillLog log, List<Reader> readers) {
        log.trim(
                readers.stream()
                        .mapToLong(reader -> reader.cursor.position())
                        .min()
                        .orElseThrow(),
                MEMORY_BYTES);
    }

    private void hearFromDisk() {
        LockSupport.parkNanos(200_000);
        Runnable task = tasks.poll();
        if (task != null) {
            task.run();
        }
    }

    private void runUntil(BooleanSupplier condition) {
        long startNanos = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertThat(Duration.ofNanos(System.nanoTime() - startNanos)).isLessThan(Duration.ofSeconds(30));
            hearFromDisk();
        }
    }

    /** A cursor, and a link that checks what it is sent. */
    private final class Reader {
        final LogCursor cursor;
        long received;

        Reader(SpillLog log) {
            cursor = new LogCursor(log, log.start());
            received = log.start();
        }

        void read(long roomBytes) {
            Object link = Proxy.newProxyInstance(
                    Link.class.getClassLoader(), new Class<?>[] {Link.class}, (self, method, arguments) -> {
                        if (method.getName().equals("write")) {
                            check((byte[]) arguments[0], (int) arguments[1]);
                        }
                        return LogCursor.WINDOW_BYTES - roomBytes;
                    });
            long before = received;
            assertThat(cursor.send((Link) link, scratch))
                    .isEqualTo(received - before)
                    .isLessThan(roomBytes + scratch.length);
            assertThat(cursor.failure()).isNull();
        }

        private void check(byte[] bytes, int length) {
            for (int i = 0; i < length; i++) {
                if (bytes[i] != byteAt(received++)) {
                    throw new AssertionError("a wrong byte at " + (received - 1));
                }
            }
        }
    }
}
