package io.russet.coordinator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Step;
import io.russet.protocol.bytes.SlotSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** From three shards on a to f to two on a to d. */
class SizingTest {
    private final Sizing sizing = new Sizing(2, 1, List.of("a", "b", "c", "d"), List.of("e", "f"));

    @Test
    void theSurplusMayGoOnlyAfterTheLastStep() {
        Model model = new Model()
                .primary("a", "1", 0, 4999)
                .replica("d", "2", "a")
                .primary("e", "2", 5000, 9999)
                .replica("b", "3", "e")
                .primary("c", "3", 10_000, 16_383)
                .replica("f", "1", "c");
        Shape last = new Shape(3, 1, Shape.Measure.SLOTS, Map.of("a", 2.0, "e", 3.0), List.of("gone"), 500);
        assertThat(sizing.isMetBy(last)).isFalse();

        Shape shape = sizing.shapeAfter(last, model.survey());

        assertThat(shape).isEqualTo(new Shape(2, 1, Shape.Measure.SLOTS, Map.of("a", 2.0), List.of("e", "f"), 500));
        assertThat(sizing.isMetBy(shape)).isTrue();
        for (Step step : model.plan(shape, Planner.Goal.BALANCE).steps()) {
            assertThat(sizing.isDrained(model.survey())).as("before %s", step).isFalse();
            model.apply(step);
        }
        assertThat(sizing.isDrained(model.survey())).isTrue();
    }

    @Test
    void aPodThatHasNeverAnsweredMayGo() {
        assertThat(sizing.isDrained(twoShards()
                        .add("", "", "", Node.Standing.FOREIGN, null, SlotSet.NONE)
                        .survey()))
                .isTrue();
    }

    @ParameterizedTest
    @EnumSource(value = Node.Standing.class, names = "SPARE", mode = EnumSource.Mode.EXCLUDE)
    void aNodeThatIsNotKnownToStayOrToBeEmptyHoldsAllBack(Node.Standing standing) {
        assertThat(sizing.isDrained(twoShards()
                        .add("10.0.0.9", "", "", standing, "a", SlotSet.NONE)
                        .survey()))
                .isFalse();
    }

    @Test
    void soDoesAMissingReplica() {
        Model model = twoShards();
        model.nodes.remove("d");

        assertThat(sizing.isDrained(model.survey())).isFalse();
    }

    private static Model twoShards() {
        return new Model()
                .primary("a", "1", 0, 4999)
                .replica("b", "2", "a")
                .primary("c", "1", 5000, 16_383)
                .replica("d", "2", "c");
    }
}
