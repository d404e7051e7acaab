package io.russet.coordinator.plan;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Survey;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a fixed number of shards and replicas asks of nodes that can only be added and removed at the end of a row, as a StatefulSet's pods
 * are.
 *
 * @param kept the names of the nodes that the numbers need
 * @param surplus the names of those beyond them
 */
public record Sizing(int shards, int replicasPerShard, List<String> kept, List<String> surplus) {
    public boolean isMetBy(Shape shape) {
        return shape.shards() == shards
                && shape.replicasPerShard() == replicasPerShard
                && shape.exclude().containsAll(surplus);
    }

    /** The shape to state. All else that the last one said stays, but for the weights of nodes that go or have gone. */
    public Shape shapeAfter(Shape last, Survey survey) {
        Map<String, Double> weights = new TreeMap<>(last.weights());
        weights.keySet()
                .removeIf(name -> survey.nodes().stream().noneMatch(node -> isKept(node) && node.isCalled(name)));
        return new Shape(shards, replicasPerShard, last.balanceBy(), weights, surplus, last.maxBytesPerSecond());
    }

    /**
     * Whether removing the surplus loses nothing. A surplus node that is silent may be anything, so this goes by those that stay: they must
     * be the whole cluster, healthy, with every slot and replica.
     */
    public boolean isDrained(Survey survey) {
        return survey.unrest() == null
                && survey.isHealthy()
                && survey.openSlots().isEmpty()
                && survey.replicasPerShard() >= replicasPerShard
                && survey.nodes().stream()
                        .allMatch(node -> isKept(node)
                                || node.standing() == Node.Standing.SPARE
                                || node.id().isEmpty());
    }

    private boolean isKept(Node node) {
        return kept.stream().anyMatch(node::isCalled);
    }
}
