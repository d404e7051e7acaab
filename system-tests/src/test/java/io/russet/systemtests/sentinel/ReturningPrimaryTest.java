package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.assertEverywhere;
import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.sentinel.Steps.replicate;
import static io.russet.systemtests.sentinel.Steps.setOnAll;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import io.russet.systemtests.process.SteadyWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A primary that dies and is started again, as by a supervisor that knows nothing of roles. */
class ReturningPrimaryTest {
    /** Far longer than these tests wait, so that the primary is back before it counts as down. */
    private static final int NEVER_DOWN_MS = 120_000;

    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void aPrimaryThatComesBackEmptyWipesNoReplicaAndIsReplaced() {
        Group group = groups.of(RUSSET.nodes(3), RUSSET.sentinels(3))
                .downAfter(NEVER_DOWN_MS)
                .start();
        GroupMember old = group.node(0);
        replicate(group, old, "precious");

        old.start();

        awaitSuccessor(group, old);
        assertEverywhere(group, "precious");
    }

    @Test
    void aReplacedPrimaryThatKnowsItsSentinelsNeverTakesAWrite() {
        Group group = groups.of(RUSSET.nodes(2), RUSSET.sentinels(1)).asking().start();
        GroupMember old = group.awaitSettled();
        replicate(group, old, "before");
        old.kill();
        GroupMember promoted = awaitSuccessor(group, old);

        group.sentinel(0).kill();
        try (SteadyWriter writer = new SteadyWriter(
                "stray", (key, member) -> old.call("SADD", key, member).number())) {
            old.start();
            eventually(() -> assertThat(old.call("SET", "k", "v").toString()).startsWith("-READONLY"));
            group.sentinel(0).start();

            assertThat(group.awaitSettled()).isEqualTo(promoted);
            assertThat(writer.acknowledged()).isEmpty();
        }
        assertEverywhere(group, "before");
    }

    @Test
    void aReadyReplicaTakesOverFromAPrimaryThatLoadsForMinutes() throws IOException {
        Group group = groups.of(RUSSET.nodes(2), RUSSET.sentinels(1))
                .downAfter(NEVER_DOWN_MS)
                .start();
        GroupMember old = group.node(0);
        old.call("EVAL", "for i = 1, 30000 do redis.call('SET', i, i) end", 0);
        replicate(group, old, "last");
        assertReply(old.call("SAVE"), "+OK");

        Files.writeString(old.file(), "key-load-delay 10000\n", StandardOpenOption.APPEND);
        old.start();
        setOnAll(group, "down-after-milliseconds", 1000);

        GroupMember replica = group.node(1);
        eventually(
                () -> assertThat(Report.ofPrimary(group.sentinel(0)).address()).isEqualTo(replica.address()));
        assertThat(replica.call("INCR", 30_000).number()).isEqualTo(30_001);
        assertThat(old.call("GET", "last").text()).startsWith("LOADING");
    }
}
