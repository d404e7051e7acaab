package io.russet.coordinator.app;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.russet.coordinator.ledger.Ledger;
import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Operation;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Survey;
import io.russet.coordinator.run.Workshop;
import io.russet.service.metrics.Families;
import java.util.List;
import java.util.Locale;

/** What this member knows at the moment of a scrape. It asks no node and no other member. */
record CoordinatorMetrics(Workshop workshop) implements MultiCollector {
    @Override
    public MetricSnapshots collect() {
        Families families = new Families();
        families.flag(
                "coordinator_leader",
                "Whether this member leads.",
                workshop.log().ledTerm() != 0);
        families.gauge("coordinator_term", "The Raft term.", workshop.log().term());
        families.counter(
                "coordinator_node_calls",
                "Exchanges with nodes.",
                workshop.clients().calls());
        families.counter(
                "coordinator_node_call_failures",
                "Calls that a node has not answered.",
                workshop.clients().failures());
        families.gauge(
                "coordinator_open_breakers",
                "Nodes that surveys leave out for now, as their calls keep failing.",
                workshop.clients().openBreakers());
        addLedger(families, workshop.log().local());
        Survey survey = workshop.surveyor().latest();
        if (survey != null) {
            addSurvey(families, survey);
        }
        return families.build();
    }

    private static void addLedger(Families families, Ledger ledger) {
        Shape desired = ledger.desired();
        if (desired != null) {
            families.gauge("coordinator_desired_shards", "The shards that are asked for.", desired.shards());
            families.gauge(
                    "coordinator_desired_replicas_per_shard",
                    "The replicas that are asked for.",
                    desired.replicasPerShard());
        }
        families.labelled("state", List.of(Operation.State.values()), CoordinatorMetrics::label)
                .gauge(
                        "coordinator_operations",
                        "The operations on record.",
                        state -> (double) ledger.operations().stream()
                                .filter(operation -> operation.status().state() == state)
                                .count());
        ledger.running().map(Operation::status).ifPresent(status -> {
            families.gauge(
                    "coordinator_operation_progress_ratio",
                    "How far the running operation has got.",
                    status.progress());
            families.gauge(
                    "coordinator_operation_moved_bytes", "What the running operation has moved.", status.movedBytes());
        });
    }

    private static void addSurvey(Families families, Survey survey) {
        families.flag(
                "coordinator_cluster_healthy",
                "Whether all slots are served, and all members answer and are in step.",
                survey.isHealthy());
        families.gauge(
                "coordinator_shards",
                "The primaries that have slots.",
                survey.owners().size());
        families.gauge(
                "coordinator_replicas_per_shard",
                "The fewest replicas in step that any shard has.",
                survey.replicasPerShard());
        families.gauge(
                "coordinator_open_slots",
                "Slots that are open for moving key by key.",
                survey.openSlots().size());
        families.labelled("standing", List.of(Node.Standing.values()), CoordinatorMetrics::label)
                .gauge(
                        "coordinator_nodes",
                        "The nodes of the last survey.",
                        standing -> (double) survey.nodes().stream()
                                .filter(node -> node.standing() == standing)
                                .count());
    }

    private static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
