package io.russet.coordinator.plan;

import io.russet.coordinator.model.Load;
import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Step;
import io.russet.coordinator.model.Survey;
import io.russet.protocol.bytes.SlotSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Makes the plan. A new shard has its replicas before it gets slots, and a drained one keeps its own until it has none. A node leaves the
 * cluster last of all.
 */
public final class Planner {
    private final Survey survey;
    private final Shape shape;
    private final Roster roster;
    private final List<Step> steps = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** How far to go. */
    public enum Goal {
        /** To balance the slots, and give out those that have no owner. */
        BALANCE,
        /** To move slots only where a shard has to come or go. */
        REPAIR
    }

    private Planner(Survey survey, Shape shape) {
        this.survey = survey;
        this.shape = shape;
        roster = new Roster(survey, shape);
    }

    /** For a shape that is new. A plan makes do with too few nodes for the replicas, but nobody would ask for that. */
    public static void requireAttainable(Survey survey, Shape shape) {
        requireSettled(survey, shape);
        for (String name : shape.weights().keySet()) {
            if (survey.nodes().stream().noneMatch(node -> node.isCalled(name))) {
                throw new Refusal(Refusal.Code.UNKNOWN_NODE, "there is a weight for '" + name + "', and no such node");
            }
        }
        int needed = shape.shards() * (1 + shape.replicasPerShard());
        int usable = Roster.usable(survey, shape).size();
        if (usable < needed) {
            String others = survey.nodes().stream()
                    .filter(node -> !node.note().isEmpty())
                    .limit(8)
                    .map(node -> "; " + node + " " + node.note())
                    .collect(Collectors.joining());
            throw new Refusal(
                    Refusal.Code.TOO_FEW_NODES,
                    "the shape needs " + needed + " nodes, and " + usable + " can be used" + others);
        }
    }

    /** Throws a {@link Refusal} if there is no plan. */
    public static Plan plan(Survey survey, Shape shape, Goal goal, Load load) {
        requireSettled(survey, shape);
        if (!survey.openSlots().isEmpty()) {
            Step close = new Step(
                    Step.Kind.CLOSE,
                    "",
                    "",
                    survey.openSlots().text(),
                    0,
                    false,
                    "close " + survey.openSlots().size() + " open slots");
            return Plan.of(List.of(close), List.of("the rest is planned once no slot is open"));
        } else if (goal == Goal.REPAIR && !survey.unownedSlots().isEmpty()) {
            throw new Refusal(
                    Refusal.Code.UNKNOWN_DATA,
                    survey.unownedSlots().size()
                            + " slots have lost their owner; state the shape again to give them out empty");
        }
        return new Planner(survey, shape).make(goal, load);
    }

    /** Throws unless the survey is one that can be acted on. */
    public static void requireSettled(Survey survey, Shape shape) {
        for (Node node : survey.nodes()) {
            if (node.isMember() && !node.isPresent() && node.hasSlots()) {
                throw new Refusal(
                        Refusal.Code.UNSETTLED,
                        node + " has slots and does not answer, and no replica has taken its place; bring it back, send"
                                + " a replica CLUSTER FAILOVER TAKEOVER, or give up its data with CLUSTER FORGET on every node");
            } else if (node.standing() == Node.Standing.DOWN && !shape.excludes(node)) {
                throw new Refusal(
                        Refusal.Code.UNSETTLED,
                        node + " does not answer; it is waited for until it is lost or excluded");
            }
        }
        if (survey.unrest() != null) {
            throw new Refusal(Refusal.Code.UNSETTLED, survey.unrest());
        }
    }

    private Plan make(Goal goal, Load load) {
        Moves moves = new Moves(survey, shape, roster.teams, load);
        List<SlotSet> shares = goal == Goal.BALANCE || roster.changesShards()
                ? moves.shareOut()
                : roster.teams.stream().map(Moves::slotsOf).toList();
        gather();
        List<Step> transfers = new ArrayList<>();
        for (int i = 0; i < shares.size(); i++) {
            Team team = roster.teams.get(i);
            assign(team.primary, shares.get(i).minus(SlotSet.ALL.minus(survey.unownedSlots())));
            List<Step> incoming = moves.into(team, shares.get(i));
            moves.requireRoom(team, incoming.stream().mapToLong(Step::bytes).sum());
            transfers.addAll(incoming);
        }
        replicate(node -> !roster.isBeingDrained(node));
        steps.addAll(transfers);
        replicate(roster::isBeingDrained);
        dismiss();
        warn();
        return Plan.of(steps, warnings);
    }

    private void gather() {
        for (Team team : roster.teams) {
            if (team.owner != null && !team.owner.equals(team.primary)) {
                steps.add(Step.of(
                        Step.Kind.HAND_OVER, team.primary, "let " + team.primary + " take over from " + team.owner));
            }
        }
        for (Team team : roster.teams) {
            boolean detaches = team.owner == null && team.primary.isReplica();
            if (detaches) {
                steps.add(Step.of(
                        Step.Kind.DETACH, team.primary, "make the replica " + team.primary + " an empty primary"));
            }
            team.nodes()
                    .filter(node -> node.standing() != Node.Standing.MEMBER || (detaches && node.equals(team.primary)))
                    .forEach(node -> steps.add(Step.of(Step.Kind.MEET, node, "add " + node)));
        }
    }

    private void assign(Node primary, SlotSet slots) {
        if (!slots.isEmpty()) {
            steps.add(new Step(
                    Step.Kind.ASSIGN,
                    primary.id(),
                    "",
                    slots.text(),
                    0,
                    false,
                    "give " + slots.size() + " slots without an owner to " + primary));
        }
    }

    /** Replicas go before primaries, which they may be following. */
    private void replicate(Predicate<Node> due) {
        for (boolean replicas : List.of(true, false)) {
            for (Team team : roster.teams) {
                team.replicas.stream()
                        .filter(node -> node.isReplica() == replicas && due.test(node) && !team.isFollowedBy(node))
                        .forEach(node -> steps.add(new Step(
                                Step.Kind.REPLICATE,
                                node.id(),
                                team.primary.id(),
                                "",
                                0,
                                false,
                                "make " + node + " a replica of " + team.primary)));
            }
        }
    }

    private void dismiss() {
        Set<Node> seated = roster.teams.stream().flatMap(Team::nodes).collect(Collectors.toSet());
        survey.nodes().stream()
                .filter(node -> node.isPresent() || node.standing() == Node.Standing.STRAY)
                .filter(node -> !seated.contains(node) && !Roster.holdsUnknownData(node))
                .sorted(Comparator.comparing(node -> !node.isReplica()))
                .forEach(node -> steps.add(Step.of(Step.Kind.RELEASE, node, "release " + node)));
        survey.nodes().stream()
                .filter(node -> node.isMember() && !node.isPresent())
                .forEach(node ->
                        steps.add(Step.of(Step.Kind.FORGET, node, "forget " + node.id() + ", which was " + node)));
    }

    private void warn() {
        for (Team team : roster.teams) {
            int closeness = team.nodes()
                    .mapToInt(node -> team.closenessTo(node, node))
                    .max()
                    .orElse(0);
            if (team.replicas.size() < shape.replicasPerShard()) {
                warnings.add("the shard of " + team.primary + " has " + team.replicas.size() + " of its "
                        + shape.replicasPerShard() + " replicas, for want of nodes");
            }
            if (closeness > 0) {
                warnings.add("the shard of " + team.primary + " has copies that share a "
                        + (closeness >= Team.SAME_HOST ? "host" : "zone"));
            }
        }
        survey.nodes().stream()
                .filter(Roster::holdsUnknownData)
                .forEach(node -> warnings.add(node + " " + node.note()));
        shape.exclude().stream()
                .filter(name -> survey.nodes().stream().noneMatch(node -> node.isCalled(name)))
                .forEach(name -> warnings.add("there is no node '" + name + "' to exclude"));
    }
}
