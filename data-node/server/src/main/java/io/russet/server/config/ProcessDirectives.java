package io.russet.server.config;

import java.nio.file.Path;
import java.util.List;

/** The node as a process: its files, its log and its timer. */
public final class ProcessDirectives {
    static final Topic TOPIC = new Topic();

    /** Always absolute. A JVM cannot change its working directory, so resolve every file against this. */
    public static final Directive<Path> DIR =
            TOPIC.of("dir", new DirectorySyntax(), Path.of("")).guarded().honoured();

    public static final Directive<String> PIDFILE =
            TOPIC.of("pidfile", new TextSyntax.FilePath(), "").immutable().honoured();
    public static final Directive<String> LOGFILE =
            TOPIC.of("logfile", new TextSyntax.FilePath(), "").immutable().honoured();
    public static final Directive<LogLevel> LOGLEVEL =
            TOPIC.choice("loglevel", LogLevel.NOTICE, LogLevel.values()).honoured();
    /** Russet's own: a process that has one connects only to those that have the same. */
    public static final Directive<String> DEPLOYMENT_ID =
            TOPIC.text("deployment-id", "").honoured();

    public static final Directive<Integer> HZ =
            TOPIC.of("hz", new NumberSyntax.Clamped(1, 500), 10).honoured();

    public static final Directive<Boolean> DAEMONIZE =
            TOPIC.flag("daemonize", false).immutable().meaningless();
    public static final Directive<String> SUPERVISED = TOPIC.word("supervised", "no", "upstart systemd auto no")
            .immutable()
            .meaningless();
    public static final Directive<Boolean> DYNAMIC_HZ =
            TOPIC.flag("dynamic-hz", true).meaningless();
    public static final Directive<Boolean> ALWAYS_SHOW_LOGO =
            TOPIC.flag("always-show-logo", false).immutable().meaningless();
    public static final Directive<Boolean> SET_PROC_TITLE =
            TOPIC.flag("set-proc-title", true).immutable().meaningless();
    public static final Directive<String> PROC_TITLE_TEMPLATE = TOPIC.text(
                    "proc-title-template", "{title} {listen-addr} {server-mode}")
            .meaningless();
    public static final Directive<Boolean> SYSLOG_ENABLED =
            TOPIC.flag("syslog-enabled", false).immutable().meaningless();
    public static final Directive<String> SYSLOG_IDENT =
            TOPIC.text("syslog-ident", "redis").immutable().meaningless();
    public static final Directive<String> SYSLOG_FACILITY = TOPIC.word(
                    "syslog-facility", "local0", "user local0 local1 local2 local3 local4 local5 local6 local7")
            .immutable()
            .meaningless();
    public static final Directive<Boolean> CRASH_LOG_ENABLED =
            TOPIC.flag("crash-log-enabled", true).meaningless();
    public static final Directive<Boolean> CRASH_MEMCHECK_ENABLED =
            TOPIC.flag("crash-memcheck-enabled", true).meaningless();
    public static final Directive<Boolean> USE_EXIT_ON_PANIC =
            TOPIC.flag("use-exit-on-panic", false).hidden().meaningless();
    public static final Directive<Integer> WATCHDOG_PERIOD =
            TOPIC.integer("watchdog-period", 0, 0).hidden().meaningless();
    public static final Directive<String> IGNORE_WARNINGS =
            TOPIC.text("ignore-warnings", "").meaningless();
    public static final Directive<String> LOCALE_COLLATE =
            TOPIC.text("locale-collate", "").meaningless();
    public static final Directive<String> OOM_SCORE_ADJ = TOPIC.of(
                    "oom-score-adj",
                    new ChoiceSyntax<>(
                            List.of("no", "yes", "relative", "absolute"), List.of("no", "yes", "yes", "absolute")),
                    "no")
            .meaningless();
    public static final Directive<List<Long>> OOM_SCORE_ADJ_VALUES = TOPIC.of(
                    "oom-score-adj-values", new ListSyntax.OomScores(), List.of(0L, 200L, 800L))
            .meaningless();
    public static final Directive<String> SERVER_CPULIST =
            TOPIC.text("server_cpulist", "").immutable().meaningless();
    public static final Directive<String> BIO_CPULIST =
            TOPIC.text("bio_cpulist", "").immutable().meaningless();
    public static final Directive<String> AOF_REWRITE_CPULIST =
            TOPIC.text("aof_rewrite_cpulist", "").immutable().meaningless();
    public static final Directive<String> BGSAVE_CPULIST =
            TOPIC.text("bgsave_cpulist", "").immutable().meaningless();
    public static final Directive<String> LUA_REPLICATE_COMMANDS =
            TOPIC.text("lua-replicate-commands", "").startOnly().meaningless();

    public static final Directive<Long> BUSY_REPLY_THRESHOLD = TOPIC.number("busy-reply-threshold", 5000, 0)
            .alias("lua-time-limit")
            .honoured();

    public static final Directive<List<List<String>>> LOADMODULE = TOPIC.of(
                    "loadmodule", new ListSyntax.Lines(), List.of())
            .startOnly()
            .refused(MissingFeature.MODULES);

    private ProcessDirectives() {}
}
