package io.russet.admin.app;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.russet.admin.diagnosis.Diagnosis;
import io.russet.admin.diagnosis.Finding;
import io.russet.admin.security.Passwords;
import io.russet.admin.survey.NodeView;
import io.russet.admin.survey.Picture;
import io.russet.admin.survey.Roster;
import io.russet.admin.watch.Samples;
import io.russet.service.metrics.Families;
import java.util.List;
import java.util.Locale;

/** Turns the last survey into metrics. No label names a node or a user. */
record AdminMetrics(Roster roster, Samples samples, Passwords passwords) implements MultiCollector {
    @Override
    public MetricSnapshots collect() {
        Picture picture = roster.latest();
        List<Finding> findings = Diagnosis.of(picture, samples::requestsPerSecond);
        Families out = new Families();
        out.gauge("admin_nodes", "Nodes that are known.", picture.nodes().size());
        out.gauge(
                "admin_nodes_up",
                "Nodes that answer.",
                picture.nodes().stream().filter(NodeView::up).count());
        out.gauge(
                "admin_last_survey_timestamp_seconds",
                "When they were last asked.",
                picture.time().getEpochSecond());
        out.counter("admin_failed_sign_ins", "Wrong passwords.", passwords.failures());
        out.labelled("code", List.of(Finding.Code.values()), code -> code.name().toLowerCase(Locale.ROOT))
                .gauge(
                        "admin_findings",
                        "What the diagnosis lists.",
                        code -> findings.stream()
                                .filter(finding -> finding.code() == code)
                                .count());
        return out.build();
    }
}
