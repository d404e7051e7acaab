package io.russet.app;

import io.russet.protocol.config.ConfigException;
import io.russet.server.StartupException;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.system.Version;
import java.util.List;

/** The entry point of {@code russet server}. */
public final class Main {
    private static final String USAGE = """
            Usage: russet server [redis.conf] [--name value ...]
                   russet server --version | --help

            Options are Redis directives, and override the file's. For example:
                   russet server --port 7777 --maxmemory 2gb
                   russet server /etc/redis/redis.conf --loglevel verbose
                   russet server --http-port 0     (no health probes or metrics)
            """;

    private Main() {}

    public static void main(String[] args) {
        // Whatever escapes must end the process, not leave it half alive on its other threads.
        Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> {
            thread.getThreadGroup().uncaughtException(thread, error);
            System.exit(1);
        });
        System.exit(run(List.of(args)));
    }

    private static int run(List<String> args) {
        switch (args.isEmpty() ? "" : args.get(0)) {
            case "-v", "--version" -> System.out.println("Russet " + Version.RUSSET + " on Java " + Runtime.version());
            case "-h", "--help" -> System.out.print(USAGE);
            default -> {
                return serve(args);
            }
        }
        return 0;
    }

    private static int serve(List<String> args) {
        NodeProcess process = new NodeProcess();
        Signals.handle("TERM", () -> process.stop("SIGTERM", PersistenceDirectives.SHUTDOWN_ON_SIGTERM));
        Signals.handle("INT", () -> process.stop("SIGINT", PersistenceDirectives.SHUTDOWN_ON_SIGINT));
        // Redis outlives its terminal, and log rotation scripts count on that.
        Signals.handle("HUP", () -> {});
        try {
            return process.run(Config.load(args));
        } catch (ConfigException | StartupException e) {
            System.err.println("russet: " + e.getMessage());
            return 1;
        }
    }
}
