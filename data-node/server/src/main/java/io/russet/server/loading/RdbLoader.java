package io.russet.server.loading;

import io.russet.server.config.Config;
import io.russet.server.rdb.LibraryStore;
import io.russet.server.rdb.RdbInput;
import io.russet.server.system.Clock;
import io.russet.server.system.Workers;
import io.russet.storage.entry.Reclaimer;
import io.russet.storage.keyspace.Keyspace;
import java.io.IOException;

/** Makes {@link RdbLoad}s. */
public record RdbLoader(
        Config config, Keyspace keyspace, LibraryStore libraries, Workers workers, Clock clock, LoadProgress progress) {
    /** What becomes of keys whose deadline has passed. */
    public enum Expired {
        DROP,
        /** Commands that follow the file may still act on them. */
        KEEP,
        /** Kept if the file has a place in a replication history, so that replicas can be told of each deletion. */
        KEEP_FOR_REPLICAS
    }

    /** {@code baseBytes} of the progress come before this input. */
    public RdbLoad load(RdbInput input, Expired expired, long baseBytes) {
        return new RdbLoad(this, input, expired, baseBytes);
    }

    /** On a worker: waits until the memory of what has been deleted is free. */
    public void awaitFreed() throws IOException {
        Reclaimer reclaimer = keyspace.store().reclaimer();
        boolean idle = false;
        while (!idle) {
            idle = workers.call(() -> {
                for (int i = 0; i < 8 && !reclaimer.isIdle(); i++) {
                    reclaimer.step();
                }
                return reclaimer.isIdle();
            });
        }
    }
}
