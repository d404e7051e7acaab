package io.russet.server.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.russet.protocol.config.ConfigException;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** The socket that {@code unixsocket} names. It belongs to the command thread. */
@SuppressWarnings("FutureReturnValueIgnored") // On their own thread these calls finish before they return.
final class UnixListener {
    private final Path path;
    private final Channel channel;

    /** Throws a {@link ConfigException} that names the path and the cause. */
    UnixListener(Path path, int mode, EventLoops loops, Acceptor acceptor) {
        this.path = path;
        channel = loops.transport().newUnixServerChannel();
        channel.pipeline().addLast(acceptor);
        loops.commandLoop().register(channel);
        try {
            removeStale();
            ChannelFuture binding = channel.bind(loops.transport().unixAddress(path));
            if (!binding.isSuccess()) {
                throw new IOException(String.valueOf(binding.cause().getMessage()));
            }
            if (mode != 0) {
                Files.setAttribute(path, "unix:mode", mode);
            }
        } catch (IOException e) {
            channel.close();
            throw new ConfigException("Cannot listen on " + Reasons.inFile(path, e), e);
        }
    }

    void close() {
        channel.close();
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            // The next start removes it.
        }
    }

    /** Only a socket that nobody listens on, as a crash leaves it. */
    private void removeStale() throws IOException {
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        if (!Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                .isOther()) {
            throw new IOException("it exists, and is not a socket");
        }
        try {
            SocketChannel.open(UnixDomainSocketAddress.of(path)).close();
        } catch (ConnectException nobody) {
            Files.delete(path);
            return;
        }
        throw new IOException("the socket is already in use");
    }
}
