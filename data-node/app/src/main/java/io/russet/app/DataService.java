package io.russet.app;

import io.russet.app.http.NodeApplication;
import io.russet.server.Node;
import io.russet.server.config.Config;
import io.russet.service.http.HttpSockets;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A node that serves data. */
record DataService(Node node, Config config) implements NodeService {
    private static final long WARM_UP_DELAY_NANOS = 2_000_000_000;

    static DataService start(List<String> arguments) {
        Config config = Config.load(arguments);
        return new DataService(Node.start(config), config);
    }

    @Override
    public Runnable serveHttp(HttpSockets sockets) {
        return NodeApplication.start(node, sockets);
    }

    /** After a moment, so that it slows neither the load nor the first requests. A node that lives for seconds can do without. */
    @SuppressWarnings("ThreadPriorityCheck") // Only a hint: nothing depends on it.
    @Override
    public void warmUpSoon() {
        if ("false".equals(System.getProperty("russet.warmUp"))) {
            return;
        }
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

    @Override
    public void close() {
        node.close();
    }
}
