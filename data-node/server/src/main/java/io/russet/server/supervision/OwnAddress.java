package io.russet.server.supervision;

import io.russet.server.config.Config;
import io.russet.server.config.HostAndPort;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.config.SecurityDirectives;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.List;

/** Tells whether an address leads to this node, which must never follow itself. It resolves names, so it is for workers. */
record OwnAddress(Config config, int port, List<InetAddress> bound) {
    /** The port at which replicas and Sentinels reach the node. */
    int announcedPort() {
        int announced = config.get(ReplicationDirectives.REPLICA_ANNOUNCE_PORT);
        return announced != 0 ? announced : listeningPort();
    }

    boolean is(HostAndPort address) {
        if (address.port() != announcedPort() && address.port() != listeningPort()) {
            return false;
        }
        String announced = config.get(ReplicationDirectives.REPLICA_ANNOUNCE_IP);
        if (address.is(announced, announcedPort())) {
            return true;
        }
        List<InetAddress> resolved = resolve(address.host());
        return resolved.stream().anyMatch(this::listensOn)
                || (address.port() == announcedPort()
                        && !announced.isEmpty()
                        && !Collections.disjoint(resolved, resolve(announced)));
    }

    private int listeningPort() {
        int tlsPort = config.get(SecurityDirectives.TLS_PORT);
        return config.get(SecurityDirectives.TLS_REPLICATION) && tlsPort != 0 ? tlsPort : port;
    }

    private boolean listensOn(InetAddress address) {
        try {
            return bound.contains(address)
                    || (bound.stream().anyMatch(InetAddress::isAnyLocalAddress)
                            && (address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null));
        } catch (SocketException e) {
            // In doubt it is safer to go on asking.
            return true;
        }
    }

    private static List<InetAddress> resolve(String host) {
        try {
            return List.of(InetAddress.getAllByName(host));
        } catch (UnknownHostException e) {
            return List.of();
        }
    }
}
