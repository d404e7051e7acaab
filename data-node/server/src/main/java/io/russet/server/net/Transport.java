package io.russet.server.net;

import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.kqueue.KQueueIoHandler;
import io.netty.channel.kqueue.KQueueServerDomainSocketChannel;
import io.netty.channel.kqueue.KQueueServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringBufferRingConfig;
import io.netty.channel.uring.IoUringChannelOption;
import io.netty.channel.uring.IoUringFixedBufferRingAllocator;
import io.netty.channel.uring.IoUringIoHandler;
import io.netty.channel.uring.IoUringIoHandlerConfig;
import io.netty.channel.uring.IoUringServerDomainSocketChannel;
import io.netty.channel.uring.IoUringServerSocketChannel;
import io.russet.server.config.IoTransport;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/** The ways to wait for sockets, best first. */
enum Transport {
    IO_URING,
    EPOLL,
    KQUEUE,
    NIO;

    private static final int RING_ENTRIES = 1024;
    private static final short BUFFER_GROUP = 0;
    private static final short READ_BUFFERS = 256;
    private static final int READ_BUFFER_BYTES = 8192;
    private static final int KEEPALIVE_PROBES = 3;

    static List<Transport> candidates(IoTransport choice) {
        return choice == IoTransport.AUTO ? List.of(values()) : List.of(valueOf(choice.name()));
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The short way to send from the loop that has this handler, if there is one. */
    @Nullable
    DirectSender sender(IoHandler handler) {
        return switch (this) {
            case IO_URING -> new RingSender(handler);
            case EPOLL, KQUEUE -> new SocketSender();
            case NIO -> null;
        };
    }

    /** Why it cannot be used here, or null if it can. */
    @Nullable
    Throwable obstacle() {
        return switch (this) {
            // Without provided buffers every read is a request of its own, and io_uring gains nothing.
            case IO_URING ->
                !IoUring.isAvailable() || IoUring.isRegisterBufferRingSupported()
                        ? IoUring.unavailabilityCause()
                        : new UnsupportedOperationException("the kernel has no provided-buffer rings");
            case EPOLL -> Epoll.unavailabilityCause();
            case KQUEUE -> KQueue.unavailabilityCause();
            case NIO -> null;
        };
    }

    IoHandlerFactory handlers(ByteBufAllocator allocator) {
        return switch (this) {
            case IO_URING ->
                IoUringIoHandler.newFactory(new IoUringIoHandlerConfig()
                        .setRingSize(RING_ENTRIES)
                        .setBufferRingConfig(IoUringBufferRingConfig.builder()
                                .bufferGroupId(BUFFER_GROUP)
                                .bufferRingSize(READ_BUFFERS)
                                .batchSize(READ_BUFFERS / 4)
                                .incremental(IoUring.isRegisterBufferRingIncSupported())
                                .allocator(new IoUringFixedBufferRingAllocator(allocator, READ_BUFFER_BYTES))
                                .build()));
            case EPOLL ->
                executor -> new SteadyEpollHandler(EpollIoHandler.newFactory().newHandler(executor));
            case KQUEUE -> KQueueIoHandler.newFactory();
            case NIO -> NioIoHandler.newFactory();
        };
    }

    /** Whether it can make a socket for IPv4 alone. */
    boolean choosesFamily() {
        return this == EPOLL || this == NIO;
    }

    ServerChannel newServerChannel(boolean ipv4) {
        SocketProtocolFamily family = ipv4 ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
        return switch (this) {
            case IO_URING -> new IoUringServerSocketChannel();
            case EPOLL -> new EpollServerSocketChannel(family);
            case KQUEUE -> new KQueueServerSocketChannel();
            case NIO -> new NioServerSocketChannel(SelectorProvider.provider(), family);
        };
    }

    ServerChannel newUnixServerChannel() {
        return switch (this) {
            case IO_URING -> new IoUringServerDomainSocketChannel();
            case EPOLL -> new EpollServerDomainSocketChannel();
            case KQUEUE -> new KQueueServerDomainSocketChannel();
            case NIO -> new NioServerDomainSocketChannel();
        };
    }

    SocketAddress unixAddress(Path path) {
        return this == NIO ? UnixDomainSocketAddress.of(path) : new DomainSocketAddress(path.toString());
    }

    /** A silent peer is probed after {@code keepAliveSeconds}, and given up after about as long again. */
    void configure(Channel channel, int keepAliveSeconds) {
        if (this == IO_URING) {
            channel.config().setOption(IoUringChannelOption.IO_URING_BUFFER_GROUP_ID, BUFFER_GROUP);
        }
        if (keepAliveSeconds == 0) {
            return;
        }
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        List<ChannelOption<Integer>> options = keepAliveOptions();
        int[] values = {
            Math.min(keepAliveSeconds, Short.MAX_VALUE),
            Math.max(1, Math.min(keepAliveSeconds, Short.MAX_VALUE) / KEEPALIVE_PROBES),
            KEEPALIVE_PROBES
        };
        for (int i = 0; i < options.size(); i++) {
            channel.config().setOption(options.get(i), values[i]);
        }
    }

    /** Idle time, interval and count. Netty's kqueue offers none, so there the system's apply. */
    private List<ChannelOption<Integer>> keepAliveOptions() {
        return switch (this) {
            case IO_URING ->
                List.of(
                        IoUringChannelOption.TCP_KEEPIDLE,
                        IoUringChannelOption.TCP_KEEPINTVL,
                        IoUringChannelOption.TCP_KEEPCNT);
            case EPOLL ->
                List.of(
                        EpollChannelOption.TCP_KEEPIDLE,
                        EpollChannelOption.TCP_KEEPINTVL,
                        EpollChannelOption.TCP_KEEPCNT);
            case KQUEUE -> List.of();
            case NIO ->
                List.of(
                        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE),
                        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL),
                        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT));
        };
    }
}
