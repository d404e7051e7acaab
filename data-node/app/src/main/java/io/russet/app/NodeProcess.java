package io.russet.app;

import io.russet.app.http.HttpSockets;
import io.russet.app.http.NodeApplication;
import io.russet.server.Node;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * One run of a node, from its configuration to an exit status. The node starts first, so clients never wait for
 * Spring; nor does a stop, which leaves a Spring context that is still starting to end with the process.
 */
final class NodeProcess {
    private static final String WITHOUT_HTTP = "Running without health probes and metrics; set http-port to have them";

    /** Completes when it is time to stop; exceptionally if that is because of a failure. */
    private final CompletableFuture<@Nullable Void> ending = new CompletableFuture<>();

    private final CompletableFuture<String> signal = new CompletableFuture<>();
    private final CompletableFuture<Runnable> springStop = new CompletableFuture<>();

    /** Asks for a clean stop. Any thread, at any time. */
    void stop(String signalName) {
        signal.complete(signalName);
        ending.complete(null);
    }

    /** Serves until stopped, and returns the exit status. */
    int run(Config config) {
        Node node = Node.start(config);
        LibraryLog.install(node);
        Optional<PidFile> pidFile = config.path(ProcessDirectives.PIDFILE).map(path -> new PidFile(path, node.log()));
        try {
            pidFile.ifPresent(PidFile::write);
            bindHttp(node, config).ifPresent(sockets -> startSpring(node, sockets));
            serveUntilStopped(node);
            return 0;
        } catch (IOException e) {
            return failed(node, config, e.getMessage() + ". Choose another http-port, or 0 for none");
        } catch (CompletionException e) {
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
        starter.setUncaughtExceptionHandler((thread, error) -> ending.completeExceptionally(error));
        starter.start();
    }

    private void serveUntilStopped(Node node) {
        CompletableFuture.anyOf(ending, node.stopped()).join();
        if (signal.isDone()) {
            node.log().warning("Received " + signal.join() + " scheduling shutdown...");
        }
        springStop.getNow(node::close).run();
        node.stopped().join();
    }

    private static int failed(Node node, Config config, String message) {
        node.log().warning(message);
        if (config.path(ProcessDirectives.LOGFILE).isPresent()) {
            System.err.println("russet: " + message);
        }
        return 1;
    }
}
