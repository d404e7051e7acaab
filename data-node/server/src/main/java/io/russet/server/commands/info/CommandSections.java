package io.russet.server.commands.info;

import io.russet.server.command.Command;
import io.russet.server.command.CommandTable;
import io.russet.server.config.Config;
import io.russet.server.config.MonitoringDirectives;
import io.russet.server.stats.CommandStats;
import java.util.List;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** The sections about what each command has cost. */
public final class CommandSections {
    private final Config config;
    private final CommandTable table;

    public CommandSections(Config config, CommandTable table) {
        this.config = config;
        this.table = table;
    }

    void calls(Fields fields) {
        for (Command command : table.commandsAndSubcommands()) {
            CommandStats own = command.stats();
            if (own.isUsed()) {
                fields.put(
                        "cmdstat_" + command.fullName(),
                        "calls=" + own.calls + ",usec=" + own.nanos / 1000
                                + ",usec_per_call="
                                + Fields.decimal(own.calls == 0 ? 0 : own.nanos / 1000.0 / own.calls, 2)
                                + ",rejected_calls=" + own.rejected + ",failed_calls=" + own.failed);
            }
        }
    }

    void latency(Fields fields) {
        List<Double> percentiles = config.get(MonitoringDirectives.LATENCY_TRACKING_INFO_PERCENTILES);
        for (Command command : table.commandsAndSubcommands()) {
            Histogram histogram = command.stats().latency();
            if (histogram != null && config.get(MonitoringDirectives.LATENCY_TRACKING)) {
                fields.put(
                        "latency_percentiles_usec_" + command.fullName(),
                        percentiles.stream()
                                .map(percentile -> "p"
                                        + MonitoringDirectives.LATENCY_TRACKING_INFO_PERCENTILES.render(
                                                List.of(percentile))
                                        + "="
                                        + Fields.decimal((double) histogram.getValueAtPercentile(percentile) / 1000, 3))
                                .collect(Collectors.joining(",")));
            }
        }
    }
}
