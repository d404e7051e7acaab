package io.russet.app.metrics;

import io.prometheus.metrics.model.snapshots.Labels;
import io.russet.server.stats.LatencyFigures;
import io.russet.server.stats.NodeDetails;
import io.russet.server.stats.NodeSnapshot;
import io.russet.service.metrics.Families;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The part of {@link ExporterMetrics} about requests: how many, how slow, and how they failed. */
final class ExporterTraffic {
    /** The node's own codes. Any other is a script's, which may have made it of a key or a value. */
    private static final Set<String> ERROR_CODES = Set.of(
            "ASK",
            "BUSY",
            "BUSYGROUP",
            "BUSYKEY",
            "CLUSTERDOWN",
            "CROSSSLOT",
            "DENIED",
            "ERR",
            "EXECABORT",
            "INVALIDOBJ",
            "IOERR",
            "LOADING",
            "MASTERDOWN",
            "MISCONF",
            "MOVED",
            "NOAUTH",
            "NOGROUP",
            "NOMASTERLINK",
            "NOPERM",
            "NOPROTO",
            "NOREPLICAS",
            "NOSCRIPT",
            "NOTBUSY",
            "OOM",
            "READONLY",
            "TRYAGAIN",
            "UNBLOCKED",
            "UNKILLABLE",
            "WRONGPASS",
            "WRONGTYPE");

    private record Quantile(Labels labels, double micros) {}

    private ExporterTraffic() {}

    static void describe(Families out, NodeSnapshot snapshot, NodeDetails details) {
        NodeSnapshot.Traffic traffic = snapshot.traffic();
        NodeDetails.Activity activity = details.activity();
        out.counter("commands_processed", "Commands run.", traffic.commands());
        out.counter("net_input_bytes", "Bytes read from clients.", traffic.inputBytes());
        out.counter("net_output_bytes", "Bytes written to clients.", traffic.outputBytes());
        out.gauge("pubsub_channels", "Channels with a subscriber.", traffic.channels());
        out.gauge("pubsub_patterns", "Patterns with a subscriber.", traffic.patterns());
        out.untyped("total_error_replies", "Error replies sent.", traffic.errorReplies());
        out.untyped(
                "unexpected_error_replies",
                "Errors where none should be, as in a primary's stream.",
                activity.unexpectedErrors());
        out.untyped("total_reads_processed", "Reads from connections.", activity.reads());
        out.untyped("total_writes_processed", "Writes to connections.", activity.writes());
        out.gauge("migrate_cached_sockets_total", "Connections that are kept for MIGRATE.", activity.migrateSockets());
        NodeMetrics.commands(out, snapshot.commands());
        errors(out, details.errors());
        percentiles(out, details.latency());
        delays(out, details.delays());
    }

    private static void errors(Families out, Map<String, Long> byCode) {
        Map<String, Long> shown = new HashMap<>();
        byCode.forEach((code, count) -> shown.merge(ERROR_CODES.contains(code) ? code : "other", count, Long::sum));
        out.labelled("err", List.copyOf(shown.entrySet()), Map.Entry::getKey)
                .counter("errors", "Error replies by their code.", Map.Entry::getValue);
    }

    /** Three families without a type, as the exporter's quantiles run to 100 and those of a summary only to 1. */
    private static void percentiles(Families out, Map<String, LatencyFigures> byCommand) {
        List<Quantile> quantiles = new ArrayList<>();
        byCommand.forEach((command, figures) -> figures.percentiles()
                .forEach(percentile -> quantiles.add(new Quantile(
                        Labels.of("cmd", command, "quantile", plain(percentile.rank())), percentile.nanos() / 1e3))));
        out.labelled(quantiles, Quantile::labels)
                .untyped(
                        "latency_percentiles_usec",
                        "Percentiles of a command's time since the start.",
                        Quantile::micros);
        Families.Rows<Map.Entry<String, LatencyFigures>> commands =
                out.labelled("cmd", List.copyOf(byCommand.entrySet()), Map.Entry::getKey);
        commands.untyped(
                "latency_percentiles_usec_count",
                "The calls that they are of.",
                row -> row.getValue().calls());
        commands.untyped(
                "latency_percentiles_usec_sum",
                "The time of those calls.",
                row -> row.getValue().nanos() / 1e3);
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    private static void delays(Families out, NodeDetails.Delays delays) {
        out.gauge("slowlog_length", "Entries in the slow log.", delays.slowLogLength());
        out.gauge("slowlog_last_id", "The id of its newest entry.", delays.lastSlowId());
        out.gauge("last_slow_execution_duration_seconds", "How long that command took.", delays.lastSlowMicros() / 1e6);
        Families.Rows<NodeDetails.Spike> spikes = out.labelled("event_name", delays.spikes(), NodeDetails.Spike::event);
        spikes.gauge(
                "latency_spike_last", "When the latency monitor last saw an event.", NodeDetails.Spike::unixSeconds);
        spikes.gauge("latency_spike_duration_seconds", "How long that took.", spike -> spike.ms() / 1e3);
    }
}
