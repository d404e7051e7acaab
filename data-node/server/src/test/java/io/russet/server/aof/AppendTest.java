package io.russet.server.aof;

import static io.russet.server.disk.FaultyDisk.names;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.disk.FaultyDisk;
import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AppendTest extends NodeOnDisk {
    private void startLogging(String policy) {
        start("--appendonly", "yes", "--appendfsync", policy);
    }

    private Path log() {
        return directory.resolve("appendonlydir");
    }

    @Test
    void filesAreLaidOutAsRedisLaysThemOut() {
        startLogging("always");
        client.await("set k v", "get k", "del missing");

        assertThat(log().resolve("appendonly.aof.manifest")).hasContent("""
                file appendonly.aof.1.base.rdb seq 1 type b
                file appendonly.aof.1.incr.aof seq 1 type i
                """);
        assertThat(log().resolve("appendonly.aof.1.incr.aof"))
                .content()
                .isEqualToIgnoringCase("*2\r\n$6\r\nSELECT\r\n$1\r\n0\r\n*3\r\n$3\r\nset\r\n$1\r\nk\r\n$1\r\nv\r\n");
    }

    @Test
    void timestampsDateTheFirstChangeOfEachIncrementAndEachSecond() {
        startLogging("always");
        client.await("config set aof-timestamp-enabled yes", "set k v");
        assertThat(log().resolve("appendonly.aof.1.incr.aof")).content().startsWith("#TS:17000000");

        client.await("bgrewriteaof", "set k v");
        node.advanceMs(1200);
        client.await("set k v");
        assertThat(log().resolve("appendonly.aof.2.incr.aof"))
                .content()
                .matches("(?s)#TS:17000000\\d\\d\r\n\\*.*#TS:17000000\\d\\d\r\n\\*.*");
    }

    @Test
    void underAlwaysNobodyHearsOfAChangeBeforeItIsSynced() {
        startLogging("always");
        TestClient reader = node.connect();
        int before = disk.syncsBegun.get();
        disk.syncsWait = true;

        client.send("set k v");
        node.runUntil(() -> disk.syncsBegun.get() > before);
        reader.send("get k");
        node.advanceMs(5000);
        assertThat(client.replies() + reader.replies()).isEmpty();

        disk.syncsWait = false;
        assertThat(client.awaitReplies()).isEqualTo("+OK");
        assertThat(reader.awaitReplies()).isEqualTo("$1 v");
    }

    @Test
    void writesThatArriveDuringOneSyncShareTheNext() {
        startLogging("always");
        int before = disk.syncsBegun.get();
        disk.syncsWait = true;
        client.send("incr n");
        node.runUntil(() -> disk.syncsBegun.get() > before);
        List<TestClient> writers = Stream.generate(node::connect).limit(50).toList();
        writers.forEach(writer -> writer.send("incr n"));

        disk.syncsWait = false;

        assertThat(writers)
                .allSatisfy(writer -> assertThat(writer.awaitReplies()).startsWith(":"));
        assertThat(disk.syncsBegun.get() - before).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"everysec", "no"})
    void otherwiseAWriterWaitsForTheWriteButNotForTheSync(String policy) {
        startLogging(policy);
        disk.syncsWait = true;
        disk.writesWait = true;

        assertThat(client.call("set k v")).isEmpty();
        assertThat(node.connect().call("get k")).isEqualTo("$1 v");
        disk.writesWait = false;
        assertThat(client.awaitReplies()).isEqualTo("+OK");

        crash();
        disk.syncsWait = false;
        startLogging(policy);
        assertThat(client.call("get k")).isEqualTo("$1 v");
    }

    @Test
    void waitaofAnswersOnlyOnceTheCallersWritesAreSynced() {
        startLogging("everysec");
        disk.syncsWait = true;
        client.await("set k v");
        assertThat(client.await("waitaof 1 0 50")).isEqualTo("*2 :0 :0");

        disk.syncsWait = false;
        assertThat(client.await("waitaof 1 0 0")).isEqualTo("*2 :1 :0");

        client.await("config set appendonly no");
        assertThat(client.await("waitaof 1 0 0"))
                .isEqualTo("-ERR WAITAOF cannot be used when numlocal is set but appendonly is disabled.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"always", "everysec"})
    void fullDiskRefusesWritesUntilSpaceReturnsAndThenNothingIsMissing(String policy) {
        startLogging(policy);
        client.await("set before 1");
        disk.room.set(7);

        TestClient unlucky = node.connect();
        unlucky.send("set during 1");
        node.runUntil(() -> node.log.toString().contains("Refusing writes"));

        assertThat(unlucky.closed).isEqualTo(policy.equals("always"));
        assertThat(unlucky.replies()).isEqualTo(policy.equals("always") ? "" : "+OK");
        assertThat(client.await("set refused 1"))
                .isEqualTo("-MISCONF Errors writing to the AOF file: No space left on device");
        assertThat(client.await("get before")).isEqualTo("$1 1");

        disk.room.set(FaultyDisk.ROOMY);
        client.awaitInfo("aof_last_write_status", "ok");
        assertThat(client.await("set after 1")).isEqualTo("+OK");
        startLogging(policy);
        assertThat(client.call("mget before during refused after")).isEqualTo("*4 $1 1 $1 1 $-1 $1 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"always", "everysec"})
    void failedSyncIsNotTrustedAgainSoWritesAreRefusedUntilANewLogIsWritten(String policy) {
        startLogging(policy);
        client.await("set before 1");
        List<String> old = names(log());
        failSync();

        assertThat(client.await("set refused 1"))
                .isEqualTo("-MISCONF Errors writing to the AOF file: Input/output error");
        client.awaitInfo("aof_last_bgrewrite_status", "err");
        assertThat(names(log())).containsAll(old);

        disk.syncsFail = false;
        client.awaitInfo("aof_last_write_status", "ok");
        assertThat(names(log())).hasSize(3).contains("appendonly.aof.2.base.rdb");
        assertThat(client.await("set after 1")).isEqualTo("+OK");
        startLogging(policy);
        assertThat(client.call("mget before during refused after")).isEqualTo("*4 $1 1 $1 1 $-1 $1 1");
    }

    @Test
    void underAlwaysAWriteWhoseSyncFailedIsNeverAcknowledged() {
        startLogging("always");
        TestClient unlucky = failSync();
        assertThat(unlucky.closed).isTrue();
        assertThat(unlucky.replies()).isEmpty();
    }

    @Test
    void shutdownWithABrokenLogFailsWhileTheDiskDoesAndThenWritesTheLogAnew() {
        startLogging("always");
        failSync();
        assertThat(client.await("shutdown")).startsWith("-ERR Errors trying to SHUTDOWN");

        disk.syncsFail = false;
        shutDown("shutdown");

        startLogging("always");
        assertThat(client.call("get during")).isEqualTo("$1 1");
    }

    @Test
    void shutdownThatWaitsForTheFirstRewriteGoesOnIfTheLogIsSwitchedOff() {
        start();
        disk.writesWait = true;
        client.call("config set appendonly yes");
        client.send("shutdown");
        assertThat(node.stopped).isFalse();

        node.connect().send("config set appendonly no");

        node.runUntil(() -> node.stopped, 1);
    }

    @Test
    void nodeThatCannotBeginItsLogDoesNotStart() {
        disk.room.set(0);
        startLogging("everysec");
        assertThat(node.failure).endsWith("the append-only file cannot be written: No space left on device");
    }

    @Test
    void switchingOnLogsWhatWasThereAndSwitchingOffLeavesTheFilesAlone() {
        start();
        client.await("set before 1", "config set appendonly yes", "incr n");
        client.awaitInfo("aof_rewrites", 1);
        client.await("incr n");
        client.await("config set appendonly no");
        client.await("incr n");

        startLogging("everysec");
        assertThat(client.call("mget before n")).isEqualTo("*2 $1 1 $1 2");
    }

    @Test
    void switchingOffAndOnAgainLogsWhatHappenedInBetween() {
        startLogging("always");
        for (int i = 0; i < 20; i++) {
            client.await("incr n", "config set appendonly no");
            client.await("incr n", "config set appendonly yes");
            client.await("incr n", "bgrewriteaof");
        }
        shutDown("shutdown");

        startLogging("always");
        assertThat(client.call("get n")).isEqualTo("$2 60");
    }

    private TestClient failSync() {
        disk.syncsFail = true;
        TestClient unlucky = node.connect();
        unlucky.send("set during 1");
        node.runUntil(() -> node.log.toString().contains("Refusing writes"));
        return unlucky;
    }
}
