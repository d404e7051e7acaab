package io.russet.service.http;

import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.web.server.WebServer;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;

/** Reactor Netty on one thread of its own, serving sockets that are already bound. Boot's own server takes just one. */
final class SocketWebServer implements WebServer {
    private static final int MAX_CONNECTIONS_PER_ADDRESS = 256;
    private static final Duration IDLE_TIMEOUT = Duration.ofMinutes(2);
    private static final Duration READ_TIMEOUT = Duration.ofSeconds(30);

    /** For all of a request, which may bring a backup. */
    private static final Duration REQUEST_TIMEOUT = Duration.ofHours(6);

    /** A key of 1 KB must fit, with every byte escaped. */
    private static final int MAX_REQUEST_LINE_BYTES = 8192;

    private final HttpSockets sockets;
    private final HttpHandler handler;
    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("russet-http", true), NioIoHandler.newFactory());

    SocketWebServer(HttpSockets sockets, HttpHandler handler) {
        this.sockets = sockets;
        this.handler = handler;
    }

    @Override
    public void start() {
        for (ServerSocketChannel socket : sockets.channels()) {
            SslContext tls = sockets.tls();
            (tls == null ? HttpServer.create() : HttpServer.create().secure(spec -> spec.sslContext(tls)))
                    .runOn(new BoundSocket(socket, loop), false)
                    .bindAddress(socket.socket()::getLocalSocketAddress)
                    // A node's direct memory belongs to its data, and probes must still answer when that is full.
                    .childOption(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
                    .maxConnections(MAX_CONNECTIONS_PER_ADDRESS)
                    .idleTimeout(IDLE_TIMEOUT)
                    .httpRequestDecoder(spec -> spec.maxInitialLineLength(MAX_REQUEST_LINE_BYTES))
                    .readTimeout(READ_TIMEOUT)
                    .requestTimeout(REQUEST_TIMEOUT)
                    .handle(new ReactorHttpHandlerAdapter(handler))
                    .bindNow();
        }
    }

    @Override
    public void stop() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
        try {
            sockets.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public int getPort() {
        return sockets.port();
    }

    /** Hands Reactor Netty a listening socket where it would open its own. */
    private record BoundSocket(ServerSocketChannel socket, EventLoopGroup loop) implements LoopResources {
        @Override
        public EventLoopGroup onServer(boolean useNative) {
            return loop;
        }

        @Override
        public <C extends Channel> C onChannel(Class<C> type, EventLoopGroup group) {
            return type.cast(new NioServerSocketChannel(socket) {
                @Override
                protected void doBind(SocketAddress address) {}
            });
        }
    }
}
