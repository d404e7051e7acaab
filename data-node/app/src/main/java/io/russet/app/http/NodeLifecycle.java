package io.russet.app.http;

import io.russet.server.Node;
import org.springframework.context.SmartLifecycle;

/** Stops the node with the Spring context. Its phase is the first to stop, so probes answer until the node is gone. */
record NodeLifecycle(Node node) implements SmartLifecycle {
    /** The node was started before Spring, so that clients need not wait for it. */
    @Override
    public void start() {}

    @Override
    public void stop() {
        node.close();
    }

    @Override
    public boolean isRunning() {
        return !node.stopped().isDone();
    }
}
