package io.russet.app;

import io.russet.protocol.config.ConfigException;
import io.russet.server.Node;
import io.russet.server.StartupException;
import io.russet.server.config.Config;
import io.russet.server.config.Directive;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.system.Version;
import io.russet.service.http.HttpSockets;
import io.russet.service.process.LibraryLog;
import io.russet.service.process.PidFile;
import io.russet.service.process.Signals;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of a node, from its command line to an exit status. The node starts first, so clients never wait for
 * Spring; nor does a stop, which leaves a Spring context that is still starting to end with the process.
 */
public final class NodeProcess {
    private static final String WITHOUT_HTTP = "Running without health probes and metrics; set http-port to have them";

    /** Completes exceptionally if the HTTP side fails. */
    private final CompletableFuture<@Nullable Void> httpFailure = new CompletableFuture<>();

    private final CompletableFuture<Node> started = new CompletableFuture<>();
    private final CompletableFuture<Runnable> springStop = new CompletableFuture<>();

    private NodeProcess() {}

    /**
     * Does all that a {@code main} method has to, and ends the process.
     *
     * @param starter takes the arguments, and refuses with a {@link ConfigException} or {@link StartupException}
     */
    public static void runAndExit(List<String> args, String usage, Function<List<String>, NodeService> starter) {
        // Whatever escapes must end the process, not leave it half alive on its other threads.
        Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> {
            thread.getThreadGroup().uncaughtException(thread, error);
            System.exit(1);
        });
        switch (args.isEmpty() ? "" : args.get(0)) {
            case "-v", "--version" -> System.out.println("Russet " + Version.RUSSET + " on Java " + Runtime.version());
            case "-h", "--help" -> System.out.print(usage);
            default -> System.exit(new NodeProcess().serve(args, starter));
        }
        System.exit(0);
    }

    private int serve(List<String> args, Function<List<String>, NodeService> starter) {
        Signals.handle("TERM", () -> stop("SIGTERM", PersistenceDirectives.SHUTDOWN_ON_SIGTERM));
        Signals.handle("INT", () -> stop("SIGINT", PersistenceDirectives.SHUTDOWN_ON_SIGINT));
        // Redis outlives its terminal, and log rotation scripts count on that.
        Signals.handle("HUP", () -> {});
        try {
            return run(starter.apply(args));
        } catch (ConfigException | StartupException e) {
            System.err.println("russet: " + e.getMessage());
            return 1;
        }
    }

    /** Sends the libraries' warnings to the node's log. */
    static void adoptLibraryLog(Node node) {
        LibraryLog.install(node.log()::warning, node.log()::verbose, node::isServing);
    }

    /** Asks for a clean stop, which fails if the data cannot be saved. Any thread, at any time. */
    private void stop(String signalName, Directive<List<String>> options) {
        Node node = started.join();
        node.log().warning("Received " + signalName + " scheduling shutdown...");
        node.shutDown(options);
    }

    /** Serves until stopped, and returns the exit status. */
    private int run(NodeService service) {
        Node node = service.node();
        Config config = service.config();
        started.complete(node);
        adoptLibraryLog(node);
        Optional<PidFile> pidFile =
                config.path(ProcessDirectives.PIDFILE).map(path -> new PidFile(path, node.log()::warning));
        try {
            pidFile.ifPresent(PidFile::write);
            bindHttp(node, config).ifPresent(sockets -> startSpring(service, sockets));
            service.warmUpSoon();
            serveUntilStopped(node);
            return 0;
        } catch (IOException e) {
            return failed(node, config, e.getMessage() + ". Choose another http-port, or 0 for none");
        } catch (CompletionException e) {
            if (e.getCause() instanceof StartupException refusal) {
                System.err.println("russet: " + refusal.getMessage());
                return 1;
            }
            return failed(node, config, "Stopping after a fatal error: " + e.getCause());
        } finally {
            service.close();
            pidFile.ifPresent(PidFile::remove);
        }
    }

    private static Optional<HttpSockets> bindHttp(Node node, Config config) throws IOException {
        int port = config.get(NetworkDirectives.HTTP_PORT);
        if (port == 0) {
            if (!config.isGiven(NetworkDirectives.HTTP_PORT)) {
                node.log().warning("Port " + node.port() + " leaves no default HTTP port. " + WITHOUT_HTTP);
            }
            return Optional.empty();
        }
        try {
            return Optional.of(HttpSockets.bind(node.addresses(), port));
        } catch (IOException e) {
            if (config.isGiven(NetworkDirectives.HTTP_PORT)) {
                throw e;
            }
            node.log().warning(e.getMessage() + ". " + WITHOUT_HTTP);
            return Optional.empty();
        }
    }

    private void startSpring(NodeService service, HttpSockets sockets) {
        Node node = service.node();
        Thread starter = new Thread(
                () -> {
                    springStop.complete(service.serveHttp(sockets));
                    if (node.isServing()) {
                        node.log().notice("Health probes and metrics are on HTTP port " + sockets.port());
                    }
                },
                "russet-http-start");
        starter.setDaemon(true);
        starter.setUncaughtExceptionHandler((thread, error) -> httpFailure.completeExceptionally(error));
        starter.start();
    }

    private void serveUntilStopped(Node node) {
        CompletableFuture.anyOf(httpFailure, node.stopped()).join();
        springStop.getNow(() -> {}).run();
    }

    private static int failed(Node node, Config config, String message) {
        node.log().warning(message);
        if (config.path(ProcessDirectives.LOGFILE).isPresent()) {
            System.err.println("russet: " + message);
        }
        return 1;
    }
}
