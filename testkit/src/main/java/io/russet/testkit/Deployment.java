package io.russet.testkit;

import java.util.stream.Collectors;

/** Servers that run inside this JVM, with one clock and one temporary directory. */
public abstract class Deployment implements AutoCloseable {
    private final Site site;

    Deployment(Site site) {
        this.site = site;
    }

    public final TestClock clock() {
        return site.clock();
    }

    /** What all members have logged, each under its name. Empty once this is closed. */
    public String log() {
        return site.servers().stream()
                .filter(server -> !server.log().isEmpty())
                .map(server -> "--- " + server + "\n" + server.log())
                .collect(Collectors.joining());
    }

    /** Kills all members, waits for their threads to end, and deletes their files. A second call does nothing. */
    @Override
    public final void close() {
        site.close();
    }

    final Site site() {
        return site;
    }
}
