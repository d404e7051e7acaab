package io.russet.systemtests.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program in a temporary directory of its own. Both go when this is closed or the JVM ends, by a signal too. */
public final class ChildProcess implements AutoCloseable {
    private static final String OUTPUT_FILE = "output.log";

    private final List<String> command;
    private final Path directory;
    private final Process process;
    private final Thread cleanUpAtExit = new Thread(this::cleanUp);

    private ChildProcess(List<String> command, Map<String, String> environment, String input) throws IOException {
        this.command = List.copyOf(command);
        this.directory = Files.createTempDirectory("russet-");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectInput(
                        Files.writeString(directory.resolve("input"), input).toFile())
                .redirectOutput(directory.resolve(OUTPUT_FILE).toFile())
                .redirectErrorStream(true);
        builder.environment().putAll(environment);
        try {
            this.process = builder.start();
        } catch (IOException e) {
            deleteTree(directory);
            throw e;
        }
    }

    public static ChildProcess start(List<String> command, Map<String, String> environment, String input) {
        try {
            ChildProcess child = new ChildProcess(command, environment, input);
            child.registerCleanUp();
            return child;
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    /** Runs a program that must succeed in time, and returns what it printed. */
    public static String run(List<String> command, String input, Duration timeout) {
        try (ChildProcess child = start(command, Map.of(), input)) {
            child.awaitSuccess(timeout);
            return child.output();
        }
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** Standard output and error so far. */
    public String output() {
        try {
            return new String(Files.readAllBytes(directory.resolve(OUTPUT_FILE)), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the program has ended, after waiting this long at most. */
    public boolean awaitExit(Duration timeout) {
        try {
            return process.waitFor(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while waiting for " + this, e);
        }
    }

    /** Waits for the program to end, which it must do in time. */
    public int exitStatus(Duration timeout) {
        if (!awaitExit(timeout)) {
            throw failure("did not end within " + timeout.toSeconds() + " s");
        }
        return process.exitValue();
    }

    public void awaitSuccess(Duration timeout) {
        if (exitStatus(timeout) != 0) {
            throw failure("exited with status " + process.exitValue());
        }
    }

    /** An exception that names the command and quotes its output. */
    public IllegalStateException failure(String what) {
        return new IllegalStateException("'" + this + "' " + what + ":\n" + output());
    }

    @Override
    public void close() {
        cleanUp();
        try {
            Runtime.getRuntime().removeShutdownHook(cleanUpAtExit);
        } catch (IllegalStateException alreadyExiting) {
            // The hook finds nothing left to do.
        }
    }

    @Override
    public String toString() {
        return String.join(" ", command);
    }

    private void registerCleanUp() {
        try {
            Runtime.getRuntime().addShutdownHook(cleanUpAtExit);
        } catch (IllegalStateException alreadyExiting) {
            cleanUp();
            throw alreadyExiting;
        }
    }

    private synchronized void cleanUp() {
        if (process.isAlive()) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
        }
        if (Files.exists(directory)) {
            deleteTree(directory);
        }
    }

    static void deleteTree(Path directory) {
        try (Stream<Path> paths = Files.walk(directory)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
