package io.russet.app;

import io.russet.app.http.HttpSockets;
import io.russet.app.http.NodeApplication;
import io.russet.server.Node;
import io.russet.server.StartupException;
import io.russet.server.config.Config;
import io.russet.server.config.Directive;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One run of a node, from its configuration to an exit status. The node starts first, so clients never wait for
 * Spring; nor does a stop, which leaves a Spring context that is still starting to end with the process.
 */
final class NodeProcess {
    private static final String WITHOUT_HTTP = "Running without health probes and metrics; set http-port to have them";

    private static final long WARM_UP_DELAY_NANOS = 2_000_000_000;

    /** Completes exceptionally if the HTTP side fails. */
    private final CompletableFuture<@Nullable Void> httpFailure = new CompletableFuture<>();

    private final CompletableFuture<Node> started = new CompletableFuture<>();
    private final CompletableFuture<Runnable> springStop = new CompletableFuture<>();

    /** Asks for a clean stop, which fails if the data cannot be saved. Any thread, at any time. */
    void stop(String signalName, Directive<List<String>> options) {
        Node node = started.join();
        node.log().warning("Received " + signalName + " scheduling shutdown...");
        node.shutDown(options);
    }

    /** Serves until stopped, and returns the exit status. */
    int run(Config config) {
        Node node = Node.start(config);
        started.complete(node);
        LibraryLog.install(node);
        Optional<PidFile> pidFile = config.path(ProcessDirectives.PIDFILE).map(path -> new PidFile(path, node.log()));
        try {
            pidFile.ifPresent(PidFile::write);
            bindHttp(node, config).ifPresent(sockets -> startSpring(node, sockets));
            warmUpSoon(node);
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
            node.close();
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

    private void startSpring(Node node, HttpSockets sockets) {
        Thread starter = new Thread(
                () -> {
                    springStop.complete(NodeApplication.start(node, sockets));
                    if (node.isServing()) {
                        node.log().notice("Health probes and metrics are on HTTP port " + sockets.port());
                    }
                },
                "russet-http-start");
        starter.setDaemon(true);
        starter.setUncaughtExceptionHandler((thread, error) -> httpFailure.completeExceptionally(error));
        starter.start();
    }

    /** After a moment, so that it slows neither the load nor the first requests. */
    @SuppressWarnings("ThreadPriorityCheck") // Only a hint: nothing depends on it.
    private static void warmUpSoon(Node node) {
        Thread thread = new Thread(
                () -> {
                    node.loaded().exceptionally(failed -> null).join();
                    LockSupport.parkNanos(WARM_UP_DELAY_NANOS);
                    node.warmUp();
                },
                "russet-warm-up");
        thread.setDaemon(true);
        thread.setPriority(Thread.MIN_PRIORITY);
        thread.start();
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
