package io.russet.service.http;

import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP port's listening sockets. They are bound before Spring starts, so a taken port is known at once, and an
 * early probe waits for its answer instead of being refused.
 */
public final class HttpSockets {
    private static final int BACKLOG = 128;

    private final int port;
    private final List<ServerSocketChannel> channels = new ArrayList<>();

    private @Nullable SslContext tls;

    private HttpSockets(int port) {
        this.port = port;
    }

    /** Binds every address or none. The exception's message is one line that names the address and the cause. */
    public static HttpSockets bind(List<InetAddress> addresses, int port) throws IOException {
        HttpSockets sockets = new HttpSockets(port);
        for (InetAddress address : addresses) {
            sockets.listen(address);
        }
        return sockets;
    }

    private void listen(InetAddress address) throws IOException {
        boolean ipv4 = address instanceof Inet4Address;
        try {
            ServerSocketChannel channel =
                    ServerSocketChannel.open(ipv4 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
            channels.add(channel);
            channel.bind(new InetSocketAddress(address, port), BACKLOG);
        } catch (IOException e) {
            close();
            String host = ipv4 ? address.getHostAddress() : "[" + address.getHostAddress() + "]";
            throw new IOException("Could not listen for HTTP on " + host + ":" + port + ": " + e.getMessage(), e);
        }
    }

    /** Makes them speak only HTTPS, unless it is null. */
    public HttpSockets securedBy(@Nullable SslContext context) {
        tls = context;
        return this;
    }

    @Nullable
    SslContext tls() {
        return tls;
    }

    public int port() {
        return port;
    }

    List<ServerSocketChannel> channels() {
        return channels;
    }

    /** Frees the port, also if no server has taken the sockets. */
    public void close() throws IOException {
        for (ServerSocketChannel channel : channels) {
            channel.close();
        }
    }
}
