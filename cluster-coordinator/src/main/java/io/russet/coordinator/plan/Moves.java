package io.russet.coordinator.plan;

import io.russet.coordinator.model.Load;
import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Step;
import io.russet.coordinator.model.Survey;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;

/** Decides which shard gets which slots, and checks that each has the memory for that. */
final class Moves {
    private final Survey survey;
    private final Shape shape;
    private final List<Team> teams;
    private final Load load;

    Moves(Survey survey, Shape shape, List<Team> teams, Load load) {
        this.survey = survey;
        this.shape = shape;
        this.teams = teams;
        this.load = load;
    }

    /** For each team, the slots that it is to have. */
    List<SlotSet> shareOut() {
        int[] owners = new int[HashSlot.COUNT];
        Arrays.fill(owners, Balancer.NOBODY);
        for (int i = 0; i < teams.size(); i++) {
            int index = i;
            slotsOf(teams.get(i)).stream().forEach(slot -> owners[slot] = index);
        }
        double[] weights = teams.stream()
                .mapToDouble(team -> team.nodes()
                        .map(shape::weightOf)
                        .flatMapToDouble(OptionalDouble::stream)
                        .max()
                        .orElse(1))
                .toArray();
        double total = Arrays.stream(weights).sum();
        double[] shares = Arrays.stream(weights).map(weight -> weight / total).toArray();
        if (shape.balanceBy() == Shape.Measure.SLOTS) {
            Quotas.balance(owners, shares);
        } else {
            Balancer.balance(owners, shares, load.measure(shape.balanceBy()));
        }
        List<BitSet> result = teams.stream().map(team -> new BitSet()).toList();
        for (int slot = 0; slot < owners.length; slot++) {
            result.get(owners[slot]).set(slot);
        }
        return result.stream().map(SlotSet::of).toList();
    }

    static SlotSet slotsOf(Team team) {
        return team.owner == null ? SlotSet.NONE : team.owner.slots();
    }

    /** The moves that give the team these slots, where they have an owner. */
    List<Step> into(Team team, SlotSet wanted) {
        List<Step> steps = new ArrayList<>();
        for (Node owner : survey.owners()) {
            SlotSet slots = wanted.minus(wanted.minus(owner.slots()));
            if (!owner.equals(team.owner) && !slots.isEmpty()) {
                Node source = teams.stream()
                        .filter(other -> owner.equals(other.owner))
                        .map(other -> other.primary)
                        .findFirst()
                        .orElse(owner);
                boolean atomic =
                        source.contents().atomic() && team.primary.contents().atomic();
                steps.add(new Step(
                        Step.Kind.MOVE,
                        source.id(),
                        team.primary.id(),
                        slots.text(),
                        load.bytesOf(owner, slots),
                        atomic,
                        "move " + slots.size() + " slots from " + source + " to " + team.primary
                                + (atomic ? "" : ", key by key")));
            }
        }
        return steps;
    }

    /** A shard may get its new slots before it loses any, and a new replica gets all that the shard has before. */
    void requireRoom(Team team, long incomingBytes) {
        long needed =
                incomingBytes + (team.owner == null ? 0 : team.owner.contents().usedBytes());
        team.nodes().forEach(node -> {
            boolean grows = incomingBytes > 0 || !(node.equals(team.owner) || team.isFollowedBy(node));
            long limit = node.contents().maxBytes();
            if (grows && !node.contents().canHold(needed)) {
                throw new Refusal(
                        Refusal.Code.TOO_LITTLE_MEMORY,
                        node + " would have to hold " + needed + " bytes, and its maxmemory or memory allows " + limit);
            }
        });
    }
}
