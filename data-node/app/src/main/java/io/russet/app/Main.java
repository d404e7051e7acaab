package io.russet.app;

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
        NodeProcess.runAndExit(List.of(args), USAGE, DataService::start);
    }
}
