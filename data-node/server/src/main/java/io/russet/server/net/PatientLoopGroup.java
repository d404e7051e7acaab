package io.russet.server.net;

import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;

/**
 * Event loops that wait without a timeout when nothing is scheduled on them. Netty's own give up after a second, for
 * which the kernel sets and cancels a timer at every wait.
 */
final class PatientLoopGroup extends MultiThreadIoEventLoopGroup {
    PatientLoopGroup(int loops, ThreadFactory threads, IoHandlerFactory handlers) {
        super(loops, threads, handlers);
    }

    @Override
    protected IoEventLoop newChild(Executor executor, IoHandlerFactory handlers, Object... unused) {
        return new SingleThreadIoEventLoop(this, executor, handlers) {
            @Override
            protected long deadlineNanos() {
                return nextScheduledTaskDeadlineNanos();
            }
        };
    }
}
