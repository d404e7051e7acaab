package io.russet.coordinator.run;

import static java.util.Objects.requireNonNull;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Survey;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.client.View;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Closes slots that a move has left open. If keys may have gone to the target, the move is finished. Keys in a slot that nobody is known to
 * have been sending are of unknown age: giving them to the owner could bring deleted ones back, so they are left to an operator.
 */
final class OpenSlots {
    private final NodeClients clients;
    private final Survey survey;
    private final SlotSet ownMoves;
    private final Map<Node, View> primaries = new LinkedHashMap<>();

    /** {@code ownMoves} are the slots that the coordinator itself may have begun to move key by key. */
    OpenSlots(NodeClients clients, Survey survey, SlotSet ownMoves) {
        this.clients = clients;
        this.survey = survey;
        this.ownMoves = ownMoves;
        survey.nodes().stream()
                .filter(node -> node.isPresent() && !node.isReplica())
                .forEach(node -> primaries.put(node, clients.of(node).view()));
    }

    void close(int slot) {
        Node owner = survey.owners().stream()
                .filter(node -> node.slots().has(slot))
                .findFirst()
                .orElseThrow(() -> unknown(slot, "has no owner"));
        String sendingTo = requireNonNull(primaries.get(owner)).migrating().get(slot);
        List<Node> holders = primaries.keySet().stream()
                .filter(node -> !node.equals(owner))
                .filter(node -> node.id().equals(sendingTo)
                        || clients.of(node)
                                        .ask("CLUSTER", "COUNTKEYSINSLOT", slot)
                                        .number()
                                > 0)
                .toList();
        if (holders.isEmpty()) {
            requireNoOrphanedKeys(slot, owner);
        } else if (holders.size() > 1) {
            throw unknown(slot, "has keys on " + holders + " as well as on its owner");
        } else if (sendingTo == null && !ownMoves.has(slot)) {
            throw unknown(slot, "has keys on " + holders.get(0) + " that its owner is not sending");
        }
        holders.forEach(holder -> new KeyMove(clients, owner, holder).move(slot));
        primaries.forEach((node, view) -> {
            if (view.migrating().containsKey(slot) || view.importing().containsKey(slot)) {
                clients.of(node).orderUnless("only with masters", "CLUSTER", "SETSLOT", slot, "STABLE");
            }
        });
    }

    /** A target that dies before it has a slot is not replaced, and the keys that it was given are only on its replicas. */
    private void requireNoOrphanedKeys(int slot, Node owner) {
        for (Node node : survey.nodes()) {
            boolean orphan = node.isPresent()
                    && node.isReplica()
                    && primaries.keySet().stream()
                            .noneMatch(primary -> primary.id().equals(node.primaryId()));
            if (orphan
                    && clients.of(node).ask("CLUSTER", "COUNTKEYSINSLOT", slot).number() > 0) {
                throw new Refusal(
                        Refusal.Code.UNKNOWN_DATA,
                        "keys of slot " + slot + " have left " + owner + " and are only on " + node
                                + "; send that CLUSTER FAILOVER TAKEOVER");
            }
        }
    }

    private static Refusal unknown(int slot, String fact) {
        return new Refusal(
                Refusal.Code.UNKNOWN_DATA,
                "slot " + slot + " " + fact + "; delete them there, or merge them with redis-cli --cluster fix");
    }
}
