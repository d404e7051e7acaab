package io.russet.server.engine;

import io.russet.server.config.Config;
import io.russet.server.system.Clock;
import io.russet.server.system.Host;
import io.russet.server.system.MemoryBudget;
import io.russet.server.system.Scheduler;
import io.russet.storage.memory.ChunkSource;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;

/** An engine without sockets or threads, whose time is moved by hand. */
final class TestNode implements Clock, Scheduler, Host {
    static final long START_MS = 1_700_000_000_000L;

    final Engine engine;
    final List<String> log = new ArrayList<>();

    /** While set, the system has no memory to give. */
    boolean starved;

    private final PriorityQueue<Task> tasks =
            new PriorityQueue<>(Comparator.comparingLong(Task::dueNanos).thenComparingLong(Task::order));
    private long nanos;
    private long order;

    private record Task(long dueNanos, long order, Runnable work) {}

    TestNode(long seed, String... arguments) {
        ChunkSource chunks = bytes -> starved ? null : new ChunkSource.Lease(ByteBuffer.allocate(bytes), () -> {});
        MemoryBudget budget = new MemoryBudget(256 << 20, 256 << 20);
        engine = new Engine(
                Config.load(List.of(arguments)),
                new Environment(
                        this, this, this, (level, message) -> log.add(message), budget, chunks, new Random(seed)));
        engine.start();
    }

    TestClient connect() {
        return new TestClient(this, "127.0.0.1");
    }

    /** Runs every task that falls due on the way. */
    void advanceMs(long ms) {
        long end = nanos + ms * 1_000_000;
        while (!tasks.isEmpty() && tasks.peek().dueNanos <= end) {
            Task task = tasks.poll();
            nanos = Math.max(nanos, task.dueNanos);
            task.work.run();
        }
        nanos = end;
    }

    @Override
    public long unixMs() {
        return START_MS + nanos / 1_000_000;
    }

    @Override
    public long nanos() {
        return nanos;
    }

    @Override
    public void soon(Runnable task) {
        after(0, task);
    }

    @Override
    public void after(long delayNanos, Runnable task) {
        tasks.add(new Task(nanos + delayNanos, order++, task));
    }

    @Override
    public int port() {
        return 0;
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
    public void shutDown() {
        engine.dismissClients();
    }
}
