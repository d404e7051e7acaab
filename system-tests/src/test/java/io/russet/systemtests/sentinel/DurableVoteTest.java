package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DurableVoteTest {
    private static final String ALICE = "a".repeat(40);
    private static final String BOB = "b".repeat(40);

    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void aSentinelVotesOnlyWhatItHasSavedAndKeepsToItAfterACrash() throws IOException {
        Group group = groups.of(REDIS.nodes(1), RUSSET.sentinels(1));
        GroupMember sentinel = group.sentinel(0);
        group.start();
        // With a quorum that it cannot reach, it never stands itself.
        Steps.set(sentinel, "quorum", 2);
        GroupMember primary = group.node(0);
        primary.kill();
        awaitDown(sentinel);

        // Permissions would not stop root.
        Path away = Files.move(sentinel.directory(), sentinel.directory().resolveSibling("away"));
        assertThat(vote(sentinel, primary, 5, ALICE)).isNotEqualTo(ALICE);
        assertThat(sentinel.call("SENTINEL", "FLUSHCONFIG").isError()).isTrue();
        assertThat(vote(sentinel, primary, 5, ALICE)).isNotEqualTo(ALICE);

        Files.move(away, sentinel.directory());
        eventually(() -> assertThat(vote(sentinel, primary, 6, ALICE)).isEqualTo(ALICE));

        sentinel.start();
        awaitDown(sentinel);
        assertThat(vote(sentinel, primary, 6, BOB)).isNotEqualTo(BOB);
        eventually(() -> assertThat(vote(sentinel, primary, 7, BOB)).isEqualTo(BOB));
    }

    private static void awaitDown(GroupMember sentinel) {
        eventually(() -> assertThat(Report.ofPrimary(sentinel).flags()).contains("s_down"));
    }

    /** Whom it names as leader. */
    private static String vote(GroupMember sentinel, GroupMember primary, int epoch, String candidate) {
        return sentinel.call("SENTINEL", "IS-MASTER-DOWN-BY-ADDR", "127.0.0.1", primary.port(), epoch, candidate)
                .items()
                .get(1)
                .text();
    }
}
