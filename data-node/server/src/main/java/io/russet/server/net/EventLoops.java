package io.russet.server.net;

import com.sun.management.ThreadMXBean;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerFactory;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import io.russet.protocol.config.ConfigException;
import io.russet.server.config.IoTransport;
import io.russet.server.log.Log;
import io.russet.server.system.Scheduler;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A node's threads. The first runs the commands. If it is the only one it also serves every connection, with no
 * hand-off; otherwise the others share the connections.
 */
public final class EventLoops implements Scheduler, AutoCloseable {
    private static final int PAGE_BYTES = 8192;

    /** Chunks of 512 KB: below the size at which each would be a mapping of its own. */
    private static final int PAGES_PER_CHUNK_LOG = 6;

    /** Lets the last writes and closes, which io_uring completes a turn later, finish first. */
    private static final long QUIET_MS = 10;

    private static final long STOP_TIMEOUT_MS = 2000;

    /** With more, the JVM's other threads find cores of their own. */
    private static final int MAX_SHARED_CORES = 2;

    private final Transport transport;
    private final ByteBufAllocator allocator;
    private final EventLoopGroup group;
    private final List<EventLoop> loops = new ArrayList<>();
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final Map<EventLoop, ReadBuffer> readBuffers = new HashMap<>();
    private final PatientLoop commandLoop;
    private volatile OptionalLong commandThread = OptionalLong.empty();
    private final @Nullable DirectSender sender;
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(
            1, new DefaultThreadFactory("russet-timer", true), new ThreadPoolExecutor.DiscardPolicy());
    private int lastAssigned;

    private EventLoops(Transport transport, int count) {
        this.transport = transport;
        allocator = new PooledByteBufAllocator(true, 0, count, PAGE_BYTES, PAGES_PER_CHUNK_LOG, 256, 64, false);
        ThreadFactory named = new DefaultThreadFactory("russet-loop");
        ThreadFactory recorded = task -> {
            Thread thread = named.newThread(task);
            threads.add(thread);
            return thread;
        };
        IoHandlerFactory factory = transport.handlers(allocator);
        List<IoHandler> handlers = new ArrayList<>();
        group = new PatientLoopGroup(count, recorded, executor -> {
            IoHandler handler = factory.newHandler(executor);
            handlers.add(handler);
            return handler;
        });
        sender = transport.sender(handlers.get(0));
        for (EventExecutor executor : group) {
            loops.add((EventLoop) executor);
        }
        commandLoop = (PatientLoop) loops.get(0);
        commandLoop.execute(() -> commandThread = TimeSlice.currentThread());
    }

    /** Tries the transports in turn: a container may offer io_uring and then forbid it, or its locked memory. */
    public static EventLoops open(IoTransport choice, int count, Log log) {
        String reason = "";
        for (Transport transport : Transport.candidates(choice)) {
            Throwable obstacle = transport.obstacle();
            try {
                if (obstacle == null) {
                    return new EventLoops(transport, count);
                }
            } catch (RuntimeException e) {
                obstacle = e;
            }
            while (obstacle.getCause() != null) {
                obstacle = obstacle.getCause();
            }
            reason = "io-transport " + transport.label() + " is not available here: " + obstacle.getMessage();
            log.verbose(reason);
        }
        throw new ConfigException(reason);
    }

    public EventLoop commandLoop() {
        return commandLoop;
    }

    /** Lets the command thread go first when it wakes on a core that it has to share. Returns whether that was set up. */
    public boolean favourCommands() {
        OptionalLong thread = commandThread;
        return Runtime.getRuntime().availableProcessors() <= MAX_SHARED_CORES
                && thread.isPresent()
                && TimeSlice.shorten(thread.getAsLong());
    }

    public void serveSockets() {
        commandLoop.serveSockets();
    }

    public String transportName() {
        return transport.label();
    }

    /** What these threads have ever allocated on the Java heap, or -1 if the JVM does not tell. */
    @SuppressWarnings("deprecation") // The successor of getId is not in Java 17.
    public long heapAllocatedBytes() {
        if (!(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean bean)) {
            return -1;
        }
        long bytes = 0;
        for (Thread thread : threads) {
            bytes += bean.getThreadAllocatedBytes(thread.getId());
        }
        return Math.max(-1, bytes);
    }

    @Override
    public void soon(Runnable task) {
        if (!commandLoop.isShutdown()) {
            commandLoop.executeForEngine(task);
        }
    }

    /** Netty polls the sockets after its tail tasks, and not between ordinary ones. */
    @Override
    public void nextTurn(Runnable task) {
        soon(() -> commandLoop.executeAfterEventLoopIteration(task));
    }

    /** A thread of its own keeps the time: a deadline on the loop would cost a kernel timer for every wait. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The task itself runs on the loop, where Netty logs a failure.
    public void after(long delayNanos, Runnable task) {
        timer.schedule(() -> soon(task), delayNanos, TimeUnit.NANOSECONDS);
    }

    /** Closes every connection, and waits for the threads to end. */
    @Override
    public void close() {
        timer.shutdownNow();
        group.shutdownGracefully(QUIET_MS, STOP_TIMEOUT_MS, TimeUnit.MILLISECONDS)
                .awaitUninterruptibly();
    }

    Transport transport() {
        return transport;
    }

    @Nullable
    DirectSender sender() {
        return sender;
    }

    ByteBufAllocator allocator() {
        return allocator;
    }

    /** Chooses the loop that will serve the channel. */
    EventLoop assign(Channel channel) {
        EventLoop loop =
                loops.size() == 1 ? commandLoop : loops.get(1 + Math.floorMod(lastAssigned++, loops.size() - 1));
        // With io_uring the kernel picks a buffer from the ring.
        if (transport != Transport.IO_URING) {
            channel.config().setRecvByteBufAllocator(readBuffers.computeIfAbsent(loop, unused -> new ReadBuffer()));
        }
        return loop;
    }
}
