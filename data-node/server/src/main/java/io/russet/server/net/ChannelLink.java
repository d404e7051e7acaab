package io.russet.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.unix.UnixChannel;
import io.russet.server.client.Link;
import java.net.InetSocketAddress;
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

    ChannelLink(
            SocketChannel channel,
            InetSocketAddress remoteAddress,
            InetSocketAddress localAddress,
            @Nullable DirectSender sender) {
        this.sender = sender;
        this.channel = channel;
        this.remoteAddress = remoteAddress;
        this.localAddress = localAddress;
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
        return channel instanceof UnixChannel unix ? unix.fd().intValue() : -1;
    }

    @Override
    public final void write(byte[] bytes, int length, boolean flush) {
        int sent = 0;
        if (flush && sender != null && channel.isActive() && unsentBytes() == 0) {
            sent = length == 0 ? 0 : sender.send(channel, bytes, length);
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
        if (flush) {
            channel.writeAndFlush(buffer, channel.voidPromise());
        } else {
            channel.write(buffer, channel.voidPromise());
        }
    }

    @Override
    public final long unsentBytes() {
        if (!channel.isActive()) {
            return 0;
        }
        long room = channel.bytesBeforeUnwritable();
        return room > 0 ? WATER_MARK + 1L - room : WATER_MARK - 1L + channel.bytesBeforeWritable();
    }

    @Override
    public final boolean isAlive() {
        return channel.isActive();
    }

    @Override
    public final void closeWhenSent() {
        channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public final void close() {
        channel.close();
    }
}
