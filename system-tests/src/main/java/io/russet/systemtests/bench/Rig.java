package io.russet.systemtests.bench;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.Programs;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** What every section measures with: servers on one core, and this process with its load on another. */
final class Rig {
    private static final Duration SETTLE_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration SETTLE_INTERVAL = Duration.ofMillis(500);
    private static final Duration AWAIT_TIMEOUT = Duration.ofMinutes(10);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(20);
    private static final double IDLE_CPU_SHARE = 0.05;

    private final Options options;
    private final PrintStream progress;
    private final String taskset;
    private final Path redisServer;
    private final LoadGenerator load;
    private final Cores cores;

    Rig(Options options, PrintStream progress) {
        this.options = options;
        this.progress = progress;
        this.taskset = require("taskset", "util-linux").toString();
        this.redisServer = require(options.redisServer, "redis-server");
        this.load = new LoadGenerator(require("redis-benchmark", "redis-tools"), require("chrt", "util-linux"));
        ProcessHandle self = ProcessHandle.current();
        this.cores = Cores.parse(
                Proc.field(Proc.of(self).resolve("status"), "Cpus_allowed_list").orElseThrow());
        // Children inherit this, so redis-benchmark needs no pinning of its own.
        ChildProcess.run(
                List.of(taskset, "-a", "-p", "-c", "" + cores.client(), "" + self.pid()), "", Duration.ofSeconds(10));
    }

    Options options() {
        return options;
    }

    LoadGenerator load() {
        return load;
    }

    void report(String step) {
        progress.println("... " + step);
    }

    ServerProcess startRedis() {
        return pinnedRedis().start();
    }

    ServerCommand pinnedRedis() {
        return ServerCommand.redis(redisServer).under(pin("" + cores.server()));
    }

    ServerCommand unpinnedRedis() {
        return ServerCommand.redis(redisServer).under(pin(cores.all()));
    }

    /** A node or a Redis on this process's own core. */
    ServerProcess startBesideClient(boolean isNode) {
        return isNode
                ? startNode(ServerCommand.node())
                : ServerCommand.redis(redisServer).start();
    }

    /** A node with the launcher's defaults, once it has started HTTP too and gone quiet. */
    ServerProcess startNode() {
        return startNode(pinnedNode());
    }

    ServerProcess startNode(ServerCommand command) {
        ServerProcess node = command.start();
        try {
            awaitHttp(node.port(), node::log);
            awaitIdle(node);
            return node;
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
    }

    ServerCommand pinnedNode() {
        return ServerCommand.node().under(pin("" + cores.server()));
    }

    ServerCommand unpinnedNode() {
        return ServerCommand.node().under(pin(cores.all()));
    }

    ServerCommand unpinnedCoordinator() {
        return ServerCommand.coordinator().under(pin(cores.all()));
    }

    /** Runs {@code redis-cli} on all cores, to its end. */
    void redisCli(List<String> arguments) {
        List<String> command = new ArrayList<>(pin(cores.all()));
        command.add(require("redis-cli", "redis-tools").toString());
        command.addAll(arguments);
        ChildProcess.run(command, "", AWAIT_TIMEOUT);
    }

    ServerCommand unpinnedSentinel() {
        return ServerCommand.sentinel().under(pin(cores.all()));
    }

    /** Waits until background work such as compiling, rehashing or freeing is over. */
    void awaitIdle(ServerProcess server) {
        awaitIdle(server.handle());
    }

    void awaitIdle(ProcessHandle server) {
        for (long i = SETTLE_TIMEOUT.dividedBy(SETTLE_INTERVAL); i > 0; i--) {
            CpuTime before = CpuTime.of(server);
            sleep(SETTLE_INTERVAL);
            if (CpuTime.of(server).secondsSince(before) * 1000 < IDLE_CPU_SHARE * SETTLE_INTERVAL.toMillis()) {
                return;
            }
        }
        report("the server was still busy after " + SETTLE_TIMEOUT.toSeconds() + " s without load");
    }

    void awaitHttp(int respPort, Supplier<String> log) {
        for (long i = SETTLE_TIMEOUT.dividedBy(SETTLE_INTERVAL); i > 0; i--) {
            try {
                new Socket(InetAddress.getLoopbackAddress(), respPort + FreePorts.HTTP_OFFSET).close();
                return;
            } catch (IOException notYet) {
                sleep(SETTLE_INTERVAL);
            }
        }
        throw new IllegalStateException("the server did not open its HTTP port:\n" + log.get());
    }

    private List<String> pin(String coreList) {
        return List.of(taskset, "-c", coreList);
    }

    private static Path require(String program, String debianPackage) {
        return Programs.find(program)
                .orElseThrow(() -> new IllegalStateException(
                        program + " was not found: install it with 'apt-get install " + debianPackage + "'"));
    }

    static void await(String what, BooleanSupplier condition) {
        long startNanos = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - startNanos > AWAIT_TIMEOUT.toNanos()) {
                throw new IllegalStateException("gave up waiting for " + what);
            }
            sleep(POLL_INTERVAL);
        }
    }

    static void sleep(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }
}
