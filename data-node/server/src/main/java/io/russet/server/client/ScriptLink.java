package io.russet.server.client;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import java.util.Arrays;

/** Gathers the reply to a script's command. Past its limit it counts as lost, which closes its client. */
public final class ScriptLink extends ReplayLink {
    private static final byte[] NONE = {};

    private final long maxBytes;
    private final Bytes reply = new Bytes();
    private final ReplyWriter.Outlet lastPart = this::finish;
    private byte[] spilled = NONE;
    private int length;
    private boolean overflowed;

    public ScriptLink(long maxBytes) {
        super(nowhere(), nowhere(), () -> {});
        this.maxBytes = Math.min(maxBytes, Integer.MAX_VALUE - 16);
    }

    /** Returns all that has been written since this was last asked. A short reply stays in the writer's buffer. */
    public Bytes take(ReplyWriter writer) {
        writer.drainTo(lastPart);
        spilled = NONE;
        length = 0;
        return reply;
    }

    /** Lets go of the last reply. */
    public void release() {
        reply.point(NONE, 0, 0);
    }

    @Override
    public void write(byte[] bytes, int count, boolean flush) {
        overflowed |= (long) length + count > maxBytes;
        if (!overflowed) {
            if (count > spilled.length - length) {
                spilled = Arrays.copyOf(spilled, (int) Math.min(maxBytes, length * 3L / 2 + count));
            }
            System.arraycopy(bytes, 0, spilled, length, count);
            length += count;
        }
    }

    @Override
    public boolean isAlive() {
        return !overflowed;
    }

    private void finish(byte[] bytes, int count) {
        if (length == 0) {
            reply.point(bytes, 0, count);
        } else {
            write(bytes, count, false);
            reply.point(spilled, 0, length);
        }
    }
}
