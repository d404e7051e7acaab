package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.assertEverywhere;
import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.sentinel.Steps.replicate;
import static io.russet.systemtests.support.Kind.RUSSET;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.SteadyWriter;
import io.russet.systemtests.replication.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Jedis, Lettuce and Redisson write all the while, and one group suffers each fault in turn. */
class ClientFailoverTest {
    @RegisterExtension
    static final Groups GROUPS = new Groups();

    private static final Map<GroupMember, Proxy> PROXIES = new HashMap<>();
    private static Group group;
    private static List<SteadyWriter> writers;

    private GroupMember old;

    @BeforeAll
    static void start() {
        group = GROUPS.of(RUSSET.nodes(3), RUSSET.sentinels(3));
        group.nodes().forEach(node -> PROXIES.put(node, GROUPS.proxyFor(node)));
        writers = Clients.writers(group.start(), GROUPS);
    }

    @BeforeEach
    void awaitWrites() {
        old = group.awaitSettled();
        writers.forEach(writer -> writer.awaitWriteOn(old));
    }

    @Test
    void clientsMoveOnWhenThePrimaryIsKilled() {
        assertSurvived(old::kill, old::start);
    }

    @Test
    void clientsMoveOnWhenThePrimaryIsFrozen() {
        assertSurvived(old::pause, old::resume);
    }

    @Test
    void clientsMoveOnWhenThePrimaryFallsSilentBehindAPartition() {
        assertSurvived(
                () -> {
                    PROXIES.get(old).stallBothWays();
                    old.setCutOff(true);
                },
                () -> {
                    PROXIES.get(old).heal();
                    old.setCutOff(false);
                });
    }

    private void assertSurvived(Runnable fault, Runnable repair) {
        String key = "before " + System.nanoTime();
        replicate(group, old, key);

        GroupMember promoted;
        fault.run();
        try {
            promoted = awaitSuccessor(group, old);
            writers.forEach(writer -> writer.awaitWriteOn(promoted));
        } finally {
            repair.run();
        }

        assertThat(group.awaitSettled()).isEqualTo(promoted);
        assertEverywhere(group, key);
        writers.forEach(writer -> writer.awaitWriteOn(promoted));
    }
}
