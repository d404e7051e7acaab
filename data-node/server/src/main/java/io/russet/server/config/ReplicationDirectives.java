package io.russet.server.config;

import java.util.List;

/** Primaries and replicas. */
public final class ReplicationDirectives {
    static final Topic TOPIC = new Topic();

    /** The primary's host and port, or nothing. */
    public static final Directive<List<String>> REPLICAOF = TOPIC.of("replicaof", new ListSyntax.Primary(), List.of())
            .alias("slaveof")
            .immutable()
            .honoured();

    public static final Directive<Integer> MIN_REPLICAS_TO_WRITE = TOPIC.integer("min-replicas-to-write", 0, 0)
            .alias("min-slaves-to-write")
            .honoured();

    public static final Directive<Integer> MIN_REPLICAS_MAX_LAG = TOPIC.integer("min-replicas-max-lag", 10, 0)
            .alias("min-slaves-max-lag")
            .honoured();
    public static final Directive<String> MASTERUSER =
            TOPIC.text("masteruser", "").honoured();
    public static final Directive<String> MASTERAUTH =
            TOPIC.text("masterauth", "").honoured();
    public static final Directive<Long> REPL_BACKLOG_SIZE =
            TOPIC.size("repl-backlog-size", 1L << 20, 1).honoured();
    public static final Directive<Long> REPL_BACKLOG_TTL =
            TOPIC.number("repl-backlog-ttl", 3600, 0).honoured();
    /** Russet's own: the most that waits on disk for replicas. */
    public static final Directive<Long> REPL_SPILL_LIMIT =
            TOPIC.size("repl-spill-limit", 16L << 30, 0).honoured();

    public static final Directive<Integer> REPL_TIMEOUT =
            TOPIC.integer("repl-timeout", 60, 1).honoured();
    public static final Directive<Integer> REPL_PING_REPLICA_PERIOD = TOPIC.integer("repl-ping-replica-period", 10, 1)
            .alias("repl-ping-slave-period")
            .honoured();
    public static final Directive<Boolean> REPL_DISABLE_TCP_NODELAY =
            TOPIC.flag("repl-disable-tcp-nodelay", false).meaningless();
    public static final Directive<Boolean> REPL_DISKLESS_SYNC =
            TOPIC.flag("repl-diskless-sync", true).honoured();
    public static final Directive<Integer> REPL_DISKLESS_SYNC_DELAY =
            TOPIC.integer("repl-diskless-sync-delay", 5, 0).honoured();
    public static final Directive<Integer> REPL_DISKLESS_SYNC_MAX_REPLICAS =
            TOPIC.integer("repl-diskless-sync-max-replicas", 0, 0).honoured();
    public static final Directive<String> REPL_DISKLESS_LOAD = TOPIC.word(
                    "repl-diskless-load", "disabled", "disabled on-empty-db swapdb")
            .honoured();
    public static final Directive<Integer> REPLICA_PRIORITY =
            TOPIC.integer("replica-priority", 100, 0).alias("slave-priority").honoured();
    public static final Directive<Boolean> REPLICA_READ_ONLY =
            TOPIC.flag("replica-read-only", true).alias("slave-read-only").honoured();
    public static final Directive<Boolean> REPLICA_SERVE_STALE_DATA = TOPIC.flag("replica-serve-stale-data", true)
            .alias("slave-serve-stale-data")
            .honoured();
    public static final Directive<Boolean> REPLICA_LAZY_FLUSH =
            TOPIC.flag("replica-lazy-flush", false).alias("slave-lazy-flush").meaningless();
    public static final Directive<Boolean> REPLICA_IGNORE_MAXMEMORY = TOPIC.flag("replica-ignore-maxmemory", true)
            .alias("slave-ignore-maxmemory")
            .honoured();
    public static final Directive<Boolean> REPLICA_IGNORE_DISK_WRITE_ERRORS =
            TOPIC.flag("replica-ignore-disk-write-errors", false).honoured();
    public static final Directive<Boolean> REPLICA_ANNOUNCED =
            TOPIC.flag("replica-announced", true).honoured();
    public static final Directive<String> REPLICA_ANNOUNCE_IP =
            TOPIC.text("replica-announce-ip", "").alias("slave-announce-ip").honoured();
    public static final Directive<Integer> REPLICA_ANNOUNCE_PORT =
            TOPIC.port("replica-announce-port", 0).alias("slave-announce-port").honoured();
    public static final Directive<String> PROPAGATION_ERROR_BEHAVIOR = TOPIC.word(
                    "propagation-error-behavior", "ignore", "ignore panic panic-on-replicas")
            .honoured();
    public static final Directive<Integer> SHUTDOWN_TIMEOUT =
            TOPIC.integer("shutdown-timeout", 10, 0).honoured();

    private ReplicationDirectives() {}
}
