package io.russet.server.primary;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.backlog.LogCursor;
import io.russet.server.backlog.SpillLog;
import io.russet.server.config.Config;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.disk.BytePipe;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.snapshot.SnapshotTarget;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.system.Workers;
import io.russet.storage.memory.StorageFullException;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot on its way to a group of replicas. A diskless one is sent as it is made, and ends with a mark. Any other
 * must be announced with its size, so all of it goes to disk first. Either way the walk keeps to the pace of its readers,
 * and what writes force to be saved ahead of them waits on disk: a slow replica never holds up a write.
 */
final class Transfer implements SnapshotTarget, Snapshotter.Listener {
    private static final long MEMORY_BYTES = 8 << 20;

    /** With more than this unsent, the walk rests. */
    private static final long AHEAD_BYTES = 4 << 20;

    private final Io io;
    private final Replicas replicas;
    private final Snapshotter snapshotter;
    private final @Nullable String endMark;
    private final Runnable endTurnSoon;
    private final Map<Replica, LogCursor> cursors = new LinkedHashMap<>();
    private final BytePipe pipe;
    private final SpillLog log;
    private boolean running = true;
    private boolean complete;
    private boolean saidSpilling;
    private volatile boolean congested;

    Transfer(
            Config config,
            Io io,
            Replicas replicas,
            Snapshotter snapshotter,
            List<Replica> group,
            @Nullable String endMark,
            Runnable endTurnSoon) {

        this.io = io;
        this.replicas = replicas;
        this.snapshotter = snapshotter;
        this.endMark = endMark;
        this.endTurnSoon = endTurnSoon;
        pipe = new BytePipe(io.pages());
        log = new SpillLog(io, () -> config.get(ProcessDirectives.DIR), 0, endTurnSoon);
        group.forEach(replica -> cursors.put(replica, new LogCursor(log, 0)));
    }

    @Override
    public void open() {}

    @Override
    public void write(byte[] bytes, int length) throws IOException {
        while (congested || pipe.size() > AHEAD_BYTES) {
            Workers.sleep(1_000_000);
        }
        pipe.write(bytes, 0, length);
        io.workers().tell(endTurnSoon);
    }

    @Override
    public void commit() throws IOException {
        if (endMark != null) {
            write(Bytes.latin1(endMark).array(), endMark.length());
        }
    }

    @Override
    public void close() {}

    @Override
    public boolean isBusy() {
        return endMark != null && log.end() - log.start() + pipe.size() > AHEAD_BYTES;
    }

    @Override
    public void succeeded() {
        running = false;
        complete = true;
        endTurnSoon.run();
    }

    @Override
    public void failed(String reason) {
        running = false;
        dropAll("its snapshot failed: " + reason);
        endTurnSoon.run();
    }

    @Override
    public void cancelled() {
        failed("it was given up");
    }

    long memoryBytes() {
        return log.memoryBytes() + pipe.size();
    }

    /** Sends what can be sent. Returns false once it is over, and has let go of everything. */
    boolean proceed(long nowMs) {
        collect();
        long oldest = log.end();
        for (Iterator<Map.Entry<Replica, LogCursor>> each = cursors.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<Replica, LogCursor> entry = each.next();
            if (entry.getKey().client.isOpen() && send(entry.getKey(), entry.getValue(), nowMs)) {
                oldest = Math.min(oldest, entry.getValue().position());
            } else {
                each.remove();
            }
        }
        if (cursors.isEmpty()) {
            end();
            return false;
        }
        log.trim(oldest, MEMORY_BYTES);
        congested = log.isCongested();
        checkDisk();
        return true;
    }

    private void collect() {
        try {
            for (long left = pipe.size(); left > 0; ) {
                left -= pipe.drainTo(log::append, left);
            }
        } catch (IOException | StorageFullException e) {
            dropAll("its snapshot failed: " + Reasons.of(e));
        }
    }

    /** Returns whether there is more for the replica. */
    private boolean send(Replica replica, LogCursor cursor, long nowMs) {
        if (replica.state == Replica.State.PREPARING) {
            if (endMark == null && !complete) {
                return true;
            }
            replica.say(endMark == null ? "$" + log.end() + "\r\n" : "$EOF:" + endMark + "\r\n");
            replica.state = Replica.State.RECEIVING;
            replica.heardMs = nowMs;
        }
        if (replicas.sendFrom(cursor, replica) || cursor.behindBytes() == 0) {
            replica.heardMs = nowMs;
        }
        if (!complete || cursor.behindBytes() > 0) {
            return true;
        }
        io.log().notice("Synchronization with replica " + replica.name() + " succeeded");
        if (replica.wantsOnlySnapshot) {
            replica.client.closeAfterReply();
        } else {
            replicas.putOnline(replica);
        }
        return false;
    }

    private void checkDisk() {
        if (log.failure() != null) {
            dropAll("its snapshot cannot wait on disk: " + log.failure());
        } else if (endMark != null && log.diskBytes() > 0 && !saidSpilling) {
            saidSpilling = true;
            io.log()
                    .notice(
                            "Writes are outrunning a full sync. Spilling the part of the snapshot that they changed to disk");
        }
    }

    private void dropAll(String reason) {
        cursors.keySet().forEach(replica -> replicas.drop(replica, reason));
    }

    private void end() {
        if (running) {
            snapshotter.cancel(Snapshotter.Purpose.SYNC);
        }
        release();
    }

    void release() {
        congested = false;
        pipe.close();
        log.close();
    }
}
