package io.russet.server.config;

import java.util.List;

/** Snapshots and the append-only file. */
public final class PersistenceDirectives {
    static final Topic TOPIC = new Topic();

    /** Seconds and changes, in turn. */
    public static final Directive<List<Long>> SAVE = TOPIC.of(
                    "save", new ListSyntax.SavePoints(), List.of(3600L, 1L, 300L, 100L, 60L, 10_000L))
            .honoured();

    public static final Directive<List<String>> SHUTDOWN_ON_SIGINT = TOPIC.of(
                    "shutdown-on-sigint", new ListSyntax.ShutdownOptions(), List.of("default"))
            .honoured();
    public static final Directive<List<String>> SHUTDOWN_ON_SIGTERM = TOPIC.of(
                    "shutdown-on-sigterm", new ListSyntax.ShutdownOptions(), List.of("default"))
            .honoured();
    public static final Directive<Boolean> APPENDONLY =
            TOPIC.flag("appendonly", false).honoured();

    public static final Directive<String> DBFILENAME = TOPIC.of(
                    "dbfilename", new TextSyntax.BaseName("dbfilename", "filename", true), "dump.rdb")
            .guarded()
            .honoured();
    public static final Directive<Boolean> RDBCHECKSUM =
            TOPIC.flag("rdbchecksum", true).immutable().honoured();
    public static final Directive<Boolean> RDBCOMPRESSION =
            TOPIC.flag("rdbcompression", true).honoured();
    public static final Directive<Boolean> RDB_DEL_SYNC_FILES =
            TOPIC.flag("rdb-del-sync-files", false).honoured();
    public static final Directive<Boolean> RDB_SAVE_INCREMENTAL_FSYNC =
            TOPIC.flag("rdb-save-incremental-fsync", true).honoured();
    public static final Directive<Boolean> STOP_WRITES_ON_BGSAVE_ERROR =
            TOPIC.flag("stop-writes-on-bgsave-error", true).honoured();
    public static final Directive<String> SANITIZE_DUMP_PAYLOAD =
            TOPIC.word("sanitize-dump-payload", "no", "no yes clients").meaningless();
    public static final Directive<Integer> RDB_KEY_SAVE_DELAY =
            TOPIC.integer("rdb-key-save-delay", 0, Integer.MIN_VALUE).hidden().honoured();
    public static final Directive<Integer> KEY_LOAD_DELAY =
            TOPIC.integer("key-load-delay", 0, Integer.MIN_VALUE).hidden().honoured();
    public static final Directive<Integer> LOADING_PROCESS_EVENTS_INTERVAL_BYTES = TOPIC.integer(
                    "loading-process-events-interval-bytes", 2 << 20, 1024)
            .hidden()
            .meaningless();
    public static final Directive<String> APPENDFILENAME = TOPIC.of(
                    "appendfilename", new TextSyntax.BaseName("appendfilename", "filename", false), "appendonly.aof")
            .immutable()
            .honoured();
    public static final Directive<String> APPENDDIRNAME = TOPIC.of(
                    "appenddirname", new TextSyntax.BaseName("appenddirname", "dirname", false), "appendonlydir")
            .immutable()
            .honoured();
    public static final Directive<String> APPENDFSYNC =
            TOPIC.word("appendfsync", "everysec", "everysec always no").honoured();
    public static final Directive<Boolean> NO_APPENDFSYNC_ON_REWRITE =
            TOPIC.flag("no-appendfsync-on-rewrite", false).honoured();
    public static final Directive<Integer> AUTO_AOF_REWRITE_PERCENTAGE =
            TOPIC.integer("auto-aof-rewrite-percentage", 100, 0).honoured();
    public static final Directive<Long> AUTO_AOF_REWRITE_MIN_SIZE =
            TOPIC.size("auto-aof-rewrite-min-size", 64L << 20, 0).honoured();
    public static final Directive<Boolean> AOF_LOAD_TRUNCATED =
            TOPIC.flag("aof-load-truncated", true).honoured();
    public static final Directive<Boolean> AOF_USE_RDB_PREAMBLE =
            TOPIC.flag("aof-use-rdb-preamble", true).honoured();
    public static final Directive<Boolean> AOF_TIMESTAMP_ENABLED =
            TOPIC.flag("aof-timestamp-enabled", false).honoured();
    public static final Directive<Boolean> AOF_REWRITE_INCREMENTAL_FSYNC =
            TOPIC.flag("aof-rewrite-incremental-fsync", true).honoured();
    public static final Directive<Boolean> AOF_DISABLE_AUTO_GC =
            TOPIC.flag("aof-disable-auto-gc", false).hidden().honoured();

    private PersistenceDirectives() {}
}
