package io.russet.server.bus;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** One connection of the bus. It cuts what arrives into packets, and ends itself at the first that is malformed. */
@SuppressWarnings("FutureReturnValueIgnored") // The end is reported by channelInactive.
final class BusConnection extends ByteToMessageDecoder {
    /** The JDK copies all of a buffer for each attempt to write it. */
    private static final int PIECE_BYTES = 64 << 10;

    private static final long STANDSTILL_NANOS = 200_000_000;

    final long link;

    private final BusSockets sockets;
    private final AtomicLong unsentBytes = new AtomicLong();
    private final List<byte[]> gathered = new ArrayList<>();
    private int gatheredBytes;
    private volatile long movedNanos;
    private @Nullable Channel channel;
    private boolean failed;

    BusConnection(long link, BusSockets sockets) {
        this.link = link;
        this.sockets = sockets;
    }

    void attach(Channel opened, @Nullable SSLEngine tls) {
        channel = opened;
        if (tls != null) {
            SslHandler handler = new SslHandler(tls);
            handler.setCloseNotifyFlushTimeoutMillis(1);
            opened.pipeline().addLast(handler);
        }
        opened.pipeline().addLast(this);
    }

    /** From any thread. */
    long unsentBytes() {
        return unsentBytes.get();
    }

    /** What is unsent, and the part of a packet that has come. */
    long heldBytes() {
        return unsentBytes() + actualReadableBytes();
    }

    /** Whether the other end has taken anything lately. From any thread. */
    boolean isMoving() {
        return System.nanoTime() - movedNanos < STANDSTILL_NANOS;
    }

    /** Small packets are joined, as each buffer costs about as much to send as a large one. */
    void write(byte[] bytes) {
        if (channel == null) {
            return;
        }
        if (gatheredBytes + bytes.length > PIECE_BYTES) {
            handOver(channel);
        }
        gathered.add(bytes);
        gatheredBytes += bytes.length;
        unsentBytes.addAndGet(bytes.length);
    }

    void flush() {
        if (channel != null) {
            handOver(channel);
            channel.flush();
        }
    }

    void fail(String reason) {
        if (!failed && channel != null) {
            sockets.log()
                    .warning("Closing a cluster bus link with " + BusSockets.ipOf(channel.remoteAddress()) + ", as "
                            + reason);
        }
        close();
    }

    void close() {
        failed = true;
        if (channel != null) {
            channel.close();
        }
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        try {
            if (failed) {
                in.skipBytes(in.readableBytes());
            } else if (in.readableBytes() >= PacketReader.PREFIX_BYTES) {
                int length = PacketReader.lengthOf(in.nioBuffer(in.readerIndex(), PacketReader.PREFIX_BYTES));
                if (in.readableBytes() >= length) {
                    sockets.onPacket(
                            this, PacketReader.read(in.readSlice(length).nioBuffer(), sockets.speaksTls()));
                } else {
                    sockets.weigh(this);
                }
            }
        } catch (PacketReader.MalformedException e) {
            fail("a packet is malformed: " + e.getMessage());
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        super.channelInactive(context);
        sockets.onClosed(this);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            close();
        } else {
            fail(Reasons.of(Objects.requireNonNullElse(cause.getCause(), cause)));
        }
    }

    private void handOver(Channel to) {
        byte[] bytes = gathered.size() == 1
                ? gathered.get(0)
                : Unpooled.copiedBuffer(gathered.toArray(byte[][]::new)).array();
        gathered.clear();
        gatheredBytes = 0;
        for (int at = 0; at < bytes.length; at += PIECE_BYTES) {
            int length = Math.min(PIECE_BYTES, bytes.length - at);
            to.write(Unpooled.wrappedBuffer(bytes, at, length)).addListener(done -> {
                unsentBytes.addAndGet(-length);
                movedNanos = System.nanoTime();
            });
        }
    }
}
