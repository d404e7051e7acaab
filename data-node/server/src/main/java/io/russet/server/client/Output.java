package io.russet.server.client;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import java.io.ByteArrayOutputStream;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Where a client's replies and pushes are written. A push never lands in the middle of a reply. */
public final class Output {
    private final ReplyWriter writer;
    private final BooleanSupplier mayGoOn;
    private @Nullable ReplyWriter heldPushes;
    private @Nullable ByteArrayOutputStream heldOverflow;
    private boolean inCommand;

    /** {@code mayGoOn} is asked as held pushes pile up, and checks the limits. */
    Output(ReplyWriter.Outlet spill, BooleanSupplier mayGoOn) {
        this.mayGoOn = mayGoOn;
        writer = new ReplyWriter(spill);
    }

    public ReplyWriter writer() {
        return writer;
    }

    public boolean isInCommand() {
        return inCommand;
    }

    public void beginCommand() {
        inCommand = true;
    }

    public void endCommand() {
        inCommand = false;
        if (heldPushes != null && heldOverflow != null) {
            ByteArrayOutputStream held = heldOverflow;
            heldPushes.drainTo((bytes, length) -> held.write(bytes, 0, length));
            heldPushes = null;
            heldOverflow = null;
            writer.raw(Bytes.wrap(held.toByteArray()));
        }
    }

    long heldPushBytes() {
        return heldOverflow == null ? 0 : heldOverflow.size();
    }

    ReplyWriter pushWriter() {
        if (!inCommand) {
            return writer;
        }
        if (heldPushes == null) {
            ByteArrayOutputStream held = new ByteArrayOutputStream();
            heldOverflow = held;
            heldPushes = new ReplyWriter((bytes, length) -> {
                if (mayGoOn.getAsBoolean()) {
                    held.write(bytes, 0, length);
                }
            });
        }
        heldPushes.setResp3(writer.isResp3());
        return heldPushes;
    }
}
