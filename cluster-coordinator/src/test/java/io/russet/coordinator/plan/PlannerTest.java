package io.russet.coordinator.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Step;
import io.russet.coordinator.model.Survey;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Properties over random clusters and shapes, each from its seed, and some cases worked out by hand. */
class PlannerTest {
    private static final Planner.Goal BALANCE = Planner.Goal.BALANCE;

    static LongStream seeds() {
        return LongStream.range(0, 150);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aPlanReachesTheShapeAndMovesTheFewestSlots(long seed) {
        Random random = new Random(seed);
        Model model = randomCluster(random);
        Shape shape = randomShape(random, model, Shape.Measure.SLOTS);
        List<Integer> before = model.survey().owners().stream()
                .map(owner -> owner.slots().size())
                .sorted(Comparator.reverseOrder())
                .toList();
        Plan plan = model.plan(shape, BALANCE);

        assertThat(model.plan(shape, BALANCE)).isEqualTo(plan);
        plan.steps().forEach(model::apply);

        assertHasShape(model, shape);
        List<Integer> after = model.survey().owners().stream()
                .map(owner -> owner.slots().size())
                .sorted(Comparator.reverseOrder())
                .toList();
        assertThat(after.get(0) - after.get(after.size() - 1)).isLessThanOrEqualTo(1);
        // The most that can stay is had by pairing the largest shards before with the largest after.
        int staying = IntStream.range(0, Math.min(before.size(), after.size()))
                .map(i -> Math.min(before.get(i), after.get(i)))
                .sum();
        if (shape.exclude().isEmpty()) {
            assertThat(plan.slotsToMove()).isEqualTo(before.isEmpty() ? 0 : HashSlot.COUNT - staying);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void planningAnewAfterAnyStepMovesNoSlotTwice(long seed) {
        Random random = new Random(seed);
        Model model = randomCluster(random);
        Shape shape = randomShape(random, model, Shape.Measure.SLOTS);
        Plan first = model.plan(shape, BALANCE);
        List<Step> done = new ArrayList<>();

        for (Plan plan = first; !plan.steps().isEmpty(); plan = model.plan(shape, BALANCE)) {
            List<Step> some =
                    plan.steps().subList(0, 1 + random.nextInt(plan.steps().size()));
            some.forEach(model::apply);
            done.addAll(some);
            assertThat(done.size()).isLessThan(3 * first.steps().size() + 3);
        }

        assertHasShape(model, shape);
        assertThat(Plan.of(done, List.of()).slotsToMove()).isLessThanOrEqualTo(first.slotsToMove() + shape.shards());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void byBytesEachShardGetsItsWeightsShareAndLittleMoreMovesThanMust(long seed) {
        Random random = new Random(seed);
        Model model = randomCluster(random);
        Arrays.setAll(
                model.bytes, slot -> random.nextInt(500) == 0 ? random.nextInt(200_000) : random.nextInt(1 + slot / 8));
        Shape even = randomShape(random, model, Shape.Measure.BYTES);
        Shape shape = new Shape(even.shards(), 0, Shape.Measure.BYTES, Map.of("n0", 2.0), List.of(), 0);
        Map<String, Long> before = loads(model);
        Plan plan = model.plan(shape, BALANCE);

        plan.steps().forEach(model::apply);

        Map<String, Long> after = loads(model);
        double total = Arrays.stream(model.bytes).sum();
        double unit = total / (shape.shards() + (after.containsKey("n0") ? 1 : 0));
        after.forEach((id, load) -> assertThat((double) load)
                .isCloseTo(id.equals("n0") ? 2 * unit : unit, Offset.offset(0.04 * unit + 0.01 * total)));
        long least = before.entrySet().stream()
                .mapToLong(old -> Math.max(0, old.getValue() - after.getOrDefault(old.getKey(), 0L)))
                .sum();
        assertThat((double) plan.bytesToMove()).isLessThanOrEqualTo(least + 0.02 * total);
        assertThat(model.plan(shape, BALANCE).steps()).isEmpty();
    }

    @Test
    void aSlotThatOutweighsAllOthersIsLeftAloneOnItsShard() {
        Model model = new Model().primary("a", "1", 0, 8191).primary("b", "2", 8192, 16_383);
        Arrays.fill(model.bytes, 1);
        model.bytes[5] = 1_000_000;

        Plan plan = model.plan(new Shape(2, 0, Shape.Measure.BYTES, Map.of(), List.of(), 0), BALANCE);

        assertThat(plan.steps()).singleElement().extracting(Step::slots).isEqualTo("0-4,6-8191");
    }

    @Test
    void replicasAreSwappedOffTheirPrimariesHostsAndEvenedOut() {
        Model model = new Model()
                .primary("a", "1", 0, 5460)
                .primary("b", "2", 5461, 10_922)
                .primary("c", "3", 10_923, 16_383);
        model.replica("x", "1", "a").replica("y", "2", "b").replica("z", "3", "b");

        Plan plan = model.plan(Shape.of(3, 1), Planner.Goal.REPAIR);
        plan.steps().forEach(model::apply);

        assertThat(plan.warnings()).isEmpty();
        assertHasShape(model, Shape.of(3, 1));
        assertThat(List.of("x", "y", "z"))
                .map(model.nodes::get)
                .noneMatch(node -> node.place()
                        .host()
                        .equals(model.nodes.get(node.primaryId()).place().host()));
    }

    @Test
    void aSpareThatIsTooSmallIsPassedOver() {
        Model model = new Model().primary("a", "1", 0, 16_383);
        List.of("small", "large").forEach(id -> model.add(id, id, "", Node.Standing.SPARE, null, SlotSet.NONE));
        model.size("a", 500, 0);
        model.size("small", 0, 499);

        assertThat(model.plan(Shape.of(1, 1), Planner.Goal.REPAIR).steps())
                .extracting(Step::node)
                .containsOnly("large");
    }

    @Test
    void aNewClusterHasEachShardInEveryZone() {
        Model model = new Model();
        IntStream.range(0, 9)
                .forEach(i -> model.add("n" + i, "h" + i, "z" + i / 3, Node.Standing.SPARE, null, SlotSet.NONE));

        model.plan(Shape.of(3, 2), BALANCE).steps().forEach(model::apply);

        Survey survey = model.survey();
        assertThat(survey.owners()).extracting(owner -> owner.place().zone()).doesNotHaveDuplicates();
        for (Node owner : survey.owners()) {
            assertThat(Stream.concat(Stream.of(owner), survey.replicasOf(owner).stream()))
                    .extracting(node -> node.place().zone())
                    .containsExactlyInAnyOrder("z0", "z1", "z2");
        }
    }

    @Test
    void aRepairLeavesAnUnevenClusterUnevenAndGivesOutNoLostSlots() {
        assertThat(new Model()
                        .primary("a", "1", 0, 9)
                        .primary("b", "2", 10, 16_383)
                        .plan(Shape.of(2, 0), Planner.Goal.REPAIR)
                        .steps())
                .isEmpty();

        assertThatThrownBy(() -> new Model().primary("a", "1", 0, 9).plan(Shape.of(1, 0), Planner.Goal.REPAIR))
                .hasMessageContaining("16374 slots have lost their owner");
        Model lost =
                new Model().primary("a", "1", 0, 9).add("b", "2", "", Node.Standing.LOST, null, SlotSet.of(10, 16_383));
        assertThatThrownBy(() -> lost.plan(Shape.of(1, 0), BALANCE))
                .hasMessageContaining("b has slots and does not answer");
    }

    private static void assertHasShape(Model model, Shape shape) {
        Survey survey = model.survey();
        assertThat(survey.owners())
                .hasSize(shape.shards())
                .allMatch(owner -> survey.replicasOf(owner).size() == shape.replicasPerShard());
        assertThat(survey.unownedSlots().isEmpty()).isTrue();
        assertThat(survey.nodes())
                .filteredOn(Node::isMember)
                .hasSize(shape.shards() * (1 + shape.replicasPerShard()))
                .noneMatch(shape::excludes);
        assertThat(model.plan(shape, BALANCE).steps()).isEmpty();
    }

    private static Map<String, Long> loads(Model model) {
        return model.survey().owners().stream()
                .collect(Collectors.toMap(
                        Node::id,
                        owner -> owner.slots().stream()
                                .mapToLong(slot -> model.bytes[slot])
                                .sum()));
    }

    private static Model randomCluster(Random random) {
        Model model = new Model();
        int shards = random.nextInt(7);
        int[] cuts = IntStream.concat(
                        IntStream.of(0, HashSlot.COUNT),
                        random.ints(1, HashSlot.COUNT).distinct().limit(Math.max(0, shards - 1)))
                .sorted()
                .toArray();
        for (int i = shards + random.nextInt(3, 14) - 1; i >= 0; i--) {
            int host = random.nextInt(6);
            int kind = i < shards ? -1 : shards == 0 || i < shards + 2 ? 0 : random.nextInt(8);
            Node.Standing standing = kind == 0
                    ? Node.Standing.SPARE
                    : kind == 1 ? Node.Standing.LOST : kind == 2 ? Node.Standing.FOREIGN : Node.Standing.MEMBER;
            model.add(
                    "n" + i,
                    "h" + host,
                    "z" + host / 2,
                    standing,
                    kind > 3 || kind == 1 ? "n" + random.nextInt(shards) : null,
                    i < shards ? SlotSet.of(cuts[i], cuts[i + 1] - 1) : SlotSet.NONE);
        }
        return model;
    }

    private static Shape randomShape(Random random, Model model, Shape.Measure measure) {
        List<String> exclude = random.nextInt(3) == 0 ? List.of("n0") : List.of();
        int usable = Roster.usable(model.survey(), Shape.of(1, 0)).size() - exclude.size();
        int shards = 1 + random.nextInt(Math.min(8, usable));
        return new Shape(shards, random.nextInt(usable / shards), measure, Map.of(), exclude, 0);
    }
}
