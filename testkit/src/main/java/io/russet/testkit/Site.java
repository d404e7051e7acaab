package io.russet.testkit;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a deployment takes from the machine: a directory, ports and threads. Closing it ends its servers and gives all back. */
final class Site implements AutoCloseable {
    static final String HOST = "127.0.0.1";
    /** Below the ephemeral range, so that no outgoing connection takes a port while its member is down. */
    private static final int FIRST_PORT = 24_000;

    private static final int LAST_PORT = 32_000;
    private static final int MAX_PORT_TRIES = 200;
    private static final int MAX_STARTS = 5;
    private static final String THREAD_PREFIX = "russet-";

    private final Path directory;
    private final TestClock clock = new TestClock();
    /** Servers are started from threads in this group, so all of their threads are in it too. */
    private final ThreadGroup threads = new ThreadGroup("russet-testkit");

    private final Set<Integer> ports = new HashSet<>();
    private final List<Server> servers = new CopyOnWriteArrayList<>();
    private volatile boolean closed;

    private Site() {
        try {
            directory = Files.createTempDirectory("russet-testkit-");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot create a directory in java.io.tmpdir", e);
        }
    }

    /** Builds on a new site, and again on another if some other program took a port first. A failure leaves nothing. */
    static <T> T build(Function<Site, T> builder) {
        for (int start = 1; ; start++) {
            Site site = new Site();
            try {
                return builder.apply(site);
            } catch (RuntimeException | Error e) {
                site.close();
                if (start == MAX_STARTS || !String.valueOf(e.getMessage()).contains("already in use")) {
                    throw e;
                }
            }
        }
    }

    TestClock clock() {
        return clock;
    }

    Path directory() {
        return directory;
    }

    int freePort() {
        for (int i = 0; i < MAX_PORT_TRIES; i++) {
            int port = ThreadLocalRandom.current().nextInt(FIRST_PORT, LAST_PORT);
            if (ports.add(port) && isFree(port)) {
                return port;
            }
        }
        throw new IllegalStateException("Found no free port between " + FIRST_PORT + " and " + LAST_PORT);
    }

    <S extends Server> S add(S server) {
        servers.add(server);
        return server;
    }

    List<Server> servers() {
        return servers;
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("This Russet deployment has been closed");
        }
    }

    /** Runs the tasks side by side. Waits for all of them, and then throws the first failure. */
    void run(List<Runnable> tasks) {
        List<FutureTask<Boolean>> results =
                tasks.stream().map(task -> new FutureTask<>(task, true)).toList();
        List<Thread> workers = results.stream()
                .map(task -> new Thread(threads, task, THREAD_PREFIX + "testkit"))
                .toList();
        workers.forEach(Thread::start);
        workers.forEach(Waiting::forEnd);
        results.forEach(result -> Waiting.result("a server to start or stop", result));
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            try {
                run(servers.stream().<Runnable>map(server -> server::stop).toList());
                awaitThreads();
            } finally {
                deleteDirectory();
            }
        }
    }

    /** A thread that the whole JVM shares may have been born in the group too, and is not waited for. */
    private void awaitThreads() {
        Thread[] alive = new Thread[threads.activeCount() * 2 + 1];
        for (Thread thread : Arrays.copyOf(alive, threads.enumerate(alive))) {
            if (thread.getName().startsWith(THREAD_PREFIX)) {
                Waiting.forEnd(thread);
            }
        }
    }

    private void deleteDirectory() {
        try (Stream<Path> paths = Files.walk(directory)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot delete " + directory, e);
        }
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, NetUtil.createInetAddressFromIpAddressString(HOST))) {
            return socket.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
