package io.russet.testkit;

/** A data node or a Sentinel. It keeps its address and its files from one life to the next. Any thread may call it. */
public sealed interface Member permits RussetNode, Server {
    /** Always {@code 127.0.0.1}. */
    String host();

    int port();

    /** As {@code host:port}. */
    default String address() {
        return host() + ":" + port();
    }

    boolean isRunning();

    /** Stops it as a crash would: connections close, and nothing is saved or handed over. Does nothing if it is down. */
    void kill();

    /**
     * Kills it if it runs, and starts it from its files. Returns once it has loaded them. In a group, a node then asks the
     * Sentinels for its role: see {@link RussetGroup#awaitReady}.
     */
    void restart();

    /** What it has logged, in all its lives. Empty once its deployment is closed. */
    String log();
}
