package io.russet.sentinel.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.russet.protocol.client.Resp;
import io.russet.protocol.config.ConfigText;
import io.russet.sentinel.model.Address;
import io.russet.server.disk.Reasons;
import io.russet.server.system.Scheduler;
import io.russet.server.system.Workers;
import io.russet.server.tls.Tls;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;

/**
 * Opens connections, and carries requests and replies. The sockets have a thread of their own; every method and every listener
 * runs on the command thread. A connection is read no faster than its replies are handled.
 */
public final class Links {
    private static final long CLOSE_TIMEOUT_SECONDS = 2;

    private final Scheduler scheduler;
    private final Tls tls;
    private final Supplier<String> sourceAddress;
    private final Listener listener;
    private final Resolver resolver;
    private final Map<Long, Channel> channels = new HashMap<>();

    /** A group of loops would leave a thread of Netty's running for a second after its end. */
    private final EventLoopGroup loop = new SingleThreadIoEventLoop(
            null, new DefaultThreadFactory("russet-links", true), NioIoHandler.newFactory());

    /** Nothing is heard of a link after it has been closed by {@link #close(long)}. */
    public interface Listener {
        void onConnected(long link, String remoteIp, String localIp);

        void onReply(long link, Resp reply);

        void onClosed(long link, String reason);
    }

    /** The source address is the one to connect from, or empty. */
    public Links(Scheduler scheduler, Workers workers, Tls tls, Supplier<String> sourceAddress, Listener listener) {
        this.scheduler = scheduler;
        this.tls = tls;
        this.sourceAddress = sourceAddress;
        this.listener = listener;
        resolver = new Resolver(workers);
    }

    public void connect(long link, Address address) {
        resolver.resolve(link, address.host(), found -> {
            if (found.isEmpty()) {
                scheduler.soon(() -> listener.onClosed(link, "cannot resolve " + address.host()));
            } else {
                open(link, address, found);
            }
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failure closes the channel, which is reported.
    public void send(long link, List<String> words) {
        Channel channel = channels.get(link);
        if (channel != null) {
            StringBuilder request = new StringBuilder("*").append(words.size()).append("\r\n");
            words.forEach(word -> request.append('$')
                    .append(word.length())
                    .append("\r\n")
                    .append(word)
                    .append("\r\n"));
            channel.writeAndFlush(
                    Unpooled.wrappedBuffer(request.toString().getBytes(ISO_8859_1)), channel.voidPromise());
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for it any more.
    public void close(long link) {
        resolver.cancel(link);
        Channel channel = channels.remove(link);
        if (channel != null) {
            channel.close();
        }
    }

    /** Closes all, and ends the thread. */
    public void close() {
        channels.clear();
        loop.shutdownGracefully(0, CLOSE_TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .awaitUninterruptibly(CLOSE_TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }

    /** Tries the name's addresses in turn. */
    private void open(long link, Address address, List<InetAddress> candidates) {
        Bootstrap bootstrap = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, candidates.size() > 1 ? 1000 : 0)
                .option(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
                .disableResolver()
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        SSLEngine engine = tls.newReplicationEngine(address.host(), address.port());
                        if (engine != null) {
                            channel.pipeline().addLast(new SslHandler(engine));
                        }
                        channel.pipeline().addLast(new ReplyDecoder(), new Receiver(link));
                    }
                });
        InetAddress source = NetUtil.createInetAddressFromIpAddressString(sourceAddress.get());
        if (source != null) {
            bootstrap.localAddress(source, 0);
        }
        ChannelFuture connecting = bootstrap.connect(candidates.get(0), address.port());
        channels.put(link, connecting.channel());
        connecting.addListener(done -> {
            if (!done.isSuccess()) {
                tell(link, connecting.channel(), () -> {
                    channels.remove(link);
                    if (candidates.size() > 1) {
                        open(link, address, candidates.subList(1, candidates.size()));
                    } else {
                        listener.onClosed(link, reasonOf(done.cause()));
                    }
                });
            }
        });
    }

    /** From the sockets' thread. The task is dropped if the link has been closed by then. */
    private void tell(long link, Channel channel, Runnable task) {
        scheduler.soon(() -> {
            if (channel.equals(channels.get(link))) {
                task.run();
            }
        });
    }

    private static String reasonOf(Throwable failure) {
        Throwable cause =
                failure instanceof DecoderException && failure.getCause() != null ? failure.getCause() : failure;
        return ConfigText.encode(Reasons.of(cause));
    }

    private static String ipOf(SocketAddress address) {
        return address instanceof InetSocketAddress socket ? NetUtil.toAddressString(socket.getAddress()) : "";
    }

    private final class Receiver extends SimpleChannelInboundHandler<Resp> {
        private final long link;
        private String reason = "the connection was closed";

        Receiver(long link) {
            this.link = link;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            Channel channel = context.channel();
            String remoteIp = ipOf(channel.remoteAddress());
            String localIp = ipOf(channel.localAddress());
            tell(link, channel, () -> listener.onConnected(link, remoteIp, localIp));
            context.read();
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Resp reply) {
            tell(link, context.channel(), () -> listener.onReply(link, reply));
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            tell(link, context.channel(), context::read);
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // The end is reported by channelInactive.
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            reason = reasonOf(cause);
            context.close();
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            String why = reason;
            tell(link, context.channel(), () -> {
                channels.remove(link);
                listener.onClosed(link, why);
            });
        }
    }
}
