package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.Servers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever happens to links and replicas, all end with the data of a Redis that was given the same writes. A seed fixes the
 * writes and the faults, but not their timing. {@code -Drusset.replication.seeds=N} runs more.
 */
class ReplicaModelTest extends ReplicationFixture {
    private static final int ROUNDS = 40;
    private static final int WRITES_PER_ROUND = 120;

    private final Map<Member, Proxy> uplinks = new HashMap<>();
    private final List<Member> replicas = new ArrayList<>();
    private Member primary;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("russet.replication.seeds", 1));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void replicasEndEqualToTheModel(long seed) {
        Random random = new Random(seed);
        Member model = start(Servers.oracle());
        RandomWrites writes = new RandomWrites(random, model);
        primary = start(Servers.node().with("io-threads", 1 + seed % 2));
        uplinks.put(primary, proxyTo(primary));
        for (ServerCommand command : List.of(Servers.node(), Servers.node(), Servers.oracle())) {
            Proxy proxy = proxyTo(primary);
            Member replica = start(replicaOf(command, proxy.port()));
            uplinks.put(replica, proxy);
            replicas.add(replica);
        }

        for (int round = 1; round <= ROUNDS; round++) {
            disturb(random);
            writes.run(primary, WRITES_PER_ROUND);
            // A later full sync or flush could cover up a difference.
            if (round % 10 == 0) {
                assertAllEqual(model);
            }
        }

        assertThat(uplinks.values().stream().mapToInt(Proxy::cuts).sum()).isPositive();
    }

    private void disturb(Random random) {
        Member replica = replicas.get(random.nextInt(replicas.size()));
        switch (random.nextInt(16)) {
            case 0 -> replica.restart();
            case 1 -> replica.restartSaved();
            case 2, 3 -> promote(replica);
            case 4 -> primary.set("repl-backlog-size", random.nextBoolean() ? "16kb" : "10mb");
            case 5 -> primary.set("repl-diskless-sync", random.nextBoolean() ? "yes" : "no");
            case 6 ->
                uplinks.get(replica).redirect((replica.equals(replicas.get(0)) ? primary : replicas.get(0)).port());
            default -> uplinks.get(replica).cutAfter(random.nextInt(random.nextBoolean() ? 2000 : 300_000));
        }
        replicas.forEach(each -> each.pointAt(uplinks.get(each).port()));
    }

    /** Only the chosen one must have caught up. The others may be anywhere. */
    private void promote(Member chosen) {
        uplinks.get(replicas.get(0)).heal();
        uplinks.get(chosen).heal();
        chosen.awaitInStep(primary).run("REPLICAOF", "NO", "ONE");
        replicas.set(replicas.indexOf(chosen), primary);
        primary = chosen;
        uplinks.values().forEach(proxy -> proxy.redirect(chosen.port()));
    }

    private void assertAllEqual(Member model) {
        uplinks.values().forEach(Proxy::heal);
        eventually(() -> {
            for (int database = 0; database < RandomWrites.DATABASES; database++) {
                for (int i = 0; i < RandomWrites.KEYS_PER_KIND; i++) {
                    assertReply(primary.run("SELECT", database).call("EXISTS", "brief" + i), "0");
                }
            }
        });
        Map<String, Object> expected = RandomWrites.contentsOf(model);
        assertHolds(primary, expected);
        replicas.forEach(replica -> assertHolds(replica.awaitInStep(primary), expected));
    }

    private static void assertHolds(Member member, Map<String, Object> expected) {
        Map<String, Object> actual = RandomWrites.contentsOf(member);
        assertThat(actual.keySet()).as("keys on port %d", member.port()).isEqualTo(expected.keySet());
        assertThat(expected.keySet())
                .as("keys that differ on port %d", member.port())
                .filteredOn(key -> !expected.get(key).equals(actual.get(key)))
                .isEmpty();
        assertThat(member.process().log()).doesNotContain("Internal error", "failed here", "cannot run its");
    }
}
