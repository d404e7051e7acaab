package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.sentinel.Steps.flagsOf;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.support.Kind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class EventAgreementTest {
    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void aFailoverAndTheReturnOfThePrimaryPublishWhatRedisDoes() {
        List<String> theirs = eventsOf(REDIS);
        List<String> ours = eventsOf(RUSSET);

        assertThat(theirs).anyMatch(event -> event.startsWith("+switch-master"));
        assertThat(ours)
                .containsAll(theirs.stream()
                        .map(EventAgreementTest::asAfterTheSwitch)
                        .toList());
        assertThat(ours).containsSubsequence(upToThePromotion(theirs));
    }

    /** Ours switches at the promotion, and Redis only when the other replicas follow. So these name the new primary. */
    private static String asAfterTheSwitch(String event) {
        return event.matches("\\+(slave-reconf-|failover-end).*") ? event.replace("<node0>", "<node1>") : event;
    }

    private static List<String> upToThePromotion(List<String> events) {
        return events.stream()
                .takeWhile(event -> !event.startsWith("+failover-state-reconf-slaves"))
                .toList();
    }

    private List<String> eventsOf(Kind kind) {
        Group group = groups.of(REDIS.nodes(3), kind.sentinels(1));
        group.node(1).with("replica-priority 1");
        GroupMember sentinel = group.start().sentinel(0);

        Events events = groups.own(new Events(sentinel));

        group.node(0).kill();
        awaitSuccessor(group, group.node(0));
        eventually(() -> assertThat(flagsOf(group.node(0), sentinel)).contains("s_down"));
        group.node(0).start();
        events.await("+convert-to-slave");
        Steps.set(sentinel, "quorum", 2);
        sentinel.call("SENTINEL", "MONITOR", "other", "127.0.0.1", group.node(1).port(), 2);
        sentinel.call("SENTINEL", "RESET", "other");
        sentinel.call("SENTINEL", "REMOVE", "other");
        events.await("-monitor");

        Shapes shapes = new Shapes(group);
        return events.all().stream()
                .map(event -> event.channel() + " " + shapes.of(event.message()))
                .filter(EventAgreementTest::isCertain)
                .toList();
    }

    /** Whether these are seen depends on when an INFO arrives. */
    private static boolean isCertain(String event) {
        return !event.matches("([+-]role-change|-odown|\\+reboot|.*-link-reconnection) .*|.* @ other .*");
    }
}
