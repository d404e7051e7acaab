package io.russet.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.unix.UnixChannel;
import io.netty.handler.ssl.SslHandler;
import io.russet.server.client.Link;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sending half of a connection. Netty passes each call to the channel's own thread, in order. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the channel, which is all there is to do.
abstract class ChannelLink implements Link {
    /** So high that Netty never pushes back: the node's own limits decide what happens to a slow reader. */
    private static final int WATER_MARK = Integer.MAX_VALUE;

    final Channel channel;

    private final InetSocketAddress remoteAddress;
    private final InetSocketAddress localAddress;
    private final @Nullable DirectSender sender;
    private final int descriptor;

    /** What was written while a direct send was under way, and must not overtake what that leaves. */
    private final List<ByteBuf> held = new ArrayList<>();

    /** The bytes of that send, and those held behind it. */
    private long sendingBytes;

    /** How many of those may leave. The rest wait for a later flush. */
    private int heldToFlush;

    private boolean closeAfterSending;

    ChannelLink(
            Channel channel,
            InetSocketAddress remoteAddress,
            InetSocketAddress localAddress,
            @Nullable DirectSender sender) {
        this.sender = sender;
        this.channel = channel;
        this.remoteAddress = remoteAddress;
        this.localAddress = localAddress;
        descriptor = channel instanceof UnixChannel unix ? unix.fd().intValue() : -1;
        channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(WATER_MARK, WATER_MARK));
    }

    @Override
    public final InetSocketAddress remoteAddress() {
        return remoteAddress;
    }

    @Override
    public final InetSocketAddress localAddress() {
        return localAddress;
    }

    @Override
    public final int descriptor() {
        return descriptor;
    }

    @Override
    public final void write(byte[] bytes, int length, boolean flush) {
        int sent = 0;
        if (flush && sender != null && channel.isActive() && unsentBytes() == 0) {
            sent = length == 0 ? 0 : sender.send(this, bytes, length);
            if (sent == length) {
                return;
            }
        }
        ByteBuf buffer;
        try {
            buffer = channel.alloc().directBuffer(length - sent).writeBytes(bytes, sent, length - sent);
        } catch (OutOfMemoryError e) {
            close();
            return;
        }
        if (sendingBytes > 0) {
            sendingBytes += buffer.readableBytes();
            held.add(buffer);
            heldToFlush = flush ? held.size() : heldToFlush;
        } else if (flush) {
            channel.writeAndFlush(buffer, channel.voidPromise());
        } else {
            channel.write(buffer, channel.voidPromise());
        }
    }

    /** The sender has taken bytes whose fate {@link #sent} will tell. */
    final void sending(int length) {
        sendingBytes = length;
    }

    /** The direct send is over, and has left this part of the buffer unsent. */
    final void sent(ByteBuffer buffer, int from, int to) {
        sendingBytes = 0;
        if (from < to || !held.isEmpty()) {
            queueRest(buffer, from, to);
        }
        if (closeAfterSending) {
            closeWhenSent();
        }
    }

    private void queueRest(ByteBuffer buffer, int from, int to) {
        try {
            channel.write(
                    channel.alloc().directBuffer(to - from).writeBytes(buffer.slice(from, to - from)),
                    channel.voidPromise());
            held.subList(0, heldToFlush).forEach(next -> channel.write(next, channel.voidPromise()));
            channel.flush();
            held.subList(heldToFlush, held.size()).forEach(next -> channel.write(next, channel.voidPromise()));
        } catch (OutOfMemoryError e) {
            held.forEach(ByteBuf::release);
            close();
        }
        held.clear();
        heldToFlush = 0;
    }

    @Override
    public final long unsentBytes() {
        if (!channel.isActive()) {
            return 0;
        }
        long room = channel.bytesBeforeUnwritable();
        return sendingBytes + (room > 0 ? WATER_MARK + 1L - room : WATER_MARK - 1L + channel.bytesBeforeWritable());
    }

    @Override
    public final boolean isAlive() {
        return channel.isActive();
    }

    @Override
    public final void closeWhenSent() {
        closeAfterSending = sendingBytes > 0;
        if (!closeAfterSending) {
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
        }
    }

    @Override
    public final void close() {
        channel.close();
    }

    @Override
    public boolean speaksTls() {
        return channel.pipeline().get(SslHandler.class) != null;
    }
}
