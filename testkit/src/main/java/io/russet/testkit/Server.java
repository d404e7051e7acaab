package io.russet.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.config.ConfigException;
import io.russet.server.Node;
import io.russet.server.StartupException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files and the lives of one member. */
abstract sealed class Server implements Member permits DataServer, SentinelServer {
    private final Site site;
    private final String name;
    private final Path directory;
    private volatile int port;
    private volatile @Nullable Node node;

    Server(Site site, String name) {
        this.site = site;
        this.name = name;
        directory = site.directory().resolve(name);
        port = site.freePort();
    }

    /** Starts a life, from the configuration file at this path. */
    abstract Node launch(String file, boolean first);

    /** Later lines override earlier ones, and all override the defaults. */
    final void configure(List<String> lines) {
        List<String> all = new ArrayList<>(List.of(
                "bind " + Site.HOST,
                "port " + port,
                "dir " + quoted(directory.toString()),
                "logfile " + quoted(logFile().toString()),
                // Loading a native transport makes Java 24 and later print a warning, unless it is given a flag.
                "io-transport nio"));
        all.addAll(lines);
        try {
            Files.createDirectories(directory);
            Files.write(configFile(), all);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write " + configFile(), e);
        }
    }

    /** Due on a thread of the site's. */
    final synchronized void start() {
        site.requireOpen();
        try {
            Node started = launch(configFile().toString(), node == null);
            node = started;
            port = started.port();
            Waiting.result(this + " to load its data", started.loaded());
        } catch (ConfigException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        } catch (StartupException e) {
            throw new IllegalStateException(name + ": " + e.getMessage(), e);
        }
    }

    final synchronized void stop() {
        Node last = node;
        if (last != null) {
            last.abandon();
        }
    }

    final boolean hasRunId(String runId) {
        Node last = node;
        return last != null && last.runId().equals(runId);
    }

    @Override
    public final String host() {
        return Site.HOST;
    }

    @Override
    public final int port() {
        return port;
    }

    @Override
    public final boolean isRunning() {
        Node last = node;
        return last != null && last.isServing();
    }

    @Override
    public final void kill() {
        stop();
    }

    @Override
    public final void restart() {
        site.run(List.of(this::stopAndStart));
    }

    @Override
    public final String log() {
        try {
            return new String(Files.readAllBytes(logFile()), UTF_8);
        } catch (NoSuchFileException closed) {
            return "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public final String toString() {
        return name + " at " + address();
    }

    /** As one word of a configuration line. */
    static String quoted(String text) {
        return Words.quote(Bytes.utf8(text));
    }

    private synchronized void stopAndStart() {
        stop();
        start();
    }

    private Path configFile() {
        return directory.resolve("russet.conf");
    }

    private Path logFile() {
        return directory.resolve("russet.log");
    }
}
