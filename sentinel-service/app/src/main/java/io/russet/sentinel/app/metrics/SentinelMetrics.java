package io.russet.sentinel.app.metrics;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.russet.app.metrics.NodeMetrics;
import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.SentinelView;
import io.russet.server.Node;
import io.russet.service.api.Problem;
import io.russet.service.metrics.Families;
import reactor.core.publisher.Mono;

/** Turns one view of the Sentinel into metrics. While the command thread gives none, only the node's own are there. */
public final class SentinelMetrics implements MultiCollector {
    private final Node node;
    private final Mono<SentinelView> view;

    public SentinelMetrics(Node node, Mono<SentinelView> view) {
        this.node = node;
        this.view = view;
    }

    @Override
    public MetricSnapshots collect() {
        Families out = new Families();
        view.onErrorComplete(Problem.class).blockOptional().ifPresent(seen -> describe(out, seen));
        NodeMetrics.loop(out, node);
        NodeMetrics.connections(out, node.snapshot().connections());
        return out.build();
    }

    static void describe(Families out, SentinelView view) {
        out.gauge("sentinel_current_epoch", "The highest epoch that this Sentinel knows of.", view.currentEpoch());
        out.flag("sentinel_tilt", "Whether it has been stalled lately, and so does not act.", view.tilted());
        out.flag(
                "sentinel_last_save_failed",
                "Whether its state could not be saved, so that it gives no votes.",
                !view.canSave());
        SentinelView.Counts counts = view.counts();
        out.counter("sentinel_failed_saves", "Attempts to save its state that failed.", counts.failedSaves());
        out.counter("sentinel_malformed_hellos", "Hello messages that could not be read.", counts.malformedHellos());
        out.counter("sentinel_malformed_infos", "INFO replies that could not be read.", counts.malformedInfos());
        out.counter(
                "sentinel_refused_strangers",
                "Times that a member of another deployment was refused.",
                counts.refusedStrangers());
        Families.Rows<GroupView> groups = out.labelled("group", view.groups(), GroupView::name);
        members(groups);
        failovers(groups);
    }

    private static void members(Families.Rows<GroupView> groups) {
        groups.oneOf(
                "sentinel_group_state",
                "1 for the state that the group is in.",
                "state",
                GroupView.State.values(),
                GroupView::state);
        groups.flag(
                "sentinel_group_healthy",
                "Whether it has a quorum, a primary that is up and no failover.",
                GroupView::healthy);
        groups.gauge("sentinel_group_epoch", "The epoch of the failover that chose the primary.", GroupView::epoch);
        groups.gauge("sentinel_quorum", "Sentinels that must agree that the primary is down.", GroupView::quorum);
        groups.flag("sentinel_has_quorum", "Whether enough Sentinels answer for a failover.", GroupView::hasQuorum);
        groups.gauge(
                "sentinel_replicas",
                "Replicas that are known.",
                group -> group.replicas().size());
        groups.gauge(
                "sentinel_replicas_up",
                "Replicas that answer.",
                group -> group.replicas().stream().filter(GroupView.Server::up).count());
        groups.gauge(
                "sentinel_sentinels",
                "Sentinels that are known, with this one.",
                group -> group.sentinels().size());
        groups.gauge(
                "sentinel_sentinels_up",
                "Sentinels that answer, with this one.",
                group -> group.sentinels().stream()
                        .filter(GroupView.Sentinel::up)
                        .count());
    }

    private static void failovers(Families.Rows<GroupView> groups) {
        groups.counter(
                "sentinel_elections",
                "Elections in which this Sentinel stood.",
                group -> group.counts().elections());
        groups.counter(
                "sentinel_elections_won",
                "Elections that it won.",
                group -> group.counts().electionsWon());
        groups.counter(
                "sentinel_failovers",
                "Failovers that it led to a new primary.",
                group -> group.counts().failovers());
        groups.counter(
                "sentinel_failed_failovers",
                "Failovers that it gave up.",
                group -> group.counts().failedFailovers());
        groups.counter(
                "sentinel_primary_switches",
                "Changes of primary, whoever led them.",
                group -> group.counts().switches());
        groups.summary(
                "sentinel_failover_duration_seconds",
                "Failovers that it led: from the primary's last answer, or the request, to the promotion.",
                group -> group.counts().failovers(),
                group -> group.counts().failoverMs() / 1e3);
        groups.gauge(
                "sentinel_last_failover_duration_seconds",
                "The same for the last one that it led; 0 before the first.",
                group -> group.counts().lastFailoverMs() / 1e3);
    }
}
