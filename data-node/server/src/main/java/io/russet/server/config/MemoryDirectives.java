package io.russet.server.config;

import io.russet.storage.upkeep.EvictionPolicy;

/** Limiting and reclaiming memory. Compaction is always on, and large values are always freed in slices. */
public final class MemoryDirectives {
    static final Topic TOPIC = new Topic();

    /** Bytes; 0 is no limit. */
    public static final Directive<Long> MAXMEMORY =
            TOPIC.size("maxmemory", 0, 0).honoured();

    public static final Directive<EvictionPolicy> MAXMEMORY_POLICY = TOPIC.choice(
                    "maxmemory-policy", EvictionPolicy.NOEVICTION, EvictionPolicy.values())
            .honoured();
    public static final Directive<Integer> MAXMEMORY_SAMPLES =
            TOPIC.integer("maxmemory-samples", 5, 1).honoured();
    public static final Directive<ClientMemoryLimit> MAXMEMORY_CLIENTS = TOPIC.of(
                    "maxmemory-clients", new ClientMemoryLimit.SizeOrPercent(), ClientMemoryLimit.NONE)
            .honoured();
    public static final Directive<Integer> LFU_LOG_FACTOR =
            TOPIC.integer("lfu-log-factor", 10, 0).honoured();

    /** Minutes. */
    public static final Directive<Integer> LFU_DECAY_TIME =
            TOPIC.integer("lfu-decay-time", 1, 0).honoured();

    public static final Directive<Integer> ACTIVE_EXPIRE_EFFORT =
            TOPIC.integer("active-expire-effort", 1, 1, 10).honoured();
    public static final Directive<Boolean> LAZYFREE_LAZY_USER_FLUSH =
            TOPIC.flag("lazyfree-lazy-user-flush", false).honoured();

    public static final Directive<Boolean> LAZYFREE_LAZY_EVICTION =
            TOPIC.flag("lazyfree-lazy-eviction", false).honoured();
    public static final Directive<Boolean> LAZYFREE_LAZY_EXPIRE =
            TOPIC.flag("lazyfree-lazy-expire", false).honoured();
    public static final Directive<Boolean> LAZYFREE_LAZY_SERVER_DEL =
            TOPIC.flag("lazyfree-lazy-server-del", false).honoured();
    public static final Directive<Boolean> LAZYFREE_LAZY_USER_DEL =
            TOPIC.flag("lazyfree-lazy-user-del", false).meaningless();
    public static final Directive<Boolean> ACTIVEDEFRAG =
            TOPIC.flag("activedefrag", false).meaningless();
    public static final Directive<Integer> ACTIVE_DEFRAG_CYCLE_MIN =
            TOPIC.integer("active-defrag-cycle-min", 1, 1, 99).meaningless();
    public static final Directive<Integer> ACTIVE_DEFRAG_CYCLE_MAX =
            TOPIC.integer("active-defrag-cycle-max", 25, 1, 99).meaningless();
    public static final Directive<Integer> ACTIVE_DEFRAG_THRESHOLD_LOWER =
            TOPIC.integer("active-defrag-threshold-lower", 10, 0, 1000).meaningless();
    public static final Directive<Integer> ACTIVE_DEFRAG_THRESHOLD_UPPER =
            TOPIC.integer("active-defrag-threshold-upper", 100, 0, 1000).meaningless();
    public static final Directive<Long> ACTIVE_DEFRAG_MAX_SCAN_FIELDS =
            TOPIC.number("active-defrag-max-scan-fields", 1000, 1).meaningless();
    public static final Directive<Long> ACTIVE_DEFRAG_IGNORE_BYTES =
            TOPIC.size("active-defrag-ignore-bytes", 100L << 20, 1).meaningless();
    public static final Directive<Boolean> JEMALLOC_BG_THREAD =
            TOPIC.flag("jemalloc-bg-thread", true).meaningless();
    public static final Directive<Boolean> DISABLE_THP =
            TOPIC.flag("disable-thp", true).immutable().meaningless();

    public static final Directive<Integer> MAXMEMORY_EVICTION_TENACITY =
            TOPIC.integer("maxmemory-eviction-tenacity", 10, 0, 100).stored();

    private MemoryDirectives() {}
}
