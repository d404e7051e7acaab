package io.russet.sentinel.app;

import io.russet.app.NodeProcess;
import java.util.List;

/** The entry point of {@code russet sentinel}. */
public final class Main {
    private static final String USAGE = """
            Usage: russet sentinel sentinel.conf [--name value ...]
                   russet sentinel --version | --help

            The file must be writable: the Sentinel keeps its state there, unless sentinel-state-file names another.
            Options are directives, and override the file's. For example:
                   russet sentinel sentinel.conf --port 26380
                   russet sentinel sentinel.conf --http-port 0     (no health probes, metrics or routes)
            """;

    private Main() {}

    public static void main(String[] args) {
        NodeProcess.runAndExit(List.of(args), USAGE, SentinelService::start);
    }
}
