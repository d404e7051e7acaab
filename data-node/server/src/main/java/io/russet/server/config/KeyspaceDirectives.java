package io.russet.server.config;

/** Databases, their events, and the sizes up to which values keep a compact encoding. */
public final class KeyspaceDirectives {
    static final Topic TOPIC = new Topic();

    public static final Directive<Integer> DATABASES =
            TOPIC.integer("databases", 16, 1).immutable().honoured();

    /** A mask of {@link KeyspaceEvents}. */
    public static final Directive<Integer> NOTIFY_KEYSPACE_EVENTS =
            TOPIC.of("notify-keyspace-events", new KeyspaceEvents.Letters(), 0).honoured();

    public static final Directive<Long> HASH_MAX_LISTPACK_ENTRIES = TOPIC.number("hash-max-listpack-entries", 512, 0)
            .alias("hash-max-ziplist-entries")
            .honoured();
    public static final Directive<Long> HASH_MAX_LISTPACK_VALUE = TOPIC.size("hash-max-listpack-value", 64, 0)
            .alias("hash-max-ziplist-value")
            .honoured();
    public static final Directive<Long> SET_MAX_INTSET_ENTRIES =
            TOPIC.number("set-max-intset-entries", 512, 0).honoured();
    public static final Directive<Long> SET_MAX_LISTPACK_ENTRIES =
            TOPIC.number("set-max-listpack-entries", 128, 0).honoured();
    public static final Directive<Long> SET_MAX_LISTPACK_VALUE =
            TOPIC.number("set-max-listpack-value", 64, 0).honoured();
    public static final Directive<Long> ZSET_MAX_LISTPACK_ENTRIES = TOPIC.number("zset-max-listpack-entries", 128, 0)
            .alias("zset-max-ziplist-entries")
            .honoured();
    public static final Directive<Long> ZSET_MAX_LISTPACK_VALUE = TOPIC.size("zset-max-listpack-value", 64, 0)
            .alias("zset-max-ziplist-value")
            .honoured();

    /** Elements in a block if positive; -1 to -5 mean 4 to 64 KB. */
    public static final Directive<Integer> LIST_MAX_LISTPACK_SIZE = TOPIC.integer(
                    "list-max-listpack-size", -2, Integer.MIN_VALUE)
            .alias("list-max-ziplist-size")
            .honoured();

    public static final Directive<Boolean> ACTIVEREHASHING =
            TOPIC.flag("activerehashing", true).meaningless();
    public static final Directive<String> LIST_MAX_ZIPLIST_ENTRIES =
            TOPIC.text("list-max-ziplist-entries", "").startOnly().meaningless();
    public static final Directive<String> LIST_MAX_ZIPLIST_VALUE =
            TOPIC.text("list-max-ziplist-value", "").startOnly().meaningless();

    public static final Directive<Integer> LIST_COMPRESS_DEPTH =
            TOPIC.integer("list-compress-depth", 0, 0).honoured();
    public static final Directive<Long> HLL_SPARSE_MAX_BYTES =
            TOPIC.size("hll-sparse-max-bytes", 3000, 0).honoured();
    public static final Directive<Long> STREAM_NODE_MAX_BYTES =
            TOPIC.size("stream-node-max-bytes", 4096, 0).honoured();
    public static final Directive<Long> STREAM_NODE_MAX_ENTRIES =
            TOPIC.number("stream-node-max-entries", 100, 0).honoured();
    public static final Directive<Long> TRACKING_TABLE_MAX_KEYS =
            TOPIC.number("tracking-table-max-keys", 1_000_000, 0).honoured();

    public static final Directive<Integer> EXPIRE_JITTER_PERCENT =
            TOPIC.integer("expire-jitter-percent", 0, 0, 100).honoured();
    public static final Directive<String> EXPIRE_JITTER_PATTERN =
            TOPIC.text("expire-jitter-pattern", "*").honoured();

    private KeyspaceDirectives() {}
}
