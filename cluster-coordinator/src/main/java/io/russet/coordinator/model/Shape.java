package io.russet.coordinator.model;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What an operator wants the cluster to be. A node is named by its id, its address or the name under which it is listed.
 *
 * @param weights a shard's share of the load is the weight of one of its nodes, or else 1
 * @param exclude nodes that are to leave the cluster, and not to be used
 * @param maxBytesPerSecond for moving slots, or 0 for no limit
 */
public record Shape(
        int shards,
        int replicasPerShard,
        Measure balanceBy,
        Map<String, Double> weights,
        List<String> exclude,
        long maxBytesPerSecond) {
    public static final int MAX_SHARDS = 1024;
    public static final int MAX_REPLICAS = 16;

    /** What the shards are to have their shares of. */
    public enum Measure {
        SLOTS,
        BYTES,
        REQUESTS
    }

    public static Shape of(int shards, int replicasPerShard) {
        return new Shape(shards, replicasPerShard, Measure.SLOTS, Map.of(), List.of(), 0);
    }

    public boolean excludes(Node node) {
        return exclude.stream().anyMatch(node::isCalled);
    }

    public OptionalDouble weightOf(Node node) {
        return weights.entrySet().stream()
                .filter(entry -> node.isCalled(entry.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .max();
    }
}
