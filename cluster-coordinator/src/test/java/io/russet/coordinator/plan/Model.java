package io.russet.coordinator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.coordinator.model.Load;
import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Step;
import io.russet.coordinator.model.Survey;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A cluster on paper. It carries out steps, and fails on one that a real cluster would refuse or lose data by. */
final class Model implements Load {
    final Map<String, Node> nodes = new LinkedHashMap<>();
    final long[] bytes = new long[HashSlot.COUNT];

    Model add(String id, String host, String zone, Node.Standing standing, String primary, SlotSet slots) {
        nodes.put(
                id,
                new Node(
                        id,
                        new Node.Place(id + ":1", id, host, zone),
                        standing,
                        primary,
                        slots,
                        new Node.Contents(0, 0, 0, true, true),
                        ""));
        return this;
    }

    Model primary(String id, String host, int first, int last) {
        return add(id, host, "", Node.Standing.MEMBER, null, SlotSet.of(first, last));
    }

    Model replica(String id, String host, String primary) {
        return add(id, host, "", Node.Standing.MEMBER, primary, SlotSet.NONE);
    }

    void size(String id, long usedBytes, long maxBytes) {
        nodes.compute(
                id,
                (unused, node) -> new Node(
                        id,
                        node.place(),
                        node.standing(),
                        node.primaryId(),
                        node.slots(),
                        new Node.Contents(0, usedBytes, maxBytes, true, true),
                        ""));
    }

    Survey survey() {
        return new Survey(List.copyOf(nodes.values()), SlotSet.NONE, null, true);
    }

    Plan plan(Shape shape, Planner.Goal goal) {
        return Planner.plan(survey(), shape, goal, this);
    }

    @Override
    public long bytesOf(Node owner, SlotSet slots) {
        return slots.stream().mapToLong(slot -> bytes[slot]).sum();
    }

    @Override
    public double[] measure(Shape.Measure measure) {
        return Arrays.stream(bytes).asDoubleStream().toArray();
    }

    void apply(Step step) {
        Node node = nodes.get(step.node());
        Node peer = nodes.get(step.peer());
        assertThat(node.standing()).isNotEqualTo(Node.Standing.FOREIGN);
        switch (step.kind()) {
            case MEET -> change(node, Node.Standing.MEMBER, null, node.slots());
            case DETACH -> change(slotless(node), Node.Standing.DETACHED, null, SlotSet.NONE);
            case RELEASE -> change(slotless(node), Node.Standing.SPARE, null, SlotSet.NONE);
            case FORGET -> nodes.remove(slotless(node).id());
            case REPLICATE ->
                change(
                        slotless(member(node)),
                        Node.Standing.MEMBER,
                        primary(peer).id(),
                        SlotSet.NONE);
            case ASSIGN -> {
                assertThat(step.slotSet().minus(survey().unownedSlots()).isEmpty())
                        .isTrue();
                change(primary(node), Node.Standing.MEMBER, null, node.slots().plus(step.slotSet()));
            }
            case MOVE -> {
                assertThat(step.slotSet().minus(node.slots()).isEmpty()).isTrue();
                assertThat(step.bytes())
                        .isEqualTo(step.slotSet().stream()
                                .mapToLong(slot -> bytes[slot])
                                .sum());
                change(primary(node), Node.Standing.MEMBER, null, node.slots().minus(step.slotSet()));
                change(primary(peer), Node.Standing.MEMBER, null, peer.slots().plus(step.slotSet()));
            }
            case HAND_OVER -> {
                Node former = nodes.get(node.primaryId());
                survey().replicasOf(former)
                        .forEach(replica -> change(replica, replica.standing(), node.id(), SlotSet.NONE));
                change(former, Node.Standing.MEMBER, node.id(), SlotSet.NONE);
                change(node, Node.Standing.MEMBER, null, former.slots());
            }
            case CLOSE -> throw new AssertionError("no slot is open");
        }
    }

    private void change(Node node, Node.Standing standing, String primary, SlotSet slots) {
        nodes.put(node.id(), new Node(node.id(), node.place(), standing, primary, slots, node.contents(), ""));
    }

    private static Node slotless(Node node) {
        assertThat(node.hasSlots()).as(node + " has slots").isFalse();
        return node;
    }

    private static Node member(Node node) {
        assertThat(node.standing()).isEqualTo(Node.Standing.MEMBER);
        return node;
    }

    private static Node primary(Node node) {
        assertThat(member(node).isReplica()).as(node + " is a replica").isFalse();
        return node;
    }
}
