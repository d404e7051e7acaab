package io.russet.systemtests.support;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.ServerCommand;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The only name service of the JVMs that are given it: a hosts file, which they read at every lookup. */
public final class Names implements AutoCloseable {
    private final Path file;
    private final Map<String, String> addresses = new HashMap<>(Map.of("localhost", "127.0.0.1"));
    private RandomAccessFile pipe;

    public Names(Path directory) throws IOException {
        file = directory.resolve("hosts");
        publish();
    }

    public ServerCommand serve(ServerCommand command) {
        return command.withEnvironment(
                "RUSSET_JAVA_OPTS", command.environment().get("RUSSET_JAVA_OPTS") + " -Djdk.net.hosts.file=" + file);
    }

    /** The member's next process listens at this address, which the name now stands for. */
    public void place(GroupMember member, String name, String address) throws IOException {
        member.bindTo(address).announce(name, member.port());
        addresses.put(name, address);
        publish();
    }

    public void remove(String name) throws IOException {
        addresses.remove(name);
        publish();
    }

    /** Until the next change every lookup hangs, as the file is a pipe that nothing is written to. */
    public void hang() throws IOException {
        Path next = file.resolveSibling("pipe");
        ChildProcess.run(List.of("mkfifo", next.toString()), "", Duration.ofSeconds(30));
        pipe = new RandomAccessFile(next.toFile(), "rw");
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Whether that process is held up in a lookup. */
    public boolean isAskedBy(GroupMember member) throws IOException {
        try (Stream<Path> open = Files.list(Path.of("/proc/" + member.handle().pid() + "/fd"))) {
            return open.anyMatch(this::isTheFile);
        }
    }

    @Override
    public void close() throws IOException {
        if (pipe != null) {
            pipe.close();
        }
    }

    private boolean isTheFile(Path descriptor) {
        try {
            return Files.isSameFile(descriptor, file);
        } catch (IOException closed) {
            return false;
        }
    }

    private void publish() throws IOException {
        List<String> lines = new ArrayList<>();
        addresses.forEach((name, address) -> lines.add(address + " " + name));
        Files.move(Files.write(file.resolveSibling("next"), lines), file, StandardCopyOption.ATOMIC_MOVE);
        close();
    }
}
