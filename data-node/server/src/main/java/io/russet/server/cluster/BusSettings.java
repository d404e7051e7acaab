package io.russet.server.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.config.ConfigException;
import io.russet.server.bus.Endpoint;
import io.russet.server.bus.PacketReader;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.gossip.Settings;
import java.util.UUID;

/** Reads the state machine's {@link Settings} from the directives. */
final class BusSettings {
    /** Longer times count as this, about 35 years, so that sums of them cannot overflow. */
    private static final long MAX_MS = 1L << 40;

    private BusSettings() {}

    /** The port to listen on. Throws a {@link ConfigException} if there can be none. */
    static int busPort(Config config) {
        boolean tls = config.get(SecurityDirectives.TLS_CLUSTER);
        int clientPort = config.get(tls ? SecurityDirectives.TLS_PORT : NetworkDirectives.PORT);
        int port = or(config.get(ClusterDirectives.CLUSTER_PORT), clientPort + Endpoint.BUS_PORT_OFFSET);
        if (clientPort == 0) {
            throw new ConfigException(
                    tls
                            ? "Cluster mode with tls-cluster needs a tls-port"
                            : "Cluster mode needs a port, or a tls-port and tls-cluster yes");
        } else if (port > Endpoint.MAX_PORT) {
            throw new ConfigException("The cluster bus would be on port " + port
                    + ", which is too high: set cluster-port, or use a port up to 55535");
        }
        return port;
    }

    /** Throws a {@link ConfigException} for an address that no packet can hold. */
    static Settings of(Config config, int busPort) {
        if (!Endpoint.isIp(config.get(ClusterDirectives.CLUSTER_ANNOUNCE_IP))) {
            throw new ConfigException(
                    "cluster-announce-ip takes an IP address, or a name of at most 45 characters; a longer one goes in cluster-announce-hostname");
        }
        long timeoutMs = Math.min(MAX_MS, config.get(ClusterDirectives.CLUSTER_NODE_TIMEOUT));
        int factor = config.get(ClusterDirectives.CLUSTER_REPLICA_VALIDITY_FACTOR);
        long pingMs = config.get(ReplicationDirectives.REPL_PING_REPLICA_PERIOD) * 1000L;
        return new Settings(
                timeoutMs,
                config.get(ClusterDirectives.CLUSTER_PING_INTERVAL),
                config.get(ClusterDirectives.CLUSTER_REQUIRE_FULL_COVERAGE),
                config.get(ClusterDirectives.CLUSTER_ALLOW_REPLICA_MIGRATION),
                config.get(ClusterDirectives.CLUSTER_MIGRATION_BARRIER),
                config.get(ClusterDirectives.CLUSTER_REPLICA_NO_FAILOVER),
                factor == 0 ? Long.MAX_VALUE : pingMs + Math.min(timeoutMs, MAX_MS / factor) * factor,
                new Endpoint(
                        config.get(ClusterDirectives.CLUSTER_ANNOUNCE_IP),
                        or(config.get(ClusterDirectives.CLUSTER_ANNOUNCE_PORT), config.get(NetworkDirectives.PORT)),
                        or(
                                config.get(ClusterDirectives.CLUSTER_ANNOUNCE_TLS_PORT),
                                config.get(SecurityDirectives.TLS_PORT)),
                        or(config.get(ClusterDirectives.CLUSTER_ANNOUNCE_BUS_PORT), busPort)),
                config.get(ClusterDirectives.CLUSTER_ANNOUNCE_HOSTNAME),
                PacketReader.plainName(config.get(ClusterDirectives.CLUSTER_ANNOUNCE_HUMAN_NODENAME)),
                digest(config.get(ProcessDirectives.DEPLOYMENT_ID)));
    }

    private static int or(int port, int otherwise) {
        return port == 0 ? otherwise : port;
    }

    /** It is on the wire, and must never change. */
    private static long digest(String deploymentId) {
        UUID digest = UUID.nameUUIDFromBytes(deploymentId.getBytes(ISO_8859_1));
        return deploymentId.isEmpty() ? 0 : digest.getLeastSignificantBits();
    }
}
