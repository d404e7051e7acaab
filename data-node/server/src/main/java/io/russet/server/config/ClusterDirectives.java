package io.russet.server.config;

/** Cluster mode and its bus. */
public final class ClusterDirectives {
    static final Topic TOPIC = new Topic();

    public static final Directive<Boolean> CLUSTER_ENABLED =
            TOPIC.flag("cluster-enabled", false).immutable().honoured();

    public static final Directive<String> CLUSTER_CONFIG_FILE =
            TOPIC.text("cluster-config-file", "nodes.conf").immutable().honoured();
    public static final Directive<Integer> CLUSTER_PORT =
            TOPIC.port("cluster-port", 0).immutable().honoured();
    public static final Directive<Long> CLUSTER_NODE_TIMEOUT =
            TOPIC.number("cluster-node-timeout", 15_000, 0).honoured();
    public static final Directive<Long> CLUSTER_PING_INTERVAL =
            TOPIC.number("cluster-ping-interval", 0, 0).hidden().honoured();
    public static final Directive<Long> CLUSTER_LINK_SENDBUF_LIMIT =
            TOPIC.size("cluster-link-sendbuf-limit", 0, 0).honoured();
    public static final Directive<Boolean> CLUSTER_REQUIRE_FULL_COVERAGE =
            TOPIC.flag("cluster-require-full-coverage", true).honoured();
    public static final Directive<Boolean> CLUSTER_ALLOW_READS_WHEN_DOWN =
            TOPIC.flag("cluster-allow-reads-when-down", false).honoured();
    public static final Directive<Boolean> CLUSTER_ALLOW_PUBSUBSHARD_WHEN_DOWN =
            TOPIC.flag("cluster-allow-pubsubshard-when-down", true).honoured();
    public static final Directive<Boolean> CLUSTER_ALLOW_REPLICA_MIGRATION =
            TOPIC.flag("cluster-allow-replica-migration", true).honoured();
    public static final Directive<Integer> CLUSTER_MIGRATION_BARRIER =
            TOPIC.integer("cluster-migration-barrier", 1, 0).honoured();
    public static final Directive<Boolean> CLUSTER_REPLICA_NO_FAILOVER = TOPIC.flag(
                    "cluster-replica-no-failover", false)
            .alias("cluster-slave-no-failover")
            .honoured();
    public static final Directive<Integer> CLUSTER_REPLICA_VALIDITY_FACTOR = TOPIC.integer(
                    "cluster-replica-validity-factor", 10, 0)
            .alias("cluster-slave-validity-factor")
            .honoured();
    public static final Directive<String> CLUSTER_PREFERRED_ENDPOINT_TYPE = TOPIC.word(
                    "cluster-preferred-endpoint-type", "ip", "ip hostname unknown-endpoint")
            .honoured();
    public static final Directive<String> CLUSTER_ANNOUNCE_IP =
            TOPIC.text("cluster-announce-ip", "").honoured();
    public static final Directive<String> CLUSTER_ANNOUNCE_HOSTNAME =
            TOPIC.of("cluster-announce-hostname", new TextSyntax.HostName(), "").honoured();
    public static final Directive<String> CLUSTER_ANNOUNCE_HUMAN_NODENAME = TOPIC.of(
                    "cluster-announce-human-nodename", new TextSyntax.NodeName(), "")
            .honoured();
    public static final Directive<Integer> CLUSTER_ANNOUNCE_PORT =
            TOPIC.port("cluster-announce-port", 0).honoured();
    public static final Directive<Integer> CLUSTER_ANNOUNCE_TLS_PORT =
            TOPIC.port("cluster-announce-tls-port", 0).honoured();
    public static final Directive<Integer> CLUSTER_ANNOUNCE_BUS_PORT =
            TOPIC.port("cluster-announce-bus-port", 0).honoured();

    public static final Directive<Boolean> CLUSTER_SLOT_STATS_ENABLED =
            TOPIC.flag("cluster-slot-stats-enabled", false).honoured();
    public static final Directive<Long> CLUSTER_STUCK_TIMEOUT =
            TOPIC.number("cluster-stuck-timeout", 60_000, 0).honoured();

    public static final Directive<Integer> CLUSTER_SLOT_MIGRATION_LOG_MAX_LEN = TOPIC.integer(
                    "cluster-slot-migration-log-max-len", 1000, 0, 100_000)
            .honoured();
    public static final Directive<Long> CLUSTER_SLOT_MIGRATION_BUFFER_LIMIT = TOPIC.size(
                    "cluster-slot-migration-buffer-limit", 256 << 20, 1 << 20)
            .honoured();

    /** Russet's own: whether a primary is ready only while it serves slots. */
    public static final Directive<Boolean> CLUSTER_READY_NEEDS_SLOTS =
            TOPIC.flag("cluster-ready-needs-slots", false).honoured();

    private ClusterDirectives() {}
}
