package io.russet.coordinator.model;

import io.russet.protocol.bytes.SlotSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The cluster and the nodes around it, as they were found.
 *
 * @param openSlots those that some node has open for moving key by key
 * @param unrest why the nodes' answers do not make one settled picture, or null if they do
 * @param serving every member that answers says so
 */
public record Survey(
        List<Node> nodes, SlotSet openSlots, @Nullable String unrest, boolean serving) {
    public Node node(String id) {
        return nodes.stream()
                .filter(node -> node.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new Refusal(Refusal.Code.UNSETTLED, "the node " + id + " is no longer there"));
    }

    /** The primaries that have slots. */
    public List<Node> owners() {
        return nodes.stream().filter(node -> node.isMember() && node.hasSlots()).toList();
    }

    /** Those that answer. */
    public List<Node> replicasOf(Node primary) {
        return nodes.stream()
                .filter(node -> node.isPresent() && primary.id().equals(node.primaryId()))
                .toList();
    }

    public SlotSet unownedSlots() {
        return owners().stream().map(Node::slots).reduce(SlotSet.ALL, SlotSet::minus);
    }

    /** For each member's id, its address. */
    public Map<String, String> members() {
        return nodes.stream()
                .filter(Node::isMember)
                .collect(Collectors.toMap(Node::id, node -> node.place().address()));
    }

    /** The fewest replicas in step that any shard has. */
    public int replicasPerShard() {
        return owners().stream()
                .mapToInt(owner -> (int) replicasOf(owner).stream()
                        .filter(replica -> replica.contents().synced())
                        .count())
                .min()
                .orElse(0);
    }

    public boolean isHealthy() {
        return serving
                && unownedSlots().isEmpty()
                && nodes.stream()
                        .filter(Node::isMember)
                        .allMatch(node -> node.isPresent() && node.contents().synced());
    }
}
