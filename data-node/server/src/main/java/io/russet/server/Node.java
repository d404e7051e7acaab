package io.russet.server;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.ConfigException;
import io.russet.server.access.Verdict;
import io.russet.server.access.Visitor;
import io.russet.server.config.Config;
import io.russet.server.config.Directive;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.disk.Disk;
import io.russet.server.engine.Engine;
import io.russet.server.engine.Environment;
import io.russet.server.guest.Guest;
import io.russet.server.log.Log;
import io.russet.server.log.LogWriter;
import io.russet.server.net.DirectChunks;
import io.russet.server.net.Endpoints;
import io.russet.server.net.EventLoops;
import io.russet.server.persistence.Drill;
import io.russet.server.shutdown.Shutdown;
import io.russet.server.stats.NodeSnapshot;
import io.russet.server.system.Clock;
import io.russet.server.system.Host;
import io.russet.server.system.MemoryBudget;
import io.russet.server.system.Version;
import io.russet.storage.memory.StorageFullException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A running data node: an engine, its threads and its sockets. Any thread may call it. */
public final class Node implements AutoCloseable {
    private final Config config;
    private final LogWriter log;
    private final EventLoops loops;
    private final DirectChunks chunks = new DirectChunks();
    private final Engine engine;
    private final @Nullable Guest guest;
    private final Endpoints listeners;
    private volatile @Nullable String failure;
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final CompletableFuture<Void> loaded = new CompletableFuture<>();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();

    private Node(Config config, Clock clock, @Nullable Guest guest, LogWriter log, EventLoops loops) {
        this.guest = guest;
        this.config = config;
        this.log = log;
        this.loops = loops;
        MemoryBudget budget =
                new MemoryBudget(DirectChunks.limitBytes(), Runtime.getRuntime().maxMemory());
        engine = new Engine(
                config,
                new Environment(
                        clock, loops, new Surroundings(), log, budget, chunks, Disk.system(), new SecureRandom()),
                guest);
        listeners = new Endpoints(config, loops, engine, log);
    }

    /**
     * Returns once the node listens. Its data may still be loading: see {@link #loaded}.
     *
     * @throws StartupException with one line that says what is in the way
     */
    public static Node start(Config config) {
        return start(config, Clock.system(), null);
    }

    /** Like {@link #start(Config)}. With a guest, the node serves that and no data. */
    public static Node start(Config config, Clock clock, @Nullable Guest guest) {
        LogWriter log = openLog(config, guest == null ? 'M' : 'X');
        EventLoops loops = null;
        Node node = null;
        try {
            loops = EventLoops.open(
                    config.get(NetworkDirectives.IO_TRANSPORT), config.get(NetworkDirectives.IO_THREADS), log);
            node = new Node(config, clock, guest, log, loops);
            loops.commandLoop().submit(node::open).syncUninterruptibly();
        } catch (RuntimeException | Error e) {
            if (loops != null) {
                loops.close();
            }
            if (node != null) {
                node.freeMemory();
            }
            log.close();
            if (e instanceof ConfigException) {
                throw new StartupException(String.valueOf(e.getMessage()), e);
            }
            if (e instanceof StorageFullException) {
                throw new StartupException("Too little memory to start", e);
            }
            throw e;
        }
        return node;
    }

    /** The RESP port; without one the TLS port; or 0. */
    public int port() {
        List<InetSocketAddress> bound = listeners.addresses();
        return bound.isEmpty() ? 0 : bound.get(0).getPort();
    }

    /** The addresses that are bound. */
    public List<InetAddress> addresses() {
        return listeners.addresses().stream()
                .map(InetSocketAddress::getAddress)
                .distinct()
                .toList();
    }

    /** As in {@code INFO server}. */
    public Config config() {
        return config;
    }

    public String runId() {
        return engine.runId();
    }

    public Log log() {
        return log;
    }

    /** Does what lowers latency later but would slow the start, on the caller's thread. See {@link Drill}. */
    public void warmUp() {
        if (loops.favourCommands()) {
            log.verbose("Asked the kernel for short time slices for the command thread");
        }
        try (DirectChunks own = new DirectChunks()) {
            Drill.run(config, own);
        }
    }

    /** The figures as of the last tick. Never waits for the command thread. */
    public NodeSnapshot snapshot() {
        return engine.snapshot();
    }

    /** Completes once the data is loaded; exceptionally, with a {@link StartupException}, if it cannot be. */
    public CompletableFuture<Void> loaded() {
        return loaded;
    }

    public boolean isServing() {
        return !stopping.get();
    }

    /** The time since the command thread last finished a tick. */
    public long stalledMs() {
        return engine.stalledMs();
    }

    /** Completes once the node has stopped, by {@link #close} or {@code SHUTDOWN}; exceptionally if it had to. */
    public CompletableFuture<Void> stopped() {
        return stopped;
    }

    /**
     * Begins to stop as on that signal: it waits for replicas, and saves what it is configured to. If that fails, it says so
     * in its log and keeps running.
     */
    public void shutDown(Directive<List<String>> signalOptions) {
        requestShutdown(Shutdown.Option.among(config.get(signalOptions)));
    }

    /** Stops as {@code SHUTDOWN FORCE} does, closes all connections and frees the data. */
    @Override
    public void close() {
        requestShutdown(Set.of(Shutdown.Option.FORCE));
        stopped.exceptionally(failed -> null).join();
    }

    /** Stops at once, as near to a crash as can be in a process that goes on: nothing is saved, handed over or waited for. */
    public void abandon() {
        requestShutdown(Set.of(Shutdown.Option.NOSAVE, Shutdown.Option.NOW, Shutdown.Option.FORCE));
        stopped.exceptionally(failed -> null).join();
    }

    /** Whether the node's users and protected mode let the visitor do what this command does. It waits for the command thread. */
    public CompletableFuture<Verdict> judge(Visitor visitor, String... command) {
        List<Bytes> request = Arrays.stream(command).map(Bytes::utf8).toList();
        return CompletableFuture.supplyAsync(() -> engine.judge(visitor, request), loops::soon);
    }

    private void requestShutdown(Set<Shutdown.Option> options) {
        if (!stopping.get()) {
            engine.expectShutdown();
            loops.soon(() -> engine.shutDown(options, reason -> {}));
        }
    }

    private static LogWriter openLog(Config config, char role) {
        Path file = config.path(ProcessDirectives.LOGFILE).orElse(null);
        try {
            LogWriter log = LogWriter.open(file, role);
            config.watch(ProcessDirectives.LOGLEVEL, log::setLevel);
            return log;
        } catch (IOException e) {
            throw new StartupException(
                    "Cannot write the log file " + file + ": " + e.getClass().getSimpleName(), e);
        }
    }

    private void open() {
        listeners.open();
        announce();
        engine.start(() -> {
            log.notice("Ready to accept connections on " + listeners.describe());
            loaded.complete(null);
        });
        loops.commandLoop().terminationFuture().addListener(ended -> {
            if (stopping.compareAndSet(false, true)) {
                log.warning("The command thread has died");
                stopped.completeExceptionally(new IllegalStateException("the command thread has died", ended.cause()));
            }
        });
    }

    private void announce() {
        log.notice("Russet " + Version.RUSSET + " on Java " + Runtime.version() + ", with " + loops.transportName()
                + (guest != null
                        ? ", as a " + guest.mode()
                        : " and room for " + (snapshot().memory().capacityBytes() >> 20) + " MB of data"));
        config.notices().forEach(log::notice);
    }

    /** Stopping waits for the command thread, which may be the caller, so it has a thread of its own. */
    private void beginStop() {
        if (stopping.compareAndSet(false, true)) {
            loops.soon(() -> {
                listeners.close();
                engine.dismissClients();
                new Thread(this::finishStop, "russet-stop").start();
            });
        }
    }

    private void freeMemory() {
        engine.close();
        chunks.close();
    }

    private void finishStop() {
        try {
            loops.close();
            freeMemory();
            if (failure == null) {
                log.notice("Stopped");
            } else {
                log.warning(failure);
            }
        } finally {
            log.close();
            if (failure == null) {
                stopped.complete(null);
            } else {
                stopped.completeExceptionally(new StartupException(failure));
            }
            loaded.completeExceptionally(new StartupException(failure == null ? "The node has been stopped" : failure));
        }
    }

    private final class Surroundings implements Host {
        @Override
        public int port() {
            return Node.this.port();
        }

        @Override
        public List<InetAddress> addresses() {
            return Node.this.addresses();
        }

        @Override
        public String transport() {
            return loops.transportName();
        }

        @Override
        public long heapAllocatedBytes() {
            return loops.heapAllocatedBytes();
        }

        @Override
        public void serveSockets() {
            loops.serveSockets();
        }

        @Override
        public void shutDown() {
            beginStop();
        }

        @Override
        public void fail(String reason) {
            if (!stopping.get()) {
                failure = reason;
                beginStop();
            }
        }
    }
}
