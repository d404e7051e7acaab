package io.russet.server.bus;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.russet.protocol.config.ConfigException;
import io.russet.server.config.BindAddress;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.log.Log;
import io.russet.server.tls.Tls;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The bus's connections, with a thread of their own. Unless a method says otherwise, only that thread may call it. */
@SuppressWarnings("FutureReturnValueIgnored") // A failure closes the channel, which is reported.
public final class BusSockets implements AutoCloseable {
    private static final long CLOSE_TIMEOUT_SECONDS = 2;
    private static final int MAX_LOOKUPS = 64;

    private final Config config;
    private final Tls tls;
    private final Io io;
    private final Listener listener;
    private final long defaultBufferBytes;
    private final ByteBufAllocator allocator = new UnpooledByteBufAllocator(false);
    private final EventLoopGroup loop =
            new SingleThreadIoEventLoop(null, new DefaultThreadFactory("russet-bus", true), NioIoHandler.newFactory());
    private final Map<Long, BusConnection> connections = new ConcurrentHashMap<>();
    private final Set<BusConnection> unflushed = new LinkedHashSet<>();
    private final Set<String> lookups = new HashSet<>();
    private final Strangers strangers = new Strangers();
    private final AtomicLong overflows = new AtomicLong();
    private @Nullable Packet lastPacket;
    private byte[] lastBytes = {};

    /** Hears on the sockets' thread, and nothing of a link that has been closed by {@link #close(long)}. */
    public interface Listener {
        /** Returns the link's number, or 0 to refuse it. */
        long onAccepted(String remoteIp, String localIp);

        void onConnected(long link, String remoteIp);

        void onPacket(long link, Packet packet);

        /** Whether a node of the cluster is known to be at the other end. */
        boolean isMembers(long link);

        void onClosed(long link);
    }

    /** A link may have so many bytes unsent, unless {@code cluster-link-sendbuf-limit} says otherwise. */
    public BusSockets(Config config, Tls tls, Io io, long defaultBufferBytes, Listener listener) {
        this.config = config;
        this.tls = tls;
        this.io = io;
        this.defaultBufferBytes = defaultBufferBytes;
        this.listener = listener;
    }

    /** From another thread. Accepts nothing until the result is run. Throws a {@link ConfigException} that names the address. */
    public Runnable listen(int port) {
        List<BindAddress> wanted = BindAddress.resolve(config.get(NetworkDirectives.BIND), port);
        List<Channel> bound = new ArrayList<>();
        // A wildcard that takes both families leaves no room for another socket.
        wanted.stream()
                .filter(address -> address.takesBothFamilies(true))
                .forEach(address -> bind(address, wanted, bound));
        if (bound.isEmpty()) {
            wanted.forEach(address -> bind(address, wanted, bound));
        }
        if (bound.isEmpty()) {
            throw new ConfigException(
                    "Nothing for the cluster bus to listen on: give a bind address that this host has");
        }
        return () -> bound.forEach(channel -> channel.config().setAutoRead(true));
    }

    /** From any thread. */
    public void after(long delayMs, Runnable task) {
        try {
            if (delayMs == 0) {
                loop.execute(task);
            } else {
                loop.schedule(task, delayMs, TimeUnit.MILLISECONDS);
            }
        } catch (RejectedExecutionException stopped) {
            // Nothing is left to do.
        }
    }

    public void connect(long link, String host, int port) {
        BusConnection connection = new BusConnection(link, this);
        connections.put(link, connection);
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
        if (literal != null) {
            open(connection, host, new InetSocketAddress(literal, port));
        } else if (lookups.size() < MAX_LOOKUPS && lookups.add(host + " " + port)) {
            io.workers().start("resolve", () -> {
                InetSocketAddress found = new InetSocketAddress(host, port);
                after(0, () -> {
                    lookups.remove(host + " " + port);
                    open(connection, host, found);
                });
            });
        } else {
            after(0, () -> onClosed(connection));
        }
    }

    /** It leaves at the next {@link #flush}. A packet for many links is encoded once. */
    @SuppressWarnings("ReferenceEquality")
    public void send(long link, Packet packet) {
        BusConnection connection = connections.get(link);
        if (connection == null) {
            return;
        }
        long limit = config.get(ClusterDirectives.CLUSTER_LINK_SENDBUF_LIMIT);
        if (connection.unsentBytes() > (limit == 0 ? defaultBufferBytes : limit)) {
            overflows.incrementAndGet();
            connection.fail("it has " + connection.unsentBytes() + " bytes unsent, which is over the limit");
            return;
        }
        if (packet != lastPacket) {
            lastPacket = packet;
            lastBytes = PacketWriter.write(packet, speaksTls());
        }
        connection.write(lastBytes);
        unflushed.add(connection);
        weigh(connection);
    }

    public void flush() {
        List<BusConnection> due = List.copyOf(unflushed);
        unflushed.clear();
        due.forEach(BusConnection::flush);
        lastPacket = null;
        lastBytes = new byte[0];
    }

    public void close(long link) {
        BusConnection connection = connections.remove(link);
        if (connection != null) {
            connection.close();
        }
    }

    /** From any thread. */
    public long unsentBytes(long link) {
        BusConnection connection = connections.get(link);
        return connection == null ? 0 : connection.unsentBytes();
    }

    /** On all links. From any thread. */
    public long unsentBytes() {
        return connections.values().stream()
                .mapToLong(BusConnection::unsentBytes)
                .sum();
    }

    /** The most that is unsent to a node that is still taking it. From any thread. */
    public long backlogBytes() {
        return connections.values().stream()
                .filter(BusConnection::isMoving)
                .mapToLong(BusConnection::unsentBytes)
                .max()
                .orElse(0);
    }

    /** How many links have been closed for what they had unsent. From any thread. */
    public long overflows() {
        return overflows.get();
    }

    /** Closes all, and ends the thread. From another thread. */
    @Override
    public void close() {
        connections.clear();
        loop.shutdownGracefully(0, CLOSE_TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .awaitUninterruptibly(CLOSE_TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }

    boolean speaksTls() {
        return config.get(SecurityDirectives.TLS_CLUSTER);
    }

    Log log() {
        return io.log();
    }

    void onPacket(BusConnection connection, Packet packet) {
        if (connections.containsKey(connection.link)) {
            listener.onPacket(connection.link, packet);
            if (strangers.has(connection) && listener.isMembers(connection.link)) {
                strangers.remove(connection);
            }
        }
    }

    /** Due when what it holds has grown. */
    void weigh(BusConnection connection) {
        if (!strangers.mayHold(connection, connection.heldBytes())) {
            connection.fail("links of unknown nodes may hold " + (Strangers.MAX_BYTES >> 20) + " MB in all");
        }
    }

    void onClosed(BusConnection connection) {
        strangers.remove(connection);
        if (connections.remove(connection.link) != null) {
            listener.onClosed(connection.link);
        }
    }

    static String ipOf(@Nullable SocketAddress address) {
        return address instanceof InetSocketAddress socket ? NetUtil.toAddressString(socket.getAddress()) : "";
    }

    private void bind(BindAddress address, List<BindAddress> admitted, List<Channel> bound) {
        SocketProtocolFamily family = address.isIpv4() ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
        ChannelFactory<ServerChannel> sockets = () -> new NioServerSocketChannel(SelectorProvider.provider(), family);
        ChannelFuture binding = new ServerBootstrap()
                .group(loop)
                .channelFactory(sockets)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.SO_BACKLOG, config.get(NetworkDirectives.TCP_BACKLOG))
                .option(ChannelOption.AUTO_READ, false)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.SO_KEEPALIVE, true)
                .childOption(ChannelOption.ALLOCATOR, allocator)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        accept(channel, admitted);
                    }
                })
                .bind(address.socket());
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        binding.addListener(result -> done.complete(result.isSuccess()));
        if (done.join()) {
            bound.add(binding.channel());
            return;
        }
        String reason = Reasons.of(binding.cause());
        if (!address.optional() || reason.contains("in use")) {
            throw new ConfigException("Cannot listen on " + NetUtil.toSocketAddressString(address.socket())
                    + " for the cluster bus: " + (reason.contains("in use") ? "the port is already in use" : reason));
        }
    }

    private void accept(SocketChannel channel, List<BindAddress> admitted) {
        InetSocketAddress local = channel.localAddress();
        boolean wanted = local != null && admitted.stream().anyMatch(address -> address.covers(local.getAddress()));
        long link = wanted ? listener.onAccepted(ipOf(channel.remoteAddress()), ipOf(local)) : 0;
        if (link == 0) {
            channel.close();
        } else {
            BusConnection connection = new BusConnection(link, this);
            connections.put(link, connection);
            strangers.add(connection);
            connection.attach(channel, speaksTls() ? tls.newBusServerEngine() : null);
        }
    }

    private void open(BusConnection connection, String host, InetSocketAddress address) {
        if (address.isUnresolved() || !connections.containsKey(connection.link)) {
            onClosed(connection);
            return;
        }
        Bootstrap bootstrap = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 0)
                .option(ChannelOption.ALLOCATOR, allocator)
                .disableResolver()
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        connection.attach(
                                channel,
                                tls.newClientEngineIf(SecurityDirectives.TLS_CLUSTER, host, address.getPort()));
                    }
                });
        InetAddress source =
                NetUtil.createInetAddressFromIpAddressString(config.get(NetworkDirectives.BIND_SOURCE_ADDR));
        if (source != null) {
            bootstrap.localAddress(source, 0);
        }
        bootstrap
                .connect(address)
                .addListener(done -> after(0, () -> {
                    if (!done.isSuccess()) {
                        onClosed(connection);
                    } else if (connections.containsKey(connection.link)) {
                        listener.onConnected(connection.link, ipOf(address));
                    }
                }));
    }
}
