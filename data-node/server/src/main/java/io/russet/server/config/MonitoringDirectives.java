package io.russet.server.config;

import java.util.List;

/** The slow log and latency tracking. */
public final class MonitoringDirectives {
    static final Topic TOPIC = new Topic();

    public static final Directive<Long> SLOWLOG_LOG_SLOWER_THAN =
            TOPIC.number("slowlog-log-slower-than", 10_000, -1).honoured();
    public static final Directive<Long> SLOWLOG_MAX_LEN =
            TOPIC.number("slowlog-max-len", 128, 0).honoured();
    public static final Directive<Long> LATENCY_MONITOR_THRESHOLD =
            TOPIC.number("latency-monitor-threshold", 0, 0).honoured();
    public static final Directive<Boolean> LATENCY_TRACKING =
            TOPIC.flag("latency-tracking", true).honoured();
    public static final Directive<List<Double>> LATENCY_TRACKING_INFO_PERCENTILES = TOPIC.of(
                    "latency-tracking-info-percentiles", new ListSyntax.Percentiles(), List.of(50.0, 99.0, 99.9))
            .honoured();

    private MonitoringDirectives() {}
}
