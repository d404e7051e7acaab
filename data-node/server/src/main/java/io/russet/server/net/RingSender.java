package io.russet.server.net;

import io.netty.channel.IoEvent;
import io.netty.channel.IoHandler;
import io.netty.channel.IoRegistration;
import io.netty.channel.unix.Buffer;
import io.netty.channel.uring.IoUringIoEvent;
import io.netty.channel.uring.IoUringIoHandle;
import io.netty.channel.uring.IoUringIoOps;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts replies on the loop's io_uring, so that those of one turn leave in one system call. The sends never wait: each
 * completes as it is submitted, and what its socket had no room for goes back to the link. So all of a turn's sends
 * are over by the next, and they can take their places in one buffer from its start again.
 */
final class RingSender implements DirectSender, IoUringIoHandle {
    private static final byte IORING_OP_SEND = 26;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int MSG_NOSIGNAL = 0x4000;

    /** Replies of one turn beyond either limit go through Netty's queue. */
    private static final int MAX_SENDS = 1024;

    private static final int BUFFER_BYTES = 1 << 20;

    private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private final long address = Buffer.memoryAddress(buffer);
    private final @Nullable ChannelLink[] links = new ChannelLink[MAX_SENDS];
    private final int[] starts = new int[MAX_SENDS + 1];
    private final IoHandler ring;
    private @Nullable IoRegistration registration;
    private int submitted;
    private int completed;

    RingSender(IoHandler ring) {
        this.ring = ring;
    }

    @Override
    public int send(ChannelLink link, byte[] bytes, int length) {
        int start = starts[submitted];
        IoRegistration registered = registration();
        if (submitted == MAX_SENDS || length > BUFFER_BYTES - start || !registered.isValid()) {
            return 0;
        }
        buffer.put(start, bytes, 0, length);
        registered.submit(sendOperation(link.descriptor(), address + start, length, (short) submitted));
        links[submitted++] = link;
        starts[submitted] = start + length;
        link.sending(length);
        return length;
    }

    @Override
    public void handle(IoRegistration unused, IoEvent event) {
        IoUringIoEvent completion = (IoUringIoEvent) event;
        int send = (int) completion.userData();
        ChannelLink link = Objects.requireNonNull(links[send]);
        links[send] = null;
        try {
            // After an error nothing has gone. The write through Netty meets the same error, and deals with it.
            link.sent(buffer, starts[send] + Math.max(0, completion.res()), starts[send + 1]);
        } finally {
            if (++completed == submitted) {
                completed = 0;
                submitted = 0;
            }
        }
    }

    @Override
    public void close() {
        Objects.requireNonNull(registration).cancel();
    }

    /** Made with the handler and not the loop, whose wrapper would keep the compiler from dissolving the operation. */
    private IoRegistration registration() {
        if (registration == null) {
            try {
                registration = ring.register(this);
            } catch (Exception e) {
                throw new IllegalStateException("cannot register with io_uring", e);
            }
        }
        return registration;
    }

    private static IoUringIoOps sendOperation(int descriptor, long address, int length, long tag) {
        short none = 0;
        int flags = MSG_DONTWAIT | MSG_NOSIGNAL;
        return new IoUringIoOps(
                IORING_OP_SEND, (byte) 0, none, descriptor, 0, address, length, flags, tag, none, none, 0, 0);
    }
}
