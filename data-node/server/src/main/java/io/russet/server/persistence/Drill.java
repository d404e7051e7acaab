package io.russet.server.persistence;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.availability.Availability;
import io.russet.server.config.Config;
import io.russet.server.disk.Disk;
import io.russet.server.disk.FileClaims;
import io.russet.server.disk.Io;
import io.russet.server.disk.Pages;
import io.russet.server.log.Log;
import io.russet.server.rdb.RdbFormat;
import io.russet.server.snapshot.SnapshotTarget;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.system.Clock;
import io.russet.server.system.Scheduler;
import io.russet.server.system.Workers;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.ChunkSource;
import io.russet.storage.memory.Memory;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.value.ValueSlot;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.random.RandomGenerator;

/**
 * Takes snapshots of a small keyspace of its own, under writes, and throws them away. A node's first real snapshot comes
 * when it is busy, and would otherwise stall clients for up to a tenth of a second: the JVM would load and interpret this
 * code only then, and discard what it had compiled for writes on the belief that no snapshot ever runs.
 */
public final class Drill implements Scheduler, SnapshotTarget, Snapshotter.Listener {
    private static final int ROUNDS = 3;
    private static final int KEYS = 30_000;
    private static final int FIELDS = 10_000;
    private static final int WRITES_PER_TURN = 500;
    private static final long MEMORY_BYTES = 4L * Memory.CHUNK_BYTES;

    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final RandomGenerator random = new SplittableRandom();
    private final Bytes name = new Bytes();
    private final Bytes hash = Bytes.latin1("hash");
    private final Bytes value = Bytes.latin1("a value of a usual length, or so");
    private final Keyspace keyspace;

    private Drill(Memory memory) {
        keyspace = new Keyspace(memory, 1, random, random);
    }

    /** Takes some tenths of a second. The chunks must be of the node's kind, or the compiler would prepare for two. */
    public static void run(Config config, ChunkSource chunks) {
        try (Memory memory = new Memory(chunks, MEMORY_BYTES)) {
            new Drill(memory).perform(config, chunks);
        } catch (StorageFullException | InterruptedIOException e) {
            // The node needs its memory, or is stopping. It works as well without.
        }
    }

    private void perform(Config config, ChunkSource chunks) throws InterruptedIOException {
        Log silence = (level, message) -> {};
        for (int i = 0; i < KEYS; i++) {
            write(i);
        }
        try (Io io = new Io(Disk.system(), new Workers(this, silence), new Pages(chunks), new FileClaims(), silence)) {
            Snapshotter snapshotter =
                    new Snapshotter(config, keyspace, io, Clock.system(), this, new Availability(keyspace));
            for (int round = 0; round < ROUNDS; round++) {
                snapshotter.start(
                        Snapshotter.Purpose.SAVE, new RdbFormat(config, keyspace, List.of(), Map.of()), this, this);
                while (snapshotter.isBusy()) {
                    turn(snapshotter.savedKeys() < snapshotter.totalKeys());
                }
            }
        }
    }

    private void turn(boolean writes) throws InterruptedIOException {
        for (int i = 0; writes && i < WRITES_PER_TURN; i++) {
            write(random.nextInt(KEYS));
        }
        Runnable task = tasks.poll();
        if (task == null) {
            Workers.sleep(1_000_000);
        } else {
            task.run();
        }
    }

    private void write(int number) {
        Database database = keyspace.database(0);
        Integers.format(Integer.MAX_VALUE + (long) number, name);
        database.write(name).stringOverAny().set(value, ValueSlot.NO_DEADLINE);
        keyspace.endCommand();
        if (number < FIELDS) {
            database.write(hash).hash().put(name, value);
            keyspace.endCommand();
        }
    }

    @Override
    public void soon(Runnable task) {
        tasks.add(task);
    }

    @Override
    public void nextTurn(Runnable task) {
        soon(task);
    }

    @Override
    public void after(long delayNanos, Runnable task) {
        soon(task);
    }

    @Override
    public void open() {}

    @Override
    public void write(byte[] bytes, int length) {}

    @Override
    public void commit() {}

    @Override
    public void close() {}

    @Override
    public void succeeded() {}

    @Override
    public void failed(String reason) {}
}
