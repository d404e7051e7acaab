package io.russet.systemtests.replication;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** A loopback link from replicas to a primary that can be cut, stalled and slowed. */
public final class Proxy implements AutoCloseable {
    private static final int BUFFER_BYTES = 64 * 1024;
    private static final long NO_LIMIT = Long.MAX_VALUE / 2;

    private final ServerSocket listener;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicLong untilCut = new AtomicLong(NO_LIMIT);
    private final AtomicLong untilStall = new AtomicLong(NO_LIMIT);
    private final AtomicInteger cuts = new AtomicInteger();
    private volatile int target;
    private volatile boolean refusing;
    private volatile boolean upstreamStalled;
    private volatile boolean stalling;
    private volatile long pauseNanos;

    public Proxy(int target) {
        this.target = target;
        try {
            listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        background(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** How often a limit of {@link #cutAfter} has been reached. */
    int cuts() {
        return cuts.get();
    }

    void redirect(int port) {
        target = port;
        cut();
    }

    /** Cuts the link once, when exactly so many more bytes have gone to the replica. */
    void cutAfter(long bytes) {
        untilCut.set(bytes);
    }

    /** Keeps connections open, but passes only so many more bytes to the replica. */
    void stallAfter(long bytes) {
        untilStall.set(bytes);
    }

    /** Whether bytes have had to wait since it was last healed. */
    boolean isStalling() {
        return stalling;
    }

    public void stallBothWays() {
        stallAfter(0);
        upstreamStalled = true;
    }

    void slowTo(long bytesPerSecond) {
        pauseNanos = BUFFER_BYTES * 1_000_000_000L / bytesPerSecond;
    }

    /** Cuts the link, and lets no new one be made. */
    void refuse() {
        refusing = true;
        cut();
    }

    void admit() {
        refusing = false;
    }

    public void heal() {
        untilCut.set(NO_LIMIT);
        untilStall.set(NO_LIMIT);
        upstreamStalled = false;
        stalling = false;
        pauseNanos = 0;
        admit();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        refuse();
    }

    private void cut() {
        sockets.forEach(this::drop);
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                join(listener.accept());
            } catch (IOException closed) {
                return;
            }
        }
    }

    private void join(Socket replica) {
        Socket primary = new Socket();
        sockets.addAll(List.of(replica, primary));
        try {
            if (refusing) {
                throw new IOException("refusing");
            }
            primary.setReceiveBufferSize(BUFFER_BYTES);
            primary.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), target));
            primary.setTcpNoDelay(true);
            replica.setTcpNoDelay(true);
            background(() -> pump(primary, replica, true));
            background(() -> pump(replica, primary, false));
        } catch (IOException e) {
            drop(replica);
            drop(primary);
        }
    }

    private void pump(Socket from, Socket to, boolean downstream) {
        byte[] buffer = new byte[BUFFER_BYTES];
        try {
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                while ((downstream ? untilStall.get() < count : upstreamStalled) && !to.isClosed()) {
                    stalling = true;
                    LockSupport.parkNanos(1_000_000);
                }
                long left = downstream ? untilCut.getAndAdd(-count) : NO_LIMIT;
                to.getOutputStream().write(buffer, 0, (int) Math.max(0, Math.min(count, left)));
                if (left <= count) {
                    untilCut.set(NO_LIMIT);
                    cuts.incrementAndGet();
                    return;
                } else if (downstream) {
                    untilStall.addAndGet(-count);
                    LockSupport.parkNanos(pauseNanos * count / BUFFER_BYTES);
                }
            }
        } catch (IOException e) {
            // One end has gone, and the other follows.
        } finally {
            drop(from);
            drop(to);
        }
    }

    private void drop(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException e) {
            // It is closed all the same.
        }
    }

    private static void background(Runnable task) {
        Thread thread = new Thread(task, "proxy");
        thread.setDaemon(true);
        thread.start();
    }
}
