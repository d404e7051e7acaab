package io.russet.server.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.unix.Socket;
import io.netty.channel.unix.UnixChannel;
import io.russet.protocol.config.ConfigException;
import io.russet.server.client.ClientDescription;
import io.russet.server.config.BindAddress;
import io.russet.server.config.Config;
import io.russet.server.config.Directive;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.log.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.spi.SelectorProvider;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The listening sockets, of one port, which follow {@code bind} and its directive. They belong to the command thread. */
@SuppressWarnings("FutureReturnValueIgnored") // On their own thread these calls finish before they return.
final class Listeners {
    private final Config config;
    private final EventLoops loops;
    private final Log log;
    private final Acceptor acceptor;
    private final Directive<Integer> portDirective;
    private final Map<InetSocketAddress, Channel> channels = new LinkedHashMap<>();
    private volatile List<InetSocketAddress> bound = List.of();

    Listeners(Config config, Directive<Integer> portDirective, EventLoops loops, Acceptor acceptor, Log log) {
        this.portDirective = portDirective;
        this.config = config;
        this.loops = loops;
        this.log = log;
        this.acceptor = acceptor;
    }

    /** Throws a {@link ConfigException} that names the address and the cause. */
    void open() {
        update();
        config.watch(portDirective, port -> follow("Unable to listen on this port. Check server logs."));
        config.watch(NetworkDirectives.BIND, words -> follow("Failed to bind to specified addresses."));
    }

    /** Safe from any thread. */
    List<InetSocketAddress> addresses() {
        return bound;
    }

    void close() {
        channels.values().forEach(Channel::close);
        channels.clear();
    }

    private void follow(String refusal) {
        try {
            update();
        } catch (ConfigException e) {
            log.warning(String.valueOf(e.getMessage()));
            throw new ConfigException(refusal);
        }
    }

    private void update() {
        int port = config.get(portDirective);
        List<BindAddress> wanted =
                port == 0 ? List.of() : BindAddress.resolve(config.get(NetworkDirectives.BIND), port);
        try {
            List<InetSocketAddress> sockets = listenOnAll(wanted, port);
            acceptor.admitOnly(wanted);
            for (InetSocketAddress old : List.copyOf(channels.keySet())) {
                if (!sockets.contains(old)) {
                    Objects.requireNonNull(channels.remove(old)).close();
                }
            }
        } finally {
            bound = List.copyOf(channels.keySet());
        }
    }

    /** A wildcard that takes both families leaves no room for another socket, so it stands for all the addresses. */
    private List<InetSocketAddress> listenOnAll(List<BindAddress> wanted, int port) {
        for (BindAddress address : wanted) {
            if (address.takesBothFamilies(loops.transport().choosesFamily())) {
                listenOnEach(List.of(address), port);
                if (channels.containsKey(address.socket())) {
                    return List.of(address.socket());
                }
            }
        }
        return listenOnEach(wanted, port);
    }

    private List<InetSocketAddress> listenOnEach(List<BindAddress> addresses, int port) {
        List<InetSocketAddress> sockets =
                addresses.stream().map(BindAddress::socket).toList();
        releaseEarly(sockets, port);
        for (BindAddress address : addresses) {
            if (!channels.containsKey(address.socket())) {
                listen(address);
            }
        }
        return sockets;
    }

    /**
     * A new address may overlap an old one on the same port, and closing takes a turn of the loop. Shutting a native
     * socket down frees its address at once. Under NIO the old one stays, and an overlap is refused.
     */
    private void releaseEarly(List<InetSocketAddress> kept, int port) {
        for (Map.Entry<InetSocketAddress, Channel> old : Map.copyOf(channels).entrySet()) {
            if (old.getKey().getPort() == port
                    && !kept.contains(old.getKey())
                    && old.getValue() instanceof UnixChannel unix
                    && unix.fd() instanceof Socket socket) {
                try {
                    unix.config().setAutoRead(false);
                    socket.shutdown();
                } catch (IOException e) {
                    log.verbose("Could not shut down a listening socket: " + e.getMessage());
                }
                unix.close();
                channels.remove(old.getKey());
            }
        }
    }

    private void listen(BindAddress address) {
        Throwable failure = tryListen(address);
        if (failure == null) {
            return;
        }
        String detail = String.valueOf(failure.getMessage());
        boolean taken = detail.contains("in use");
        String reason = taken
                ? "the port is already in use"
                : detail.substring(detail.lastIndexOf(':') + 1).strip();
        String message = "Cannot listen on " + ClientDescription.address(address.socket()) + ": " + reason;
        if (taken || !address.optional()) {
            throw new ConfigException(message);
        }
        log.verbose(message);
    }

    private @Nullable Throwable tryListen(BindAddress address) {
        Channel channel;
        try {
            if (!address.isIpv4()) {
                // A container often has IPv6 sockets and no IPv6 interface. Netty could bind one, but the HTTP port
                // could not follow.
                SelectorProvider.provider()
                        .openServerSocketChannel(StandardProtocolFamily.INET6)
                        .close();
            }
            channel = loops.transport().newServerChannel(address.isIpv4());
        } catch (IOException | RuntimeException e) {
            return e;
        }
        channel.config().setOption(ChannelOption.SO_REUSEADDR, true);
        channel.config().setOption(ChannelOption.SO_BACKLOG, config.get(NetworkDirectives.TCP_BACKLOG));
        channel.pipeline().addLast(acceptor);
        loops.commandLoop().register(channel);
        ChannelFuture binding = channel.bind(address.socket());
        if (!binding.isSuccess()) {
            channel.close();
            return Objects.requireNonNullElse(binding.cause(), new IOException("the socket is not ready"));
        }
        channels.put(address.socket(), channel);
        return null;
    }
}
