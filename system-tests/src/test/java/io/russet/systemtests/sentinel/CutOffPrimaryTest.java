package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.SteadyWriter;
import io.russet.systemtests.replication.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A primary, and a client that stays with it, lose touch with others. */
class CutOffPrimaryTest {
    private static final Duration DOWN_AFTER = Duration.ofMillis(1500);

    @RegisterExtension
    final Groups groups = new Groups();

    @Test
    void itStopsBeforeItsSuccessorStartsButLosingOnlyTheSentinelsStopsNothing() {
        Group group = groups.of(RUSSET.nodes(3), RUSSET.sentinels(3)).downAfter((int) DOWN_AFTER.toMillis());
        GroupMember old = group.node(0);
        Proxy proxy = groups.proxyFor(old);
        group.start();
        SteadyWriter stranded = writerOn(old, "stranded");
        SteadyWriter first = writerOn(group.node(1), "first");
        SteadyWriter second = writerOn(group.node(2), "second");
        stranded.awaitWriteOn(old);

        proxy.stallBothWays();
        old.setCutOff(true);

        GroupMember promoted = awaitSuccessor(group, old);
        SteadyWriter moved = promoted.equals(group.node(1)) ? first : second;
        moved.awaitWriteOn(promoted);
        assertThat(old.call("SET", "k", "v").toString()).startsWith("-READONLY");
        assertThat(old.call("SCARD", "stranded").number()).isPositive();
        long successorBegan = moved.acknowledged().get(0).acknowledgedNanos();
        assertThat(stranded.acknowledged()).noneMatch(write -> write.sentNanos() - successorBegan > 0);

        proxy.heal();
        old.setCutOff(false);
        assertThat(group.awaitSettled()).isEqualTo(promoted);
        List.of(stranded, first, second).forEach(SteadyWriter::close);

        group.sentinels().forEach(GroupMember::kill);
        try (RespClient client = promoted.connect()) {
            long startNanos = System.nanoTime();
            while (System.nanoTime() - startNanos < DOWN_AFTER.multipliedBy(2).toNanos()) {
                assertReply(client.call("SET", "k", "v"), "+OK");
                LockSupport.parkNanos(5_000_000);
            }
        }
    }

    private SteadyWriter writerOn(GroupMember node, String name) {
        return groups.own(new SteadyWriter(
                name, (key, member) -> node.call("SADD", key, member).number()));
    }
}
