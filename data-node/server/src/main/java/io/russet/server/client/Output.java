package io.russet.server.client;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import java.io.ByteArrayOutputStream;
import org.jspecify.annotations.Nullable;

/** Where a client's replies and pushes are written. A push never lands in the middle of a reply. */
public final class Output {
    private final ReplyWriter writer;
    private @Nullable ReplyWriter heldPushes;
    private @Nullable ByteArrayOutputStream heldOverflow;
    private boolean inCommand;

    Output(ReplyWriter.Outlet spill) {
        writer = new ReplyWriter(spill);
    }

    public ReplyWriter writer() {
        return writer;
    }

    public void beginCommand() {
        inCommand = true;
    }

    public void endCommand() {
        inCommand = false;
        if (heldPushes != null && heldOverflow != null) {
            ByteArrayOutputStream held = heldOverflow;
            heldPushes.drainTo((bytes, length) -> held.write(bytes, 0, length));
            writer.raw(Bytes.wrap(held.toByteArray()));
            heldPushes = null;
            heldOverflow = null;
        }
    }

    ReplyWriter pushWriter() {
        if (!inCommand) {
            return writer;
        }
        if (heldPushes == null) {
            ByteArrayOutputStream held = new ByteArrayOutputStream();
            heldOverflow = held;
            heldPushes = new ReplyWriter((bytes, length) -> held.write(bytes, 0, length));
        }
        heldPushes.setResp3(writer.isResp3());
        return heldPushes;
    }
}
