package io.russet.server.net;

import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.SingleThreadIoEventLoop;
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

    PatientLoop(IoEventLoopGroup group, Executor executor, IoHandlerFactory handlers) {
        super(group, executor, handlers);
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
    protected long deadlineNanos() {
        return nextScheduledTaskDeadlineNanos();
    }

    private void runEngineTask() {
        engineTasks.remove().run();
    }
}
