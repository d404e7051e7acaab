package io.russet.server.net;

import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.ImmediateEventExecutor;
import io.netty.util.concurrent.Promise;
import java.util.Queue;
import java.util.concurrent.Executor;

/**
 * An event loop that waits without a timeout when nothing is scheduled on it. Netty's own give up after a second, for which the
 * kernel sets and cancels a timer at every wait. It can also serve its sockets from inside a task that runs long.
 */
final class PatientLoop extends SingleThreadIoEventLoop {
    private final Queue<Runnable> engineTasks = newTaskQueue(Integer.MAX_VALUE);

    /** Stands in Netty's queue for each of those, so that they can be told from Netty's own. */
    private final Runnable nextEngineTask = this::runEngineTask;

    /** Netty's own tells its listeners on a global thread, which would outlive the node by a second. */
    private final Promise<Boolean> ended = ImmediateEventExecutor.INSTANCE.newPromise();

    PatientLoop(IoEventLoopGroup group, Executor executor, IoHandlerFactory handlers) {
        this(group, executor, handlers, ImmediateEventExecutor.INSTANCE.newPromise());
    }

    private PatientLoop(IoEventLoopGroup group, Executor executor, IoHandlerFactory handlers, Promise<Boolean> left) {
        super(group, (Executor) loop -> executor.execute(() -> runAndTell(loop, left)), handlers);
        left.addListener(unused -> {
            Throwable failure = super.terminationFuture().cause();
            if (failure == null) {
                ended.trySuccess(true);
            } else {
                ended.tryFailure(failure);
            }
        });
    }

    void executeForEngine(Runnable task) {
        engineTasks.add(task);
        execute(nextEngineTask);
    }

    /** Handles the input and output that are ready, but none of the engine's tasks. Due inside a task, never inside I/O. */
    void serveSockets() {
        // With a task waiting, the poll does not.
        execute(() -> {});
        runIo();
        int putOff = 0;
        for (Runnable task = pollTask(); task != null; task = pollTask()) {
            if (task.equals(nextEngineTask)) {
                putOff++;
            } else {
                safeExecute(task);
            }
        }
        for (; putOff > 0; putOff--) {
            execute(nextEngineTask);
        }
    }

    @Override
    public Future<?> terminationFuture() {
        return ended;
    }

    @Override
    protected long deadlineNanos() {
        return nextScheduledTaskDeadlineNanos();
    }

    private static void runAndTell(Runnable loop, Promise<Boolean> left) {
        try {
            loop.run();
        } finally {
            left.trySuccess(true);
        }
    }

    private void runEngineTask() {
        engineTasks.remove().run();
    }
}
