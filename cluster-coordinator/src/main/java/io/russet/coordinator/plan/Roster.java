package io.russet.coordinator.plan;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Decides which shards stay, and each node's role. A plan that is made again halfway comes to the same choices: the shards that are being
 * drained have the fewest slots, and a primary that has been brought in for a new shard is the first choice for one.
 */
final class Roster {
    final List<Team> teams = new ArrayList<>();

    /** The primaries that are to give up all their slots. */
    final List<Node> drained;

    private final Survey survey;
    private final Shape shape;
    private final List<Node> free;

    Roster(Survey survey, Shape shape) {
        this.survey = survey;
        this.shape = shape;
        free = new ArrayList<>(usable(survey, shape));
        drained = new ArrayList<>(survey.owners());
        keepShards();
        long meanBytes = survey.owners().stream()
                        .mapToLong(owner -> owner.contents().usedBytes())
                        .sum()
                / shape.shards();
        while (teams.size() < shape.shards()) {
            Node chosen = free.stream()
                    .filter(node -> !node.hasSlots())
                    .min(Comparator.comparingInt(this::costAsPrimary)
                            .thenComparing(node -> shape.weightOf(node).isEmpty())
                            .thenComparing(node -> !node.contents().canHold(meanBytes))
                            .thenComparingInt(node -> teams.stream()
                                    .mapToInt(team -> Team.closeness(node, team.primary))
                                    .sum()))
                    .orElseThrow(() -> new Refusal(
                            Refusal.Code.TOO_FEW_NODES, "there is no node for shard " + (teams.size() + 1)));
            free.remove(chosen);
            teams.add(new Team(chosen, null));
        }
        // Those that can start at once come before those that wait for a drain.
        free.sort(Comparator.comparing(this::isBeingDrained));
        Seating.seat(teams, free, shape.replicasPerShard());
    }

    static List<Node> usable(Survey survey, Shape shape) {
        return survey.nodes().stream()
                .filter(node -> node.isPresent() || node.standing() == Node.Standing.SPARE)
                .filter(node -> !shape.excludes(node) && !holdsUnknownData(node))
                .toList();
    }

    static boolean holdsUnknownData(Node node) {
        return node.isPresent()
                && !node.isReplica()
                && !node.hasSlots()
                && node.contents().keys() > 0;
    }

    boolean isBeingDrained(Node node) {
        return drained.stream()
                .anyMatch(owner -> owner.equals(node) || owner.id().equals(node.primaryId()));
    }

    boolean changesShards() {
        return !drained.isEmpty() || teams.stream().anyMatch(team -> team.owner == null);
    }

    private void keepShards() {
        List<Node> owners = new ArrayList<>(drained);
        owners.sort(Comparator.comparing(shape::excludes)
                .thenComparingInt((Node owner) -> -owner.slots().size()));
        for (Node owner : owners) {
            Stream.concat(Stream.of(owner), survey.replicasOf(owner).stream())
                    .filter(node -> teams.size() < shape.shards()
                            && free.contains(node)
                            && node.contents().synced())
                    .findFirst()
                    .ifPresent(primary -> {
                        free.remove(primary);
                        drained.remove(owner);
                        teams.add(new Team(primary, owner));
                    });
        }
    }

    /** Lowest for a primary that has joined for this, then for a spare, and then for the replica that is missed least. */
    private int costAsPrimary(Node node) {
        if (!node.isReplica()) {
            return node.isPresent() ? -1 - survey.replicasOf(node).size() : 0;
        }
        return survey.nodes().size()
                + 1
                - (int) free.stream()
                        .filter(other -> Objects.equals(other.primaryId(), node.primaryId()))
                        .count();
    }
}
