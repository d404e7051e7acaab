package io.russet.server.disk;

import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** For tests of one node at a time, whose directory lasts from one start to the next. */
public abstract class NodeOnDisk {
    protected final FaultyDisk disk = new FaultyDisk();

    @TempDir
    protected Path directory;

    protected TestNode node;
    protected TestClient client;

    /** The node before it, if there is one, ends as in a crash. */
    protected void start(String... arguments) {
        crash();
        node = TestNode.in(directory, disk, arguments);
        client = node.connect();
    }

    @AfterEach
    protected void crash() {
        if (node != null) {
            node.close();
            node = null;
        }
    }

    protected void shutDown(String command) {
        client.send(command);
        node.runUntil(() -> node.stopped, 1);
    }
}
