package io.russet.systemtests.process;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node or a Sentinel that runs from a file in a directory of its own. Both outlast each of its processes. */
public final class GroupMember implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final String name;
    private final ServerCommand command;
    private final Path directory;
    private final int port;
    private final List<String> ownLines = new ArrayList<>();
    private final StringBuilder pastLogs = new StringBuilder();
    private String host = "127.0.0.1";
    private String announcedHost = host;
    private int announcedPort;
    private List<String> signIn = List.of();
    private List<Object> firstCommand = List.of();
    private @Nullable ChildProcess child;
    private boolean cutOff;

    /** Its directory is named after it. */
    public GroupMember(String name, ServerCommand command, Path parent, int port) {
        this.name = name;
        this.command = command;
        this.directory = parent.resolve(name);
        this.port = port;
        announcedPort = port;
    }

    /** Adds lines for the end of its file, before that is written. */
    public GroupMember with(String... lines) {
        ownLines.addAll(List.of(lines));
        return this;
    }

    /** The loopback address that its next process listens on. */
    public GroupMember bindTo(String address) {
        host = address;
        return this;
    }

    /** The address that the others are to know it by, such as a name or a proxy's. */
    public GroupMember announce(String otherHost, int otherPort) {
        announcedHost = otherHost;
        announcedPort = otherPort;
        return this;
    }

    /** The arguments of AUTH for {@link #connect}. */
    public GroupMember signInWith(String... credentials) {
        signIn = List.of(credentials);
        return this;
    }

    /** A command for each of its processes, as soon as that answers. */
    public GroupMember atEachStart(Object... words) {
        firstCommand = List.of(words);
        return this;
    }

    /** Writes its file anew. */
    public GroupMember configure(List<String> lines) {
        List<String> all = new ArrayList<>(List.of("port " + port, "dir \"" + directory + "\""));
        all.addAll(lines);
        all.addAll(ownLines);
        try {
            Files.createDirectories(directory);
            Files.write(file(), all);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port() {
        return port;
    }

    public String announcedHost() {
        return announcedHost;
    }

    public int announcedPort() {
        return announcedPort;
    }

    /** As announced, in the form {@code host:port}. */
    public String address() {
        return announcedHost + ":" + announcedPort;
    }

    public Path directory() {
        return directory;
    }

    public Path file() {
        return directory.resolve("member.conf");
    }

    public ProcessHandle handle() {
        return process().handle();
    }

    /** Whether it runs, and is neither paused nor known to be cut off. */
    public boolean isPresent() {
        return child != null && child.handle().isAlive() && !cutOff;
    }

    /** Notes that the others cannot reach it, or can again. */
    public void setCutOff(boolean value) {
        cutOff = value;
    }

    /** Starts a process, and does not wait. Any earlier one is killed. */
    public GroupMember spawn() {
        kill();
        cutOff = false;
        child = command.withConfigFile(file()).with("bind", host).spawn();
        return this;
    }

    /** Waits until it answers, which may be while it loads. */
    public GroupMember awaitAnswer() {
        ChildProcess process = process();
        Polling.untilClear(this + " to answer", () -> {
            if (!process.handle().isAlive()) {
                throw process.failure("ended before it answered");
            }
            if (info("server").number("process_id") != process.handle().pid()) {
                throw process.failure("is not the process that answers on port " + port);
            }
            return Optional.empty();
        });
        if (!firstCommand.isEmpty() && call(firstCommand.toArray()).isError()) {
            throw process.failure("refused " + firstCommand);
        }
        return this;
    }

    public GroupMember start() {
        return spawn().awaitAnswer();
    }

    /** Sends SIGKILL if it runs, and waits until its port is free. */
    public void kill() {
        ChildProcess process = child;
        if (process != null) {
            process.handle().destroyForcibly();
            process.awaitExit(TIMEOUT);
            pastLogs.append(process.output());
            process.close();
            child = null;
            // The kernel ends a killed process's io_uring, and with it the listener, a little later.
            Polling.untilClear("port " + port + " to close", () -> Polling.unless(!isListening(), "it is open"));
        }
    }

    /** Sends SIGTERM, waits for the end, and returns the exit status. */
    public int terminate() {
        handle().destroy();
        int status = process().exitStatus(TIMEOUT);
        kill();
        return status;
    }

    public void pause() {
        signal("STOP");
        cutOff = true;
    }

    public void resume() {
        signal("CONT");
        cutOff = false;
    }

    /** Straight to its own port, whatever it announces. */
    public RespClient connect() {
        RespClient client = RespClient.connect(new InetSocketAddress(host, port), TIMEOUT);
        try {
            if (!signIn.isEmpty()) {
                client.call(Stream.concat(Stream.of("AUTH"), signIn.stream()).toArray());
            }
            return client;
        } catch (UncheckedIOException e) {
            client.close();
            throw e;
        }
    }

    /** Over a connection of its own, as Sentinels close a node's connections when they change its role. */
    public Resp call(Object... words) {
        try (RespClient client = connect()) {
            return client.call(words);
        }
    }

    public Info info(String section) {
        try (RespClient client = connect()) {
            return Info.read(client, section);
        }
    }

    /** Of all its processes. */
    public String log() {
        return pastLogs + (child == null ? "" : child.output());
    }

    @Override
    public void close() {
        kill();
    }

    @Override
    public String toString() {
        return name + " at " + address();
    }

    private ChildProcess process() {
        if (child == null) {
            throw new IllegalStateException(this + " is not running");
        }
        return child;
    }

    private void signal(String signal) {
        ChildProcess.run(List.of("sh", "-c", "kill -" + signal + " " + handle().pid()), "", TIMEOUT);
    }

    private boolean isListening() {
        try (Socket socket = new Socket(host, port)) {
            return socket.isConnected();
        } catch (IOException refused) {
            return false;
        }
    }
}
