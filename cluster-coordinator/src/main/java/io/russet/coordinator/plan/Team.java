package io.russet.coordinator.plan;

import io.russet.coordinator.model.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A shard as it is to be. */
final class Team {
    static final int SAME_HOST = 1000;
    private static final int TOO_SMALL = 1_000_000;

    final Node primary;

    /** The primary that has its slots now, or null if the shard is new. */
    final @Nullable Node owner;

    final List<Node> replicas = new ArrayList<>();

    Team(Node primary, @Nullable Node owner) {
        this.primary = primary;
        this.owner = owner;
    }

    Stream<Node> nodes() {
        return Stream.concat(Stream.of(primary), replicas.stream());
    }

    /** Whether the node is one of its replicas now. */
    boolean isFollowedBy(Node node) {
        return (owner == null ? primary : owner).id().equals(node.primaryId())
                && !(owner == null && primary.isReplica());
    }

    /** How bad it would be for the node to be in this shard with those that it has, apart from one. A host counts for more than all zones, and too little memory for more than all hosts. */
    int closenessTo(Node node, @Nullable Node without) {
        return (isTooSmall(node) ? TOO_SMALL : 0)
                + nodes().filter(other -> !other.equals(without))
                        .mapToInt(other -> closeness(node, other))
                        .sum();
    }

    private boolean isTooSmall(Node node) {
        return owner != null
                && !node.equals(owner)
                && !isFollowedBy(node)
                && !node.contents().canHold(owner.contents().usedBytes());
    }

    static int closeness(Node first, Node second) {
        boolean sameZone = !first.place().zone().isEmpty()
                && first.place().zone().equals(second.place().zone());
        return (first.place().host().equals(second.place().host()) ? SAME_HOST : 0) + (sameZone ? 1 : 0);
    }
}
