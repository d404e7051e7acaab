package io.russet.server.commands.info;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.shutdown.Shutdown;
import io.russet.server.system.Clock;
import io.russet.server.system.Host;
import io.russet.server.system.ProcessFigures;
import io.russet.server.system.Version;

/** The sections about what the node is. */
public final class ProcessSections {

    private static final long SECONDS_PER_DAY = 86_400;

    private final Config config;
    private final Host host;
    private final Clock clock;
    private final Shutdown shutdown;
    private final String runId;
    private final String mode;

    private final long startNanos;

    public ProcessSections(Config config, Host host, Clock clock, String runId, String mode, Shutdown shutdown) {
        this.mode = mode;
        this.config = config;
        this.host = host;
        this.clock = clock;
        this.shutdown = shutdown;
        this.runId = runId;
        startNanos = clock.nanos();
    }

    void server(Fields fields) {
        long uptimeSeconds = (clock.nanos() - startNanos) / 1_000_000_000;
        fields.put("redis_version", Version.REDIS);
        fields.put("russet_version", Version.RUSSET);
        fields.put("java_version", Runtime.version());
        fields.put("redis_mode", mode);
        fields.put(
                "os",
                System.getProperty("os.name") + " " + System.getProperty("os.version") + " "
                        + System.getProperty("os.arch"));
        fields.put("arch_bits", System.getProperty("sun.arch.data.model", "64"));
        fields.put("multiplexing_api", host.transport());
        fields.put("process_id", ProcessHandle.current().pid());
        fields.put("process_supervised", "no");
        fields.put("run_id", runId);
        if (!config.get(ProcessDirectives.DEPLOYMENT_ID).isEmpty()) {
            fields.put("deployment_id", config.get(ProcessDirectives.DEPLOYMENT_ID));
        }
        fields.put("tcp_port", host.port());
        fields.put("server_time_usec", clock.unixMicros());
        fields.put("uptime_in_seconds", uptimeSeconds);
        fields.put("uptime_in_days", uptimeSeconds / SECONDS_PER_DAY);
        fields.put("hz", config.get(ProcessDirectives.HZ));
        fields.put("configured_hz", config.get(ProcessDirectives.HZ));
        fields.put(
                "config_file",
                config.file().map(file -> Bytes.utf8(file.toString())).orElse(new Bytes()));
        fields.put("io_threads_active", config.get(NetworkDirectives.IO_THREADS) > 1);
        if (shutdown.remainingMs() >= 0) {
            fields.put("shutdown_in_milliseconds", shutdown.remainingMs());
        }
    }

    static void cpu(Fields fields) {
        ProcessFigures.read().ifPresent(figures -> {
            fields.put("used_cpu_sys", Fields.decimal(figures.systemSeconds(), 6));
            fields.put("used_cpu_user", Fields.decimal(figures.userSeconds(), 6));
        });
    }
}
