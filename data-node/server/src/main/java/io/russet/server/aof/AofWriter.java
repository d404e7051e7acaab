package io.russet.server.aof;

import io.russet.server.disk.BytePipe;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.system.Workers;
import io.russet.storage.memory.StorageFullException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Appends the change stream to the current increment, on a worker. Whatever gathers during one write or sync goes in the
 * next, which is the group commit. A second worker syncs each second, so that a slow sync holds up no write.
 *
 * <p>A failed write is tried again until it succeeds. A failed sync ends the writer: the system may have dropped the pages
 * and would report the next sync as a success, so only a rewrite can make the log whole again.
 */
final class AofWriter {
    private static final long RETRY_NANOS = 100_000_000;
    private static final long SYNC_INTERVAL_NANOS = 1_000_000_000;

    /** A place between units, as the offsets of both feeds. */
    record Mark(long offset, long replicationOffset) {}

    /** Opens the first increment, on the worker. */
    @FunctionalInterface
    interface Opener {
        AofDirectory.Increment open() throws IOException;
    }

    private record Order(Kind kind, Mark mark, CompletableFuture<Manifest.Part> done) {}

    private enum Kind {
        SYNC,
        ROTATE,
        CLOSE
    }

    private final Io io;
    private final AofDirectory directory;
    private final BytePipe pipe;
    private final Runnable report;
    private final AtomicBoolean reportDue = new AtomicBoolean();
    private final Queue<Order> orders = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Manifest.Part> opened = new CompletableFuture<>();
    private final Object syncLock = new Object();
    private final Thread thread;

    private volatile Policy policy;
    private volatile Mark submitted;
    private volatile Mark written;
    private volatile Mark synced;
    private volatile long incrementBytes;
    private volatile @Nullable String writeFailure;
    private volatile @Nullable String fatalFailure;
    private volatile long intervalNanos;
    private volatile boolean gathering;
    private volatile boolean ended;
    private volatile AofDirectory.@Nullable Increment increment;

    /** How far the worker has written, which may be within a unit. */
    private long offset;

    private long lastWriteNanos = System.nanoTime();

    /** When the file is synced. */
    enum Policy {
        ALWAYS,
        EVERY_SECOND,
        NEVER
    }

    /** {@code listener} runs on the command thread after progress or a failure. */
    AofWriter(Io io, AofDirectory directory, Opener opener, Mark start, Policy policy, Runnable listener) {
        this.io = io;
        this.directory = directory;
        this.policy = policy;
        pipe = new BytePipe(io.pages());
        submitted = start;
        written = start;
        synced = start;
        offset = start.offset;
        report = () -> {
            reportDue.set(false);
            listener.run();
        };
        thread = io.workers().start("aof", () -> work(opener));
        io.workers().start("aof-sync", this::syncEachSecond);
    }

    void setPolicy(Policy policy) {
        this.policy = policy;
        LockSupport.unpark(thread);
    }

    /** The least time from the start of one write to that of the next. A write after a quiet spell is never put off. */
    void setInterval(long nanos) {
        intervalNanos = nanos;
    }

    void append(byte[] bytes, int length) {
        try {
            if (!ended) {
                pipe.write(bytes, 0, length);
            }
        } catch (StorageFullException e) {
            fail(Reasons.of(e));
        }
    }

    /** Has all that was appended written. */
    void submit(Mark mark) {
        if (!ended) {
            submitted = mark;
            if (!gathering) {
                LockSupport.unpark(thread);
            }
        }
    }

    /** The first increment, once it exists. */
    CompletableFuture<Manifest.Part> opened() {
        return opened;
    }

    /** Completes when all that has been submitted is synced. */
    CompletableFuture<Manifest.Part> sync() {
        return order(Kind.SYNC);
    }

    /** Ends the increment with what has been submitted, and gives the next, which the manifest then lists. */
    CompletableFuture<Manifest.Part> rotate() {
        return order(Kind.ROTATE);
    }

    /** Writes and syncs what has been submitted, if it can at the first try, and ends. */
    void close() {
        if (writeFailure == null) {
            orders.add(new Order(Kind.CLOSE, submitted, new CompletableFuture<>()));
        } else {
            ended = true;
        }
        LockSupport.unpark(thread);
    }

    Mark submitted() {
        return submitted;
    }

    Mark written() {
        return written;
    }

    Mark synced() {
        return synced;
    }

    long pendingBytes() {
        return pipe.size();
    }

    long incrementBytes() {
        return incrementBytes;
    }

    /** Why the last write failed, while it is being tried again. */
    @Nullable
    String writeFailure() {
        return writeFailure;
    }

    /** Why it has ended by itself. */
    @Nullable
    String fatalFailure() {
        return fatalFailure;
    }

    private CompletableFuture<Manifest.Part> order(Kind kind) {
        Order order = new Order(kind, submitted, new CompletableFuture<>());
        orders.add(order);
        LockSupport.unpark(thread);
        if (ended) {
            failOrders();
        }
        return order.done;
    }

    private void work(Opener opener) {
        try {
            opened.complete(use(opener.open()));
            while (!ended) {
                // An order that comes after this reading is for this mark or a later one.
                Mark mark = submitted;
                Order order = orders.peek();
                if (order != null) {
                    carryOut(order);
                } else if (mark.offset > written.offset
                        || (policy == Policy.ALWAYS && written.offset > synced.offset)) {
                    if (!gather()) {
                        writeUpTo(mark, policy == Policy.ALWAYS);
                    }
                } else {
                    Workers.sleep(SYNC_INTERVAL_NANOS);
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            fail(Reasons.of(e));
        } finally {
            cleanUp();
        }
    }

    /** Waits a little if the last write began too recently, and returns whether it has. */
    private boolean gather() throws InterruptedIOException {
        long now = System.nanoTime();
        long leftNanos = lastWriteNanos + intervalNanos - now;
        if (leftNanos <= 0) {
            lastWriteNanos = now;
            return false;
        }
        gathering = true;
        Workers.sleep(leftNanos);
        gathering = false;
        return true;
    }

    private void carryOut(Order order) throws IOException {
        writeUpTo(order.mark, true);
        Manifest.Part part = current().part();
        if (order.kind == Kind.ROTATE) {
            // A failure may have come after the manifest took the new increment in. Only a rewrite is safe then.
            AofDirectory.Increment next = directory.addIncrement(true);
            synchronized (syncLock) {
                current().channel().close();
                part = use(next);
            }
        }
        ended |= order.kind == Kind.CLOSE;
        orders.remove(order);
        order.done.complete(part);
    }

    private Manifest.Part use(AofDirectory.Increment next) {
        increment = next;
        incrementBytes = next.size();
        return next.part();
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes it.
    private void writeUpTo(Mark mark, boolean sync) throws IOException {
        FileChannel channel = current().channel();
        while (offset < mark.offset) {
            try {
                int count = pipe.drainTo(bytes -> channel.write(bytes, incrementBytes), mark.offset - offset);
                offset += count;
                incrementBytes += count;
            } catch (IOException e) {
                awaitRetry(e);
            }
        }
        written = mark;
        if (sync) {
            syncWritten();
        }
        writeFailure = null;
        reportSoon();
    }

    private void awaitRetry(IOException failure) throws IOException {
        if (ended || orders.stream().anyMatch(order -> order.kind != Kind.ROTATE)) {
            throw failure;
        }
        writeFailure = Reasons.of(failure);
        reportSoon();
        Workers.sleep(RETRY_NANOS);
    }

    private void syncEachSecond() {
        try {
            while (!ended) {
                Workers.sleep(SYNC_INTERVAL_NANOS);
                if (policy == Policy.EVERY_SECOND && written.offset > synced.offset) {
                    syncWritten();
                    reportSoon();
                }
            }
        } catch (IOException e) {
            fail(Reasons.of(e));
        }
    }

    /** A failure is recorded under the lock, so that the other worker cannot take the next sync's success for true. */
    private void syncWritten() throws IOException {
        synchronized (syncLock) {
            Mark mark = written;
            if (ended) {
                throw new IOException(Objects.requireNonNullElse(fatalFailure, "the file has been closed"));
            }
            try {
                current().channel().force(false);
            } catch (IOException e) {
                fail(Reasons.of(e));
                throw e;
            }
            synced = mark;
        }
    }

    private void fail(String reason) {
        if (!ended) {
            fatalFailure = reason;
            ended = true;
            LockSupport.unpark(thread);
            reportSoon();
        }
    }

    private void cleanUp() {
        pipe.close();
        failOrders();
        AofDirectory.Increment last = increment;
        try {
            if (last != null) {
                last.channel().close();
            }
        } catch (IOException e) {
            io.log().verbose("Could not close the append-only file: " + Reasons.of(e));
        }
    }

    private void failOrders() {
        IOException failure =
                new IOException(Objects.requireNonNullElse(fatalFailure, "the append-only file has been closed"));
        opened.completeExceptionally(failure);
        for (Order order = orders.poll(); order != null; order = orders.poll()) {
            order.done.completeExceptionally(failure);
        }
    }

    private void reportSoon() {
        if (reportDue.compareAndSet(false, true)) {
            io.workers().tell(report);
        }
    }

    private AofDirectory.Increment current() {
        return Objects.requireNonNull(increment);
    }
}
