package io.russet.systemtests.process;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A coordinator's process. Its directory outlasts each process, until it is closed. */
public final class CoordinatorProcess extends CoordinatorApi implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final ServerCommand command;
    private final Path directory;
    private final List<String> arguments = new ArrayList<>();
    private final StringBuilder pastLogs = new StringBuilder();
    private @Nullable ChildProcess child;

    public CoordinatorProcess(ServerCommand command, List<GroupMember> nodes) {
        super(FreePorts.next());
        this.command = command;
        try {
            directory = Files.createTempDirectory("russet-coordinator-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        arguments.add("--server.port=" + port());
        with("data-dir", directory);
        with("raft.port", raftPort());
        with("nodes", nodes.stream().map(GroupMember::address).collect(Collectors.joining(",")));
    }

    /** Sets a property under {@code russet}. */
    public CoordinatorProcess with(String name, Object value) {
        arguments.add("--russet." + name + "=" + value);
        return this;
    }

    public int raftPort() {
        return port() + FreePorts.HTTP_OFFSET;
    }

    /** Does not wait. */
    public CoordinatorProcess spawn() {
        kill();
        ServerCommand signedIn = command.withEnvironment("RUSSET_ADMIN_PASSWORD", PASSWORD);
        child = new ServerCommand(signedIn.program(), arguments, signedIn.environment()).spawn();
        return this;
    }

    public CoordinatorProcess awaitReady() {
        Polling.until("the coordinator to be ready", () -> {
            if (!handle().isAlive()) {
                throw requireNonNull(child).failure("has ended");
            }
            return call("GET", "/actuator/health/readiness", "").status() == 200;
        });
        return this;
    }

    public ProcessHandle handle() {
        return requireNonNull(child).handle();
    }

    public void signal(String name) {
        ChildProcess.run(List.of("sh", "-c", "kill -" + name + " " + handle().pid()), "", TIMEOUT);
    }

    public void kill() {
        if (child != null) {
            child.handle().destroyForcibly();
            child.awaitExit(TIMEOUT);
            pastLogs.append(child.output());
            child.close();
            child = null;
        }
    }

    /** Of all its processes. */
    public String log() {
        return pastLogs + (child == null ? "" : child.output());
    }

    @Override
    public void close() {
        kill();
        ChildProcess.deleteTree(directory);
    }
}
