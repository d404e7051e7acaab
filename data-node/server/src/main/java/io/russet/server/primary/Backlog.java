package io.russet.server.primary;

import io.russet.server.backlog.LogCursor;
import io.russet.server.backlog.SpillLog;
import io.russet.server.changes.ChangeFeed;
import io.russet.server.config.Config;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.disk.Io;
import io.russet.storage.memory.StorageFullException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The replicas' feed as far back as anyone may need it: {@code repl-backlog-size} for a replica that returns, and all that
 * a connected one has not been sent. There is one copy, however many replicas read it.
 */
public final class Backlog {
    /** Unless the configured size is larger, what is older than this waits on disk. */
    private static final long MIN_MEMORY_BYTES = 8 << 20;

    private final Config config;
    private final Io io;
    private final ChangeFeed feed;
    private final Runnable onProgress;
    private @Nullable SpillLog log;
    private boolean broken;

    Backlog(Config config, Io io, ChangeFeed feed, Runnable onProgress) {
        this.config = config;
        this.io = io;
        this.feed = feed;
        this.onProgress = onProgress;
    }

    public boolean isActive() {
        return log != null;
    }

    /** The offset of the oldest byte. */
    public long start() {
        return log == null ? 0 : log.start();
    }

    public long memoryBytes() {
        return log == null ? 0 : log.memoryBytes();
    }

    public long diskBytes() {
        return log == null ? 0 : log.diskBytes();
    }

    /** Begins at the feed's offset, with nothing before it. */
    void open() {
        close();
        log = new SpillLog(io, () -> config.get(ProcessDirectives.DIR), feed.offset(), onProgress);
        feed.open(this::append);
    }

    void close() {
        feed.close();
        if (log != null) {
            log.close();
        }
        log = null;
        broken = false;
    }

    /** Whether bytes were lost for want of memory, so that it must be opened anew. */
    boolean isBroken() {
        return broken;
    }

    boolean isCongested() {
        return log != null && log.isCongested();
    }

    @Nullable
    String spillFailure() {
        return log == null ? null : log.failure();
    }

    LogCursor cursorAt(long offset) {
        feed.flush();
        return new LogCursor(Objects.requireNonNull(log), offset);
    }

    /** {@code oldestNeeded} is the place of the replica that is furthest behind. */
    void trim(long oldestNeeded) {
        if (log != null) {
            long size = config.get(ReplicationDirectives.REPL_BACKLOG_SIZE);
            log.trim(Math.min(oldestNeeded, log.end() - size), Math.max(size, MIN_MEMORY_BYTES));
        }
    }

    private void append(byte[] bytes, int length) {
        try {
            if (log != null && !broken) {
                log.append(ByteBuffer.wrap(bytes, 0, length));
            }
        } catch (StorageFullException e) {
            broken = true;
        }
    }
}
