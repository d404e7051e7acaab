package io.russet.systemtests.process;

import io.russet.protocol.client.RespClient;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** A running node or Redis server. Closing it kills it. */
public final class ServerProcess implements AutoCloseable {
    private static final Duration START_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(5);

    private final ServerCommand command;
    private final ChildProcess child;
    private final int port;
    private final Duration timeToFirstPing;

    private ServerProcess(ServerCommand command, ChildProcess child, int port, Duration timeToFirstPing) {
        this.command = command;
        this.child = child;
        this.port = port;
        this.timeToFirstPing = timeToFirstPing;
    }

    static ServerProcess start(ServerCommand command, int port) {
        long launchedNanos = System.nanoTime();
        ChildProcess child = command.spawnOn(port);
        try (RespClient client = connectOnceListening(child, port)) {
            client.call("PING");
            Duration timeToFirstPing = Duration.ofNanos(System.nanoTime() - launchedNanos);
            // Callers flush and reconfigure the server, so it must not be a stranger that won the port.
            if (Info.read(client, "server").number("process_id")
                    != child.handle().pid()) {
                throw child.failure("is not the process that answers on port " + port);
            }
            return new ServerProcess(command, child, port, timeToFirstPing);
        } catch (RuntimeException e) {
            child.close();
            throw e;
        }
    }

    public int port() {
        return port;
    }

    public ProcessHandle handle() {
        return child.handle();
    }

    public Duration timeToFirstPing() {
        return timeToFirstPing;
    }

    public RespClient connect() {
        return RespClient.connect(port);
    }

    /** Reads one section over a connection of its own. */
    public Info info(String section) {
        try (RespClient client = connect()) {
            return Info.read(client, section);
        }
    }

    public String log() {
        return child.output();
    }

    /** Closes the server if it does not get that far. */
    public ServerProcess awaitLoaded() {
        long startNanos = System.nanoTime();
        try (RespClient client = connect()) {
            while (Info.read(client, "persistence").number("loading") != 0) {
                if (child.awaitExit(POLL_INTERVAL) || System.nanoTime() - startNanos > START_TIMEOUT.toNanos()) {
                    throw child.failure("did not load its data");
                }
            }
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Sends SIGKILL, and waits for the end. The log can still be read. */
    public void kill() {
        handle().destroyForcibly();
        awaitExit();
    }

    /** Sends SIGTERM, waits for the end, and returns the exit status. */
    public int terminate() {
        handle().destroy();
        return awaitExit();
    }

    /** Returns the exit status. */
    public int awaitExit() {
        return child.exitStatus(STOP_TIMEOUT);
    }

    /** Closes this, and starts the same command on the same port. Only data {@link ServerCommand#in} a directory stays. */
    public ServerProcess restart() {
        close();
        awaitPortClosed();
        return command.startOn(port);
    }

    @Override
    public void close() {
        child.close();
    }

    /** The kernel ends a killed process's io_uring, and with it the listener, a little later. */
    private void awaitPortClosed() {
        long startNanos = System.nanoTime();
        try {
            while (System.nanoTime() - startNanos < START_TIMEOUT.toNanos()) {
                connect().close();
                LockSupport.parkNanos(POLL_INTERVAL.toNanos());
            }
        } catch (UncheckedIOException refused) {
            return;
        }
        throw new IllegalStateException("port " + port + " is still open");
    }

    private static RespClient connectOnceListening(ChildProcess child, int port) {
        long startNanos = System.nanoTime();
        while (System.nanoTime() - startNanos < START_TIMEOUT.toNanos()) {
            if (child.awaitExit(POLL_INTERVAL)) {
                throw child.failure("ended before it listened");
            }
            try {
                return RespClient.connect(port);
            } catch (UncheckedIOException notYet) {
                // Try again.
            }
        }
        throw child.failure("did not listen within " + START_TIMEOUT.toSeconds() + " s");
    }
}
