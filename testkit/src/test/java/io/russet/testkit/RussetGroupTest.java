package io.russet.testkit;

import static io.russet.testkit.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.RespClient;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RussetGroupTest {
    @Test
    void aPlannedFailoverWorksAtOnceAndAgainAndKeepsEveryWrite() {
        try (RussetGroup group = RussetGroup.start()) {
            for (int round = 1; round <= 4; round++) {
                Member old = group.primary();
                assertThat(call(old, "INCR", "n")).isEqualTo("" + round);

                Member promoted = group.failOver();

                assertThat(promoted).isNotEqualTo(old).isEqualTo(group.primary());
                assertThat(group.replicas()).hasSize(2).contains(old);
                assertThat(call(old, "INCR", "n")).startsWith("-READONLY");
                assertNamed(group, promoted);
            }
        }
    }

    @Test
    void aKilledPrimaryIsReplacedAndComesBackAsAReplica() {
        try (RussetGroup group = RussetGroup.start()) {
            Member old = group.primary();
            replicate(group, "SET", "k", "v");

            old.kill();
            group.awaitReady();
            assertThat(group.primary()).isNotEqualTo(old);
            assertNamed(group, group.primary());
            assertThat(call(group.primary(), "APPEND", "k", "w")).isEqualTo("2");

            old.restart();
            group.awaitReady();
            assertThat(group.replicas()).contains(old);
            assertThat(call(old, "GET", "k")).isEqualTo("\"vw\"");
        }
    }

    @Test
    void aPrimaryThatRestartsEmptyLosesNothingThatItsReplicasHad() {
        try (RussetGroup group = RussetGroup.start()) {
            replicate(group, "SET", "k", "v");

            group.primary().restart();
            group.awaitReady();

            assertThat(call(group.primary(), "APPEND", "k", "w")).isEqualTo("2");
        }
    }

    @Test
    void sentinelsCanBeKilledAndRestarted() {
        try (RussetGroup group = RussetGroup.start()) {
            group.sentinels().get(0).kill();
            Member promoted = group.failOver();

            group.sentinels().forEach(Member::kill);
            assertThat(group.primary()).isEqualTo(promoted);
            assertThat(call(promoted, "SET", "k", "v")).isEqualTo("+OK");

            group.sentinels().forEach(Member::restart);
            group.awaitReady();
            assertNamed(group, promoted);
        }
    }

    @Test
    void advancingTheClockExpiresKeysEverywhereAndTripsNoTimeout() {
        try (RussetGroup group = RussetGroup.start()) {
            Member primary = group.primary();
            replicate(group, "SET", "k", "v", "EX", 3600);

            group.clock().advance(Duration.ofDays(30));

            group.replicas()
                    .forEach(replica -> assertThat(call(replica, "GET", "k")).isEqualTo("nil"));
            await().until(() -> group.replicas().stream()
                    .allMatch(replica -> call(replica, "DBSIZE").equals("0")));
            replicate(group, "SET", "later", "v");
            assertThat(group.primary()).isEqualTo(primary);
            assertThat(call(primary, "INFO", "stats")).contains("sync_full:2\\r", "sync_partial_ok:0\\r");
        }
    }

    @Test
    void passwordsReachEveryMemberThatNeedsThem() {
        try (RussetGroup group = RussetGroup.builder()
                .name("orders")
                .replicas(1)
                .nodeDirectives("requirepass \"sésame ouvre\"")
                .sentinelDirectives("requirepass watchword")
                .start()) {
            Member old = group.primary();
            assertThat(call(old, "PING")).startsWith("-NOAUTH");
            assertThat(call(group.sentinels().get(0), "PING")).startsWith("-NOAUTH");

            Member promoted = group.failOver();
            old.restart();
            group.awaitReady();

            assertThat(group.replicas()).containsExactly(old);
            assertThat(call(promoted, "AUTH", "sésame ouvre")).isEqualTo("+OK");
        }
    }

    @Test
    void aFailoverWithNoReplicaIsRefused() {
        try (RussetGroup group = RussetGroup.builder().replicas(0).sentinels(1).start()) {
            assertThatIllegalStateException().isThrownBy(group::failOver).withMessageContaining("replica");
            assertThat(call(group.primary(), "SET", "k", "v")).isEqualTo("+OK");
        }
    }

    @Test
    void shapesAndDirectivesThatCannotWorkAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RussetGroup.builder().sentinels(0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RussetGroup.builder().name("two words"));
        assertThatIllegalArgumentException()
                .isThrownBy(RussetGroup.builder().nodeDirectives("PORT 6379")::start)
                .withMessageContaining("'PORT'");
    }

    private static void replicate(RussetGroup group, Object... words) {
        try (RespClient client = RespClient.connect(group.primary().port())) {
            assertThat(client.call(words)).hasToString("+OK");
            assertThat(client.call("WAIT", 2, 20_000).number()).isEqualTo(2);
        }
    }

    private static void assertNamed(RussetGroup group, Member primary) {
        for (Member sentinel : group.sentinels()) {
            assertThat(call(sentinel, "SENTINEL", "GET-MASTER-ADDR-BY-NAME", group.name()))
                    .isEqualTo("[\"127.0.0.1\", \"" + primary.port() + "\"]");
        }
    }
}
