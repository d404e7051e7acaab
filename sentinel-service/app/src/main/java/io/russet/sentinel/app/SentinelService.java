package io.russet.sentinel.app;

import io.russet.app.NodeService;
import io.russet.sentinel.Sentinel;
import io.russet.sentinel.app.http.SentinelApplication;
import io.russet.server.Node;
import io.russet.server.config.Config;
import io.russet.service.http.HttpSockets;
import java.util.List;

/** A Sentinel, in the form that a node's process runs. */
record SentinelService(Sentinel sentinel) implements NodeService {
    static SentinelService start(List<String> arguments) {
        return new SentinelService(Sentinel.start(arguments));
    }

    @Override
    public Node node() {
        return sentinel.node();
    }

    @Override
    public Config config() {
        return sentinel.config();
    }

    @Override
    public Runnable serveHttp(HttpSockets sockets) {
        return SentinelApplication.start(sentinel, sockets);
    }

    @Override
    public void close() {
        sentinel.close();
    }
}
