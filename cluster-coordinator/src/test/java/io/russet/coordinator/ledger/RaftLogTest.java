package io.russet.coordinator.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.russet.coordinator.model.Operation;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Shape;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RaftLogTest {
    private static final Operation OPERATION =
            Operation.pending(Operation.Kind.RESHAPE, Shape.of(3, 1), Plan.of(List.of(), List.of()));

    /** Held, so that its level lasts. */
    private static final Logger RATIS = Logger.getLogger("org.apache.ratis");

    static {
        RATIS.setLevel(Level.OFF);
    }

    @TempDir
    private Path directory;

    @Test
    void aDeposedLeadersWordChangesNothingAndAStalePlanDoesNotBegin() {
        Ledger begun = Ledger.EMPTY.apply(Change.begin(OPERATION, Ledger.EMPTY), 4);
        Change done =
                Change.report(4, OPERATION.id(), new Operation.Status(Operation.State.SUCCEEDED, 1, "", 0, 0, 1), null);
        Change rival =
                Change.begin(Operation.pending(Operation.Kind.REPAIR, Shape.of(1, 0), OPERATION.plan()), Ledger.EMPTY);

        assertThatThrownBy(() -> begun.apply(done, 5)).hasMessageContaining("no longer leads");
        assertThat(begun.apply(done, 4).pursuit()).isEqualTo(Ledger.Pursuit.KEEPING);
        assertThatThrownBy(() -> begun.apply(done, 4).apply(rival, 4)).hasMessageContaining("has come first");
    }

    @Test
    void theFirstFormatStillReadsAndALaterOneIsRefused() throws IOException {
        String text = """
                {"format":1,"value":{"desired":{"shards":2,"replicasPerShard":1,"balanceBy":"BYTES","weights":{"a":2.0},"exclude":["b"],
                "maxBytesPerSecond":0},"pursuit":"KEEPING","members":{"a":"h:1"},"operations":[{"id":"x","kind":"REPAIR","shape":{"shards":2,
                "replicasPerShard":1,"balanceBy":"SLOTS","weights":{},"exclude":[],"maxBytesPerSecond":0},"plan":{"steps":[{"kind":"MOVE",
                "node":"a","peer":"c","slots":"1-3,9","bytes":7,"atomic":true,"description":"move"}],"warnings":[],"slotsToMove":4,
                "bytesToMove":7},"createdMs":5,"cancelling":false,"status":{"state":"RUNNING","progress":0.5,"step":"move","movedSlots":2,
                "movedBytes":3,"endedMs":0}}]}}""";

        Ledger ledger = Formats.read(text.getBytes(UTF_8), Ledger.class);

        assertThat(ledger.desired()).isEqualTo(new Shape(2, 1, Shape.Measure.BYTES, Map.of("a", 2.0), List.of("b"), 0));
        assertThat(ledger.running()
                        .orElseThrow()
                        .plan()
                        .steps()
                        .get(0)
                        .slotSet()
                        .size())
                .isEqualTo(4);
        assertThatThrownBy(() -> Formats.read(
                        text.replace("\"format\":1", "\"format\":2").getBytes(UTF_8), Ledger.class))
                .hasMessageContaining("format 2");
    }

    @Test
    void aMemberThatHasLostItsDiskIsSentASnapshot() throws IOException {
        Map<String, String> members = Map.of("a", freeAddress(), "b", freeAddress(), "c", freeAddress());
        try (RaftLog a = open("a", members);
                RaftLog b = open("b", members)) {
            a.change(Change.begin(OPERATION, Ledger.EMPTY));
            // Enough to fill segments, which are then purged.
            for (int i = 0; i < 40; i++) {
                b.change(Change.members(0, Map.of("node" + i, "x".repeat(100_000))));
            }
            try (RaftLog c = open("c", members)) {
                await().atMost(Duration.ofSeconds(30)).until(() -> c.local().equals(b.read()));
                assertThat(c.local().running()).contains(OPERATION);
            }
        }

        try (Stream<Path> files = Files.walk(directory.resolve("c"))) {
            assertThat(files.map(file -> file.getFileName().toString()))
                    .anyMatch(name -> name.startsWith("snapshot."))
                    .noneMatch(name -> name.matches("log_(inprogress_)?0\\b.*"));
        }
        try (RaftLog again = open("c", members)) {
            assertThat(again.local().running()).contains(OPERATION);
        }
        assertThatThrownBy(() -> open("a", Map.of("a", members.get("a"), "d", freeAddress())))
                .hasMessageContaining("is that of the members");
    }

    private RaftLog open(String name, Map<String, String> members) throws IOException {
        return new RaftLog(new RaftLog.Setup(directory.resolve(name), name, members, 5, null), () -> {});
    }

    private static String freeAddress() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return "127.0.0.1:" + socket.getLocalPort();
        }
    }
}
