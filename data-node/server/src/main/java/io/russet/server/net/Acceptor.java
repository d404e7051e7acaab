package io.russet.server.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.russet.server.config.BindAddress;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.tls.Tls;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sets up accepted connections, on the command thread. */
@ChannelHandler.Sharable
final class Acceptor extends ChannelInboundHandlerAdapter {
    private static final long RETRY_NANOS = 500_000_000;

    private final Config config;
    private final EventLoops loops;
    private final Connection.Shared shared;
    private final @Nullable Tls tls;
    private List<BindAddress> admitted = List.of();

    /** With {@code tls}, all its connections speak that. */
    Acceptor(Config config, EventLoops loops, Connection.Shared shared, @Nullable Tls tls) {
        this.config = config;
        this.loops = loops;
        this.shared = shared;
        this.tls = tls;
    }

    /** A socket may be open to more than {@code bind} asks for. Connections to any other address are closed unread. */
    void admitOnly(List<BindAddress> addresses) {
        admitted = addresses;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        Channel channel = (Channel) message;
        Connection connection;
        try {
            channel.config().setAllocator(loops.allocator()).setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
            InetSocketAddress remote;
            InetSocketAddress local;
            if (channel instanceof SocketChannel tcp) {
                tcp.config().setTcpNoDelay(true);
                loops.transport().configure(channel, config.get(NetworkDirectives.TCP_KEEPALIVE));
                remote = Objects.requireNonNull(tcp.remoteAddress(), "the peer has gone");
                local = Objects.requireNonNull(tcp.localAddress(), "the peer has gone");
            } else {
                loops.transport().configure(channel, 0);
                remote = InetSocketAddress.createUnresolved(config.get(NetworkDirectives.UNIXSOCKET), 0);
                local = remote;
            }
            if (!local.isUnresolved() && !isAdmitted(local.getAddress())) {
                channel.unsafe().closeForcibly();
                return;
            }
            if (tls != null) {
                channel.pipeline().addLast(new SslHandler(tls.newServerEngine()));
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
