package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.askForFailover;
import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.FollowingClient;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.SteadyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Planned changes of primary, under writers that remember every acknowledgement. */
class LosslessHandoverTest {
    /** Far longer than these tests wait, so that no change of primary can be an ordinary failover. */
    private static final int NEVER_DOWN_MS = 120_000;

    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void neitherSentinelFailoverNorSigtermLosesAnAcknowledgedWrite() {
        Group group = groups.of(RUSSET.nodes(3), RUSSET.sentinels(3))
                .downAfter(NEVER_DOWN_MS)
                .start();
        List<SteadyWriter> writers = new ArrayList<>(Clients.writers(group, groups));
        writers.add(plainWriter(group));

        for (GroupMember sentinel : group.sentinels().subList(0, 2)) {
            assertNothingLost(group, writers, old -> askForFailover(sentinel));
        }
        assertNothingLost(group, writers, old -> assertThat(old.terminate()).isZero());
    }

    @Test
    void sentinelFailoverLosesNothingOnRedisEither() {
        Group group = groups.of(REDIS.nodes(3), RUSSET.sentinels(1))
                .downAfter(NEVER_DOWN_MS)
                .start();

        assertNothingLost(group, List.of(plainWriter(group)), old -> askForFailover(group.sentinel(0)));
    }

    private SteadyWriter plainWriter(Group group) {
        FollowingClient client = groups.own(new FollowingClient(group));
        return groups.own(new SteadyWriter("plain", (key, member) -> client.call("SADD", key, member)));
    }

    private void assertNothingLost(Group group, List<SteadyWriter> following, Consumer<GroupMember> change) {
        GroupMember old = group.awaitSettled();
        following.forEach(writer -> writer.awaitWriteOn(old));
        // This one never learns of the change, so only the old primary can stop it.
        RespClient direct = groups.own(old.connect());
        SteadyWriter stubborn = groups.own(new SteadyWriter(
                "stubborn " + System.nanoTime(),
                (key, member) -> direct.call("SADD", key, member).number()));
        stubborn.awaitWriteOn(old);

        change.accept(old);

        GroupMember promoted = awaitSuccessor(group, old);
        following.forEach(writer -> writer.awaitWriteOn(promoted));
        stubborn.close();
        assertThat(stubborn.missingOn(promoted)).isEmpty();
        assertThat(following)
                .allSatisfy(writer -> assertThat(writer.missingOn(promoted)).isEmpty());
    }
}
