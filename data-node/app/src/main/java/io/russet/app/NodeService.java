package io.russet.app;

import io.russet.server.Node;
import io.russet.server.config.Config;
import io.russet.service.http.HttpSockets;

/** What a {@link NodeProcess} runs: a node that already listens, with its data or with a guest such as a Sentinel. */
public interface NodeService {
    Node node();

    Config config();

    /** Returns once requests are being answered. Running the result stops that. */
    Runnable serveHttp(HttpSockets sockets);

    /** Begins, without waiting for it, whatever would have slowed the start. */
    default void warmUpSoon() {}

    void close();
}
