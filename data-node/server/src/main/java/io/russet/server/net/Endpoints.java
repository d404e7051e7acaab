package io.russet.server.net;

import io.russet.protocol.config.ConfigException;
import io.russet.server.client.ClientDescription;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.engine.Engine;
import io.russet.server.log.Log;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a node listens on: its port, its TLS port and its Unix socket. It belongs to the command thread. */
public final class Endpoints {
    private final Config config;
    private final EventLoops loops;
    private final Acceptor unixAcceptor;
    private final Listeners plain;
    private final Listeners secure;
    private @Nullable UnixListener unix;

    public Endpoints(Config config, EventLoops loops, Engine engine, Log log) {
        this.config = config;
        this.loops = loops;
        Connection.Shared shared =
                new Connection.Shared(engine, new RequestLimits(config), log, loops.commandLoop(), loops.sender());
        unixAcceptor = new Acceptor(config, loops, shared, null);
        plain = new Listeners(config, NetworkDirectives.PORT, loops, new Acceptor(config, loops, shared, null), log);
        secure = new Listeners(
                config, SecurityDirectives.TLS_PORT, loops, new Acceptor(config, loops, shared, engine.tls()), log);
    }

    /** Throws a {@link ConfigException} that names the address and the cause. */
    public void open() {
        plain.open();
        secure.open();
        config.path(NetworkDirectives.UNIXSOCKET)
                .ifPresent(path -> unix =
                        new UnixListener(path, config.get(NetworkDirectives.UNIXSOCKETPERM), loops, unixAcceptor));
        if (addresses().isEmpty() && unix == null) {
            throw new ConfigException("Nothing to listen on: give a port, and a bind address that this host has");
        }
    }

    /** Those of the plain port come first. Safe from any thread. */
    public List<InetSocketAddress> addresses() {
        return Stream.concat(plain.addresses().stream(), secure.addresses().stream())
                .toList();
    }

    public String describe() {
        return Stream.of(
                        plain.addresses().stream().map(ClientDescription::address),
                        secure.addresses().stream().map(address -> "tls:" + ClientDescription.address(address)),
                        config.path(NetworkDirectives.UNIXSOCKET).stream().map(path -> "unix:" + path))
                .flatMap(words -> words)
                .collect(Collectors.joining(" "));
    }

    public void close() {
        plain.close();
        secure.close();
        if (unix != null) {
            unix.close();
        }
    }
}
