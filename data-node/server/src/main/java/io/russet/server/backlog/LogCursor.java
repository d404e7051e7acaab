package io.russet.server.backlog;

import io.russet.server.client.Link;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One replica's place in a {@link SpillLog}, from which it sends no faster than the socket takes. */
public final class LogCursor {
    /** The most that waits in a link's own queue. */
    static final int WINDOW_BYTES = 2 << 20;

    private static final int FETCH_BYTES = 1 << 20;

    private final SpillLog log;
    private long position;
    private @Nullable ByteBuffer fetched;
    private boolean fetching;
    private @Nullable String failure;

    public LogCursor(SpillLog log, long position) {
        this.log = log;
        this.position = position;
    }

    public long position() {
        return position;
    }

    public long behindBytes() {
        return log.end() - position;
    }

    /** Why it cannot go on. */
    public @Nullable String failure() {
        return failure;
    }

    /** Sends what the link has room for, by way of the scratch array, and returns how much that was. */
    public long send(Link link, byte[] scratch) {
        long from = position;
        long room = WINDOW_BYTES - link.unsentBytes();
        while (position < log.end() && position - from < room && !fetching && failure == null) {
            int length = take(scratch);
            if (length > 0) {
                position += length;
                link.write(scratch, length, position == log.end() || position - from >= room);
            } else {
                link.write(scratch, 0, true);
                fetch();
            }
        }
        return position - from;
    }

    private int take(byte[] scratch) {
        if (fetched != null && fetched.hasRemaining()) {
            int length = Math.min(scratch.length, fetched.remaining());
            fetched.get(scratch, 0, length);
            return length;
        }
        if (log.diskBytes() == 0) {
            fetched = null;
        }
        return log.copy(position, scratch);
    }

    private void fetch() {
        ByteBuffer buffer = fetched == null ? ByteBuffer.allocate(FETCH_BYTES) : fetched;
        fetched = buffer;
        fetching = true;
        log.fetch(position, buffer, reason -> {
            buffer.flip();
            fetching = false;
            failure = reason;
        });
    }
}
