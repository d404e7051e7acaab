package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.assertEverywhere;
import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.sentinel.Steps.replicate;
import static io.russet.systemtests.sentinel.Steps.setOnAll;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import io.russet.systemtests.support.Kind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Russet and Redis in one group. Sentinels are told only of the primary, and must find all else. */
class PairingTest {
    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void ourSentinelsFailOverRedisAndDemoteItsOldPrimary() {
        failOverAndDemote(
                groups.of(REDIS.nodes(3), RUSSET.sentinels(3)).discovering().start());
    }

    @Test
    void redisSentinelsFailOverOurNodesAndDemoteTheOldPrimary() {
        failOverAndDemote(
                groups.of(RUSSET.nodes(3), REDIS.sentinels(3)).discovering().start());
    }

    @ParameterizedTest(name = "two of {0} and one of {1}")
    @CsvSource({"RUSSET, REDIS", "REDIS, RUSSET"})
    void aMixedQuorumElectsOneLeader(Kind most, Kind lone) {
        Group group = groups.of(
                        List.of(most.node(), lone.node(), most.node()),
                        List.of(lone.sentinel(), most.sentinel(), most.sentinel()))
                .discovering()
                .start();
        List<Events> events = listenToAll(group);

        // The others can reach no quorum, so the lone one must stand, and it needs a vote of the other kind.
        group.sentinels().subList(1, 3).forEach(sentinel -> Steps.set(sentinel, "quorum", 4));
        killThePrimary(group, "first");
        assertThat(events.get(0).epochsLed()).isNotEmpty();

        setOnAll(group, "quorum", 2);
        killThePrimary(group, "second");

        assertEverywhere(group, "first", "second");
        assertOneLeaderAndOneStory(group, events, 2);
    }

    private void failOverAndDemote(Group group) {
        List<Events> events = listenToAll(group);

        GroupMember old = killThePrimary(group, "before");
        assertOneLeaderAndOneStory(group, events, 1);

        GroupMember promoted = group.awaitSettled();
        old.start();
        assertThat(group.awaitSettled()).isEqualTo(promoted);
        replicate(group, promoted, "after");
        assertEverywhere(group, "before");
    }

    private static GroupMember killThePrimary(Group group, String keyToWriteFirst) {
        GroupMember old = group.awaitSettled();
        replicate(group, old, keyToWriteFirst);
        old.kill();
        awaitSuccessor(group, old);
        return old;
    }

    private List<Events> listenToAll(Group group) {
        return group.sentinels().stream()
                .map(sentinel -> groups.own(new Events(sentinel)))
                .toList();
    }

    private static void assertOneLeaderAndOneStory(Group group, List<Events> events, int failovers) {
        eventually(() -> {
            List<String> epochs =
                    events.stream().flatMap(each -> each.epochsLed().stream()).toList();
            assertThat(epochs).hasSizeGreaterThanOrEqualTo(failovers).doesNotHaveDuplicates();
            assertThat(group.sentinels())
                    .allSatisfy(
                            sentinel -> assertThat(Report.ofPrimary(sentinel).text("config-epoch"))
                                    .isIn(epochs));
            List<String> switches = events.get(0).on("+switch-master");
            assertThat(switches).hasSize(failovers);
            assertThat(events)
                    .allSatisfy(each -> assertThat(each.on("+switch-master")).isEqualTo(switches));
        });
    }
}
