package io.russet.testkit;

import static io.russet.testkit.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

class RussetExtensionTest {
    private static final List<RussetNode> SEEN = new ArrayList<>();

    /** Registered first, so it is called last. */
    @Order(1)
    @RegisterExtension
    static AfterAllCallback allAreClosedAtTheEnd = context -> {
        if (context.getRequiredTestClass() == RussetExtensionTest.class) {
            assertThat(SEEN).isNotEmpty().noneMatch(Member::isRunning);
        }
    };

    @RegisterExtension
    static RussetExtension<RussetNode> shared = RussetExtension.of(RussetNode::start);

    @RegisterExtension
    RussetExtension<RussetNode> own = RussetExtension.of(RussetNode::start);

    @AfterAll
    static void theSharedNodeOutlivesNestedClasses() {
        assertThat(SEEN).filteredOn(Member::isRunning).containsOnly(shared.get());
    }

    @RepeatedTest(2)
    void aStaticFieldLastsForTheClassAndAnInstanceFieldForOneTest(RepetitionInfo repetition) {
        assertThat(call(shared.get(), "INCR", "n")).isEqualTo("" + repetition.getCurrentRepetition());
        assertThat(call(own.get(), "INCR", "n")).isEqualTo("1");
        SEEN.addAll(List.of(shared.get(), own.get()));
    }

    @Nested
    class Inner {
        @Test
        void sharesTheOuterClassesNode() {
            SEEN.add(shared.get());
            assertThat(SEEN).filteredOn(Member::isRunning).containsOnly(shared.get());
        }
    }
}
