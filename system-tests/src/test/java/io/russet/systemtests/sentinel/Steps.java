package io.russet.systemtests.sentinel;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.Resp;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import org.awaitility.core.ThrowingRunnable;

/** What many of these tests do to a group. */
final class Steps {
    private Steps() {}

    static void eventually(ThrowingRunnable assertion) {
        await().atMost(Duration.ofSeconds(60))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(25))
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(UncheckedIOException.class)
                .untilAsserted(assertion);
    }

    /** Sets the key to its own name, and waits until every node that is present has it. */
    static void replicate(Group group, GroupMember primary, String key) {
        eventually(() -> assertReply(primary.call("SET", key, key), "+OK"));
        eventually(() -> assertEverywhere(group, key));
    }

    static void assertEverywhere(Group group, String... keys) {
        for (GroupMember node : group.nodes()) {
            for (String key : node.isPresent() ? keys : new String[0]) {
                assertThat(node.call("GET", key)).as("on %s", node).isEqualTo(Resp.Bulk.of(key));
            }
        }
    }

    static void setOnAll(Group group, String option, Object value) {
        group.sentinels().forEach(sentinel -> set(sentinel, option, value));
    }

    static void set(GroupMember sentinel, String option, Object value) {
        assertReply(sentinel.call("SENTINEL", "SET", Group.NAME, option, value), "+OK");
    }

    /** Asks again while the last failover is still ending. */
    static void askForFailover(GroupMember sentinel) {
        eventually(() -> assertReply(sentinel.call("SENTINEL", "FAILOVER", Group.NAME), "+OK"));
    }

    /** Waits until the group has settled on a primary other than this. */
    static GroupMember awaitSuccessor(Group group, GroupMember old) {
        eventually(() -> assertThat(group.sentinels())
                .filteredOn(GroupMember::isPresent)
                .noneMatch(sentinel -> Report.ofPrimary(sentinel).isAbout(old)));
        GroupMember primary = group.awaitSettled();
        assertThat(primary).isNotEqualTo(old);
        return primary;
    }

    /** The flags that the Sentinel gives this replica, which it must list exactly once. */
    static List<String> flagsOf(GroupMember replica, GroupMember sentinel) {
        List<Report> reports = Report.ofReplicas(sentinel).stream()
                .filter(report -> report.isAbout(replica))
                .toList();
        assertThat(reports).hasSize(1);
        return List.of(reports.get(0).flags().split(","));
    }
}
