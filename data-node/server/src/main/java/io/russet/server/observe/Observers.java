package io.russet.server.observe;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.command.Command;
import io.russet.server.command.Flag;
import io.russet.server.config.Config;
import io.russet.server.config.MonitoringDirectives;
import io.russet.server.system.Clock;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;

/** Shows each command that has run to all that watch. While none has a use for it, that costs three comparisons. */
public final class Observers {
    public final SlowLog slowLog;
    public final LatencyEvents latency = new LatencyEvents();
    public final Monitors monitors;
    public final HotKeys hotKeys;

    private final Clock clock;
    private long slowNanos;
    private long notableNanos;
    private boolean tracksLatency;

    public Observers(Config config, Clock clock, RandomGenerator random) {
        this.clock = clock;
        slowLog = new SlowLog(config);
        monitors = new Monitors(clock);
        hotKeys = new HotKeys(random);
        config.watch(MonitoringDirectives.SLOWLOG_LOG_SLOWER_THAN, micros -> {
            slowNanos = micros < 0 ? Long.MAX_VALUE : TimeUnit.MICROSECONDS.toNanos(micros);
            notableNanos = Math.min(slowNanos, latency.thresholdNanos());
        });
        config.watch(MonitoringDirectives.LATENCY_MONITOR_THRESHOLD, ms -> {
            latency.setThresholdMs(ms);
            notableNanos = Math.min(slowNanos, latency.thresholdNanos());
        });
        config.watch(MonitoringDirectives.LATENCY_TRACKING, on -> tracksLatency = on);
    }

    /** A command has had its first run, after which it may wait. */
    public void began(Client client, Command command, List<Bytes> request) {
        if (hotKeys.isSampleDue()) {
            hotKeys.sample(client.database.index(), command, request);
        }
        if (!monitors.isEmpty() && !command.has(Flag.ADMIN)) {
            monitors.show(client, Redaction.of(command, request));
        }
    }

    /** A command has ended, and its runs together took so long. */
    public void ended(Client client, Command command, List<Bytes> request, long nanos) {
        if (tracksLatency) {
            command.stats().recordLatency(nanos);
        }
        if (nanos >= notableNanos) {
            latency.add(command.has(Flag.FAST) ? "fast-command" : "command", nanos, clock.unixMs());
            if (nanos >= slowNanos && !command.has(Flag.SKIP_SLOWLOG)) {
                slowLog.add(client, Redaction.of(command, request), nanos / 1000, clock.unixMs());
            }
        }
    }
}
