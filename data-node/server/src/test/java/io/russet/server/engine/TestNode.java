package io.russet.server.engine;

import io.russet.server.config.Config;
import io.russet.server.config.LogLevel;
import io.russet.server.disk.Disk;
import io.russet.server.system.Clock;
import io.russet.server.system.Host;
import io.russet.server.system.MemoryBudget;
import io.russet.server.system.Scheduler;
import io.russet.storage.memory.ChunkSource;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** An engine without sockets or threads, whose time is moved by hand. */
public final class TestNode implements Clock, Scheduler, Host, AutoCloseable {
    public static final long START_MS = 1_700_000_000_000L;

    public final Engine engine;
    public final List<String> log = Collections.synchronizedList(new ArrayList<>());

    /** Why it has stopped by itself. */
    public String failure;

    public boolean stopped;

    /** What other clients do each time that a slow script lets them. */
    public Runnable whileBusy = () -> {};

    /** How far time moves with each look at the clock, as it does while a script runs. */
    public long nanosPerLook;

    /** While set, the system has no memory to give. */
    volatile boolean starved;

    private final Queue<Task> tasks = new PriorityBlockingQueue<>(
            16, Comparator.comparingLong(Task::dueNanos).thenComparingLong(Task::order));
    private final AtomicLong order = new AtomicLong();
    private volatile long nanos;

    private record Task(long dueNanos, long order, Runnable work) {}

    /** One with no files. */
    public TestNode(long seed, String... arguments) {
        this(seed, Disk.system(), withoutFiles(arguments));
    }

    /** Returns once its data is loaded, or it has failed. */
    public TestNode(long seed, Disk disk, List<String> arguments) {
        ChunkSource chunks = bytes -> starved ? null : new ChunkSource.Lease(ByteBuffer.allocate(bytes), () -> {});
        MemoryBudget budget = new MemoryBudget(256 << 20, 256 << 20);
        engine = new Engine(
                Config.load(arguments),
                new Environment(this, this, this, this::record, budget, chunks, disk, new Random(seed)));
        AtomicBoolean loaded = new AtomicBoolean();
        engine.start(() -> loaded.set(true));
        runUntil(() -> loaded.get() || failure != null);
    }

    /** One whose files are in the directory. It has no {@code save} rules unless the arguments give some. */
    public static TestNode in(Path directory, Disk disk, String... arguments) {
        List<String> all = new ArrayList<>(List.of("--dir", directory.toString(), "--enable-debug-command", "yes"));
        all.addAll(List.of("--save", ""));
        all.addAll(List.of(arguments));
        return new TestNode(1, disk, all);
    }

    public static TestNode in(Path directory, String... arguments) {
        return in(directory, Disk.system(), arguments);
    }

    private static List<String> withoutFiles(String[] arguments) {
        List<String> all = new ArrayList<>(List.of("--save", "", "--dbfilename", "none.rdb"));
        all.addAll(List.of(arguments));
        return all;
    }

    private void record(LogLevel level, String message) {
        log.add(message);
    }

    /** Runs what workers hand in, with time standing still, until the condition holds. */
    public void runUntil(BooleanSupplier condition) {
        runUntil(condition, 0);
    }

    /** The same, with time moving on by so much whenever there is nothing to do. */
    public void runUntil(BooleanSupplier condition, long stepMs) {
        long deadline = System.nanoTime() + 30_000_000_000L;
        for (advanceMs(0); !condition.getAsBoolean(); advanceMs(stepMs)) {
            if (System.nanoTime() > deadline) {
                throw new AssertionError("the condition never held; the log has " + log);
            }
            LockSupport.parkNanos(100_000);
        }
    }

    /** Ends the workers without saving or syncing anything more, as a crash would. */
    @Override
    public void close() {
        engine.close();
    }

    public TestClient connect() {
        return new TestClient(this, "127.0.0.1");
    }

    /** Moves time on in the middle of a turn, as a slow command does. */
    public void passMs(long ms) {
        nanos += ms * 1_000_000;
    }

    /** Runs every task that falls due on the way. */
    public void advanceMs(long ms) {
        long end = nanos + ms * 1_000_000;
        while (!tasks.isEmpty() && tasks.peek().dueNanos <= Math.max(end, nanos)) {
            Task task = tasks.poll();
            nanos = Math.max(nanos, task.dueNanos);
            task.work.run();
        }
        nanos = Math.max(nanos, end);
    }

    @Override
    public long unixMs() {
        return START_MS + nanos / 1_000_000;
    }

    @Override
    public long nanos() {
        if (nanosPerLook > 0) {
            nanos += nanosPerLook;
        }
        return nanos;
    }

    @Override
    public void soon(Runnable task) {
        after(0, task);
    }

    @Override
    public void nextTurn(Runnable task) {
        soon(task);
    }

    @Override
    public void after(long delayNanos, Runnable task) {
        tasks.add(new Task(nanos + delayNanos, order.getAndIncrement(), task));
    }

    @Override
    public int port() {
        return 0;
    }

    @Override
    public List<InetAddress> addresses() {
        return List.of(InetAddress.getLoopbackAddress());
    }

    @Override
    public String transport() {
        return "none";
    }

    @Override
    public long heapAllocatedBytes() {
        return -1;
    }

    @Override
    public void serveSockets() {
        whileBusy.run();
    }

    @Override
    public void shutDown() {
        stopped = true;
        engine.dismissClients();
    }

    @Override
    public void fail(String reason) {
        failure = reason;
    }
}
