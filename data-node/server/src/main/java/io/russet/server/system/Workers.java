package io.russet.server.system;

import io.russet.server.log.Log;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The threads that do what the command thread must not: wait for a disk, a name server or another node. */
public final class Workers implements AutoCloseable {
    private static final long STOP_TIMEOUT_MS = 5000;

    private final Scheduler scheduler;
    private final Log log;
    private final Set<Thread> running = new HashSet<>();
    private boolean closed;

    /** Work for the command thread on behalf of a worker. */
    @FunctionalInterface
    public interface Errand<T> {
        T run() throws IOException;
    }

    public Workers(Scheduler scheduler, Log log) {
        this.scheduler = scheduler;
        this.log = log;
    }

    /** The task is interrupted when the node stops, and must then end. */
    public synchronized Thread start(String name, Runnable task) {
        Thread thread = new Thread(() -> run(task), "russet-" + name);
        thread.setDaemon(true);
        running.add(thread);
        thread.start();
        if (closed) {
            thread.interrupt();
        }
        return thread;
    }

    /** Lets the command thread run a short task. */
    public void tell(Runnable task) {
        scheduler.soon(task);
    }

    /** Lets the command thread run the errand once clients have had a turn. */
    public <T> CompletableFuture<T> ask(Errand<T> errand) {
        CompletableFuture<T> result = new CompletableFuture<>();
        scheduler.nextTurn(() -> {
            try {
                result.complete(errand.run());
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                result.completeExceptionally(e);
            }
        });
        return result;
    }

    /** Tells the listener, on the command thread, what the future has failed with, or null. */
    @SuppressWarnings("FutureReturnValueIgnored") // Posting a task does not fail.
    public void whenDone(CompletableFuture<?> future, Consumer<@Nullable Throwable> listener) {
        future.whenComplete((result, failure) -> tell(() -> listener.accept(failure)));
    }

    /** Like {@link #ask}, and waits. */
    public <T> T call(Errand<T> errand) throws IOException {
        return await(ask(errand));
    }

    /** Throws what the future failed with. */
    public static <T> T await(CompletableFuture<T> future) throws IOException {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw interrupted();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException cause) {
                throw cause;
            } else if (e.getCause() instanceof Error cause) {
                throw cause;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    public static void sleep(long nanos) throws InterruptedIOException {
        LockSupport.parkNanos(nanos);
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
    }

    /** For a worker that has caught an {@link InterruptedException}. */
    public static InterruptedIOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("interrupted");
    }

    @Override
    public void close() {
        List<Thread> threads;
        synchronized (this) {
            closed = true;
            threads = List.copyOf(running);
        }
        threads.forEach(Thread::interrupt);
        try {
            for (Thread thread : threads) {
                thread.join(STOP_TIMEOUT_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            log.defect("Internal error on the thread " + Thread.currentThread().getName(), e);
        } finally {
            synchronized (this) {
                running.remove(Thread.currentThread());
            }
        }
    }
}
