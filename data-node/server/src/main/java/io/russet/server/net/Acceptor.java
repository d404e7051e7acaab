package io.russet.server.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.SocketChannel;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.engine.Engine;
import io.russet.server.log.Log;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;

/** Sets up accepted connections, on the command thread. */
@ChannelHandler.Sharable
final class Acceptor extends ChannelInboundHandlerAdapter {
    private static final long RETRY_NANOS = 500_000_000;

    private final Config config;
    private final EventLoops loops;
    private final Connection.Shared shared;
    private List<BindAddress> admitted = List.of();

    Acceptor(Config config, EventLoops loops, Engine engine, Log log) {
        this.config = config;
        this.loops = loops;
        shared = new Connection.Shared(engine, new RequestLimits(config), log, loops.commandLoop(), loops.sender());
    }

    /** A socket may be open to more than {@code bind} asks for. Connections to any other address are closed unread. */
    void admitOnly(List<BindAddress> addresses) {
        admitted = addresses;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        SocketChannel channel = (SocketChannel) message;
        Connection connection;
        try {
            channel.config().setAllocator(loops.allocator()).setTcpNoDelay(true).setAllowHalfClosure(true);
            loops.transport().configure(channel, config.get(NetworkDirectives.TCP_KEEPALIVE));
            InetSocketAddress remote = Objects.requireNonNull(channel.remoteAddress(), "the peer has gone");
            InetSocketAddress local = Objects.requireNonNull(channel.localAddress(), "the peer has gone");
            if (!isAdmitted(local.getAddress())) {
                channel.unsafe().closeForcibly();
                return;
            }
            connection = new Connection(shared, channel, loops.assign(channel), remote, local);
        } catch (RuntimeException e) {
            shared.log().verbose("Could not set up a connection: " + e.getMessage());
            channel.unsafe().closeForcibly();
            return;
        }
        connection.open();
    }

    private boolean isAdmitted(InetAddress local) {
        for (BindAddress address : admitted) {
            if (address.covers(local)) {
                return true;
            }
        }
        return false;
    }

    /** Usually the process is out of file descriptors. Without a pause the loop would spin on the same error. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Channel listener = context.channel();
        if (listener.isOpen() && listener.config().isAutoRead()) {
            shared.log().warning("Could not accept a connection: " + cause.getMessage());
            listener.config().setAutoRead(false);
            loops.after(RETRY_NANOS, () -> listener.config().setAutoRead(listener.isOpen()));
        }
    }
}
