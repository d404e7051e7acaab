package io.russet.server.replica;

import io.russet.server.peer.Peer;
import io.russet.server.system.Workers;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;

/**
 * Tells the primary how far this replica has got, on a worker of its own. Once the stream has begun it speaks only when
 * asked, so a replica whose command thread is stuck does not pass for a good one.
 */
final class Acknowledger {
    private static final long INTERVAL_NANOS = 1_000_000_000;

    private final Peer primary;
    private final Thread thread;

    /** -1 until the stream has begun. */
    private volatile long offset = -1;

    private volatile long syncedOffset = -1;
    private volatile boolean due;
    private volatile boolean stopped;

    Acknowledger(Peer primary, Workers workers) {
        this.primary = primary;
        thread = workers.start("ack", this::work);
    }

    /** {@code synced} is -1 without an append-only file. */
    void update(long applied, long synced) {
        offset = applied;
        syncedOffset = synced;
    }

    void sendNow() {
        due = true;
        LockSupport.unpark(thread);
    }

    void stop() {
        stopped = true;
        sendNow();
    }

    private void acknowledge() throws IOException {
        long synced = syncedOffset;
        if (synced < 0) {
            primary.send("REPLCONF", "ACK", Long.toString(offset));
        } else {
            primary.send("REPLCONF", "ACK", Long.toString(offset), "FACK", Long.toString(synced));
        }
    }

    private void work() {
        try {
            for (Workers.sleep(INTERVAL_NANOS); !stopped; Workers.sleep(INTERVAL_NANOS)) {
                if (offset < 0) {
                    primary.sendKeepalive();
                }
                while (due && !stopped) {
                    due = false;
                    acknowledge();
                }
            }
        } catch (IOException e) {
            // The reader meets the same end, and reports it.
            primary.close();
        }
    }
}
