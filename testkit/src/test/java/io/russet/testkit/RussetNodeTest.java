package io.russet.testkit;

import static io.russet.testkit.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.client.RespClient;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RussetNodeTest {
    @Test
    void nodesServeSideBySideWithTheirOwnDirectivesAndClocks() {
        try (RussetNode one = RussetNode.start("maxmemory 10mb");
                RussetNode other = RussetNode.start()) {
            call(one, "SET", "k", "v", "EX", 100);
            other.clock().advance(Duration.ofDays(1));

            assertThat(call(one, "GET", "k")).isEqualTo("\"v\"");
            assertThat(call(other, "GET", "k")).isEqualTo("nil");
            assertThat(call(one, "CONFIG", "GET", "maxmemory")).contains("10485760");
            assertThat(one.address()).isEqualTo("127.0.0.1:" + one.port());
        }
    }

    @Test
    void theVeryNextCommandSeesKeysAndFieldsExpire() {
        try (RussetNode node = RussetNode.start();
                RespClient client = RespClient.connect(node.port())) {
            for (int i = 0; i < 100; i++) {
                client.call("SET", "k", "v", "EX", 3600);
                client.call("HSET", "h", "stays", 1, "goes", 2);
                client.call("HEXPIRE", "h", 3600, "FIELDS", 1, "goes");

                node.clock().advance(Duration.ofHours(1).plusMillis(1));

                assertThat(client.call("GET", "k").isNull()).isTrue();
                assertThat(client.call("HKEYS", "h")).hasToString("[\"stays\"]");
            }
            Instant before = node.clock().instant();
            long seconds = Long.parseLong(client.call("TIME").items().get(0).text());
            assertThat(before).isAfter(Instant.now().plus(Duration.ofHours(99)));
            assertThat(seconds)
                    .isBetween(before.getEpochSecond(), node.clock().instant().getEpochSecond());
        }
    }

    @Test
    void theClockGoesNeitherBackNorOutOfRange() {
        TestClock clock = new TestClock();

        assertThatIllegalArgumentException().isThrownBy(() -> clock.advance(Duration.ofMillis(-1)));
        assertThatIllegalArgumentException().isThrownBy(() -> clock.advance(Duration.ofSeconds(Long.MAX_VALUE)));
    }

    @Test
    void aKilledNodeComesBackOnItsPortWithOnlyWhatItSaved() {
        try (RussetNode node = RussetNode.start("save 3600 1")) {
            int port = node.port();
            call(node, "SET", "saved", 1);
            call(node, "SAVE");
            call(node, "SET", "unsaved", 1);

            node.kill();
            assertThat(node.isRunning()).isFalse();
            assertThatThrownBy(() -> call(node, "PING")).isInstanceOf(UncheckedIOException.class);

            node.restart();
            assertThat(node.port()).isEqualTo(port);
            assertThat(call(node, "KEYS", "*")).isEqualTo("[\"saved\"]");
        }
    }

    @Test
    void aDirectoryOfTheUsersIsUsedAndKept(@TempDir Path own) {
        try (RussetNode node = RussetNode.start("dir '" + own + "'")) {
            call(node, "SAVE");
        }
        assertThat(own.resolve("dump.rdb")).exists();
    }

    @Test
    void aPortThatIsTakenIsNamed() {
        try (RussetNode node = RussetNode.start()) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> RussetNode.start("port " + node.port()))
                    .withMessageContaining(node.address() + ": the port is already in use");
        }
    }

    @Test
    void aRefusedDirectiveIsQuoted() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RussetNode.start("maxmemory 2 gigs"))
                .withMessageContaining("'maxmemory 2 gigs'");
    }

    @Test
    void aClosedNodeCannotBeRestarted() {
        RussetNode node = RussetNode.start();
        node.close();
        node.close();

        assertThatIllegalStateException().isThrownBy(node::restart).withMessageContaining("closed");
    }

    @Test
    void anInterruptedThreadCanStillClose() {
        RussetNode node = RussetNode.start();
        Path directory = Calls.directoryOf(node);

        Thread.currentThread().interrupt();
        node.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(node.isRunning()).isFalse();
        assertThat(directory).doesNotExist();
    }
}
