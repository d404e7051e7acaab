package io.russet.coordinator.model;

import java.util.List;

/** Steps in their order, and what will not be as wished for even after them. */
public record Plan(List<Step> steps, List<String> warnings, int slotsToMove, long bytesToMove) {
    public static Plan of(List<Step> steps, List<String> warnings) {
        List<Step> moves =
                steps.stream().filter(step -> step.kind() == Step.Kind.MOVE).toList();
        return new Plan(
                List.copyOf(steps),
                List.copyOf(warnings),
                moves.stream().mapToInt(move -> move.slotSet().size()).sum(),
                moves.stream().mapToLong(Step::bytes).sum());
    }
}
