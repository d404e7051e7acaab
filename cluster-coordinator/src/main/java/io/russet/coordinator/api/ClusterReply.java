package io.russet.coordinator.api;

import io.russet.coordinator.ledger.Ledger;
import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Survey;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cluster as it is, beside what it should be.
 *
 * @param operation the id of the one that is running
 * @param obstacle why nothing is being done about a difference, or empty
 * @param leader the name of the member that leads
 */
@Schema(name = "Cluster")
record ClusterReply(
        Actual actual,
        @Nullable Shape desired,
        Ledger.Pursuit pursuit,
        @Nullable String operation,
        String obstacle,
        String leader) {
    /** {@code replicasPerShard} is the fewest in step that any shard has. */
    record Actual(
            int shards,
            int replicasPerShard,
            boolean healthy,
            String unownedSlots,
            String openSlots,
            List<NodeReply> nodes) {
        static Actual of(Survey survey) {
            return new Actual(
                    survey.owners().size(),
                    survey.replicasPerShard(),
                    survey.isHealthy(),
                    survey.unownedSlots().text(),
                    survey.openSlots().text(),
                    survey.nodes().stream().map(NodeReply::of).toList());
        }
    }

    @Schema(name = "Node")
    record NodeReply(
            String id,
            String address,
            String name,
            String host,
            String zone,
            Node.Standing standing,
            @Nullable String primary,
            String slots,
            int slotCount,
            long keys,
            long usedBytes,
            boolean synced,
            String note) {
        static NodeReply of(Node node) {
            Node.Place place = node.place();
            return new NodeReply(
                    node.id(),
                    place.address(),
                    place.name(),
                    place.host(),
                    place.zone(),
                    node.standing(),
                    node.primaryId(),
                    node.slots().text(),
                    node.slots().size(),
                    node.contents().keys(),
                    node.contents().usedBytes(),
                    node.contents().synced(),
                    node.note());
        }
    }
}
