package io.russet.server;

import io.russet.protocol.config.ConfigException;
import io.russet.server.client.ClientDescription;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.engine.Engine;
import io.russet.server.engine.Environment;
import io.russet.server.log.Log;
import io.russet.server.log.LogWriter;
import io.russet.server.net.DirectChunks;
import io.russet.server.net.EventLoops;
import io.russet.server.net.Listeners;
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
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;

/** A running data node: an engine, its threads and its sockets. Any thread may call it. */
public final class Node implements AutoCloseable {
    private final LogWriter log;
    private final EventLoops loops;
    private final DirectChunks chunks = new DirectChunks();
    private final Engine engine;
    private final Listeners listeners;
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();

    private Node(Config config, LogWriter log, EventLoops loops) {
        this.log = log;
        this.loops = loops;
        MemoryBudget budget =
                new MemoryBudget(DirectChunks.limitBytes(), Runtime.getRuntime().maxMemory());
        engine = new Engine(
                config,
                new Environment(Clock.system(), loops, new Surroundings(), log, budget, chunks, new SecureRandom()));
        listeners = new Listeners(config, loops, engine, log);
    }

    /**
     * Returns once the node answers.
     *
     * @throws StartupException with one line that says what is in the way
     */
    public static Node start(Config config) {
        LogWriter log = openLog(config);
        EventLoops loops = null;
        Node node = null;
        try {
            loops = EventLoops.open(
                    config.get(NetworkDirectives.IO_TRANSPORT), config.get(NetworkDirectives.IO_THREADS), log);
            node = new Node(config, log, loops);
            loops.commandLoop().submit(node::open).syncUninterruptibly();
        } catch (ConfigException | StorageFullException e) {
            if (loops != null) {
                loops.close();
            }
            if (node != null) {
                node.freeMemory();
            }
            log.close();
            throw new StartupException(
                    e instanceof ConfigException ? String.valueOf(e.getMessage()) : "Too little memory to start", e);
        }
        node.announce(config);
        return node;
    }

    /** The RESP port, or 0 if {@code CONFIG SET} has left none. */
    public int port() {
        List<InetSocketAddress> bound = listeners.addresses();
        return bound.isEmpty() ? 0 : bound.get(0).getPort();
    }

    /** The addresses that are bound. */
    public List<InetAddress> addresses() {
        return listeners.addresses().stream().map(InetSocketAddress::getAddress).toList();
    }

    public Log log() {
        return log;
    }

    /** The figures as of the last tick. Never waits for the command thread. */
    public NodeSnapshot snapshot() {
        return engine.snapshot();
    }

    public boolean isServing() {
        return !stopping.get();
    }

    /** The time since the command thread last finished a tick. */
    public long stalledMs() {
        return engine.stalledMs();
    }

    /** Completes once the node has stopped, by {@link #close} or {@code SHUTDOWN}; exceptionally if its thread dies. */
    public CompletableFuture<Void> stopped() {
        return stopped;
    }

    /** Lets the running command finish, sends what the sockets will take of the replies, closes all connections and frees the data. */
    @Override
    public void close() {
        beginStop();
        stopped.join();
    }

    private static LogWriter openLog(Config config) {
        Path file = config.path(ProcessDirectives.LOGFILE).orElse(null);
        try {
            LogWriter log = LogWriter.open(file);
            config.watch(ProcessDirectives.LOGLEVEL, log::setLevel);
            return log;
        } catch (IOException e) {
            throw new StartupException(
                    "Cannot write the log file " + file + ": " + e.getClass().getSimpleName(), e);
        }
    }

    private void open() {
        listeners.open();
        engine.start();
        loops.commandLoop().terminationFuture().addListener(ended -> {
            if (stopping.compareAndSet(false, true)) {
                log.warning("The command thread has died");
                stopped.completeExceptionally(new IllegalStateException("the command thread has died", ended.cause()));
            }
        });
    }

    private void announce(Config config) {
        log.notice("Russet " + Version.RUSSET + " on Java " + Runtime.version() + ", with " + loops.transportName()
                + " and room for " + (snapshot().memory().capacityBytes() >> 20) + " MB of data");
        config.notices().forEach(log::notice);
        log.warning("Data is kept in memory only: no file is loaded or saved, and it is gone when the node stops");
        log.notice("Ready to accept connections on "
                + listeners.addresses().stream().map(ClientDescription::address).collect(Collectors.joining(" ")));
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
            log.notice("Stopped");
        } finally {
            log.close();
            stopped.complete(null);
        }
    }

    private final class Surroundings implements Host {
        @Override
        public int port() {
            return Node.this.port();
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
        public void shutDown() {
            beginStop();
        }
    }
}
