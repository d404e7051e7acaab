package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What gathers during a full sync waits on disk, so that the sync completes. Every other backlog has its limit. */
class SlowReplicaTest extends ReplicationFixture {
    private static final int KEYS = 3000;
    private static final int VALUE_BYTES = 10_000;

    @ParameterizedTest
    @CsvSource({"NODE_TO_NODE, yes", "NODE_TO_NODE, no", "NODE_TO_REDIS, yes"})
    void fullSyncUnderHeavyWritesCompletesOnceBySpilling(Pairing pairing, String diskless) throws IOException {
        Member primary = loadedPrimary().set("repl-diskless-sync", diskless);
        Proxy proxy = proxyTo(primary);
        Member replica = beginStalledSync(pairing.replica(), proxy);

        primary.fill("key", KEYS, VALUE_BYTES).fill("new", KEYS, VALUE_BYTES);
        primary.awaitLog("Spilling the changes");
        eventually(() -> assertThat(primary.number("repl_spilled_bytes")).isGreaterThan(40 << 20));
        try (Stream<Path> files = Files.list(primary.directory())) {
            assertThat(files).noneMatch(file -> file.toString().contains("spill"));
        }
        proxy.heal();
        proxy.slowTo(100 << 20);

        replica.assertCopies(primary);
        primary.assertSyncs(1, 0);
        primary.awaitField("repl_spilled_bytes", 0);
    }

    @Test
    void replicaIsDroppedAtTheSpillLimitAndSyncsLater() {
        Member primary = loadedPrimary().set("repl-spill-limit", "4mb");
        Proxy proxy = proxyTo(primary);
        Member replica = beginStalledSync(Servers.oracle(), proxy);

        primary.fill("new", KEYS, VALUE_BYTES).awaitLog("over repl-spill-limit");
        primary.awaitField("repl_spilled_bytes", 0);

        proxy.heal();
        replica.assertCopies(primary);
    }

    @Test
    void replicaIsDroppedAndWritesGoOnIfTheSpillCannotBeWritten() throws IOException {
        Member primary = loadedPrimary();
        Proxy proxy = proxyTo(primary);
        Member replica = beginStalledSync(Servers.oracle(), proxy);
        Files.move(primary.directory(), root.resolve("moved away"));

        primary.fill("new", KEYS, VALUE_BYTES).awaitLog("cannot wait on disk");

        proxy.heal();
        replica.assertCopies(primary);
    }

    @ParameterizedTest
    @ValueSource(strings = {"replica 2mb 0 0", "replica 0 2mb 0"})
    void replicaThatHasCaughtUpIsHeldToTheOutputBufferLimit(String limit) {
        Member primary = node().set("client-output-buffer-limit", limit);
        Proxy proxy = proxyTo(primary);
        startReplica(Servers.oracle(), primary, proxy.port());
        proxy.stallAfter(0);

        primary.fill("key", KEYS, VALUE_BYTES).awaitLog("over client-output-buffer-limit");

        primary.awaitField("connected_slaves", 0);
    }

    private Member loadedPrimary() {
        return node().set("client-output-buffer-limit", "replica 256kb 64kb 0").fill("key", KEYS, VALUE_BYTES);
    }

    private Member beginStalledSync(ServerCommand command, Proxy proxy) {
        proxy.stallAfter(1 << 20);
        Member replica = start(command).pointAt(proxy.port());
        eventually(() -> assertThat(proxy.isStalling()).isTrue());
        return replica;
    }
}
