package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a replica cannot take leaves its data in place, and is never passed over in silence. */
class FailedSyncTest extends ReplicationFixture {
    @ParameterizedTest
    @ValueSource(strings = {"disabled", "swapdb"})
    void snapshotThatBreaksOffIsDamagedOrHoldsAnUnknownRecordChangesNothing(String load) throws IOException {
        Member redis = start(Servers.oracle())
                .writeEachType("theirs")
                .fill("bulk", 500, 1000)
                .run("SAVE");
        byte[] sound = Files.readAllBytes(redis.directory().resolve("dump.rdb"));
        byte[] flipped = sound.clone();
        flipped[sound.length / 2] ^= 1;
        byte[] unknown = join("REDIS0010\u00f6", new byte[0], "");
        String mark = "$EOF:" + "m".repeat(40) + "\r\n";
        Member replica = start(Servers.node().with("appendonly", "yes").with("repl-diskless-load", load))
                .writeEachType("own")
                .run("SAVE");
        String digest = replica.digest();
        Map<Path, String> files = filesOf(replica);

        for (byte[] payload : List.of(
                join("$" + sound.length + "\r\n", Arrays.copyOf(sound, sound.length / 2), ""),
                join("$" + sound.length + "\r\n", flipped, ""),
                join("$" + (sound.length + 5) + "\r\n", sound, "extra"),
                join("$" + unknown.length + "\r\n", unknown, ""),
                join(mark, sound, "m".repeat(39)),
                join(mark, sound, "x".repeat(40)),
                join("$-1\r\n", sound, ""),
                join("-ERR no snapshot today\r\n", new byte[0], ""))) {
            try (FakePrimary primary = new FakePrimary(payload)) {
                replica.pointAt(primary.port());
                eventually(() -> assertThat(primary.syncs()).isGreaterThan(1));
            }
            assertThat(replica.digest()).isEqualTo(digest);
            eventually(() -> assertThat(filesOf(replica)).isEqualTo(files));
        }
        assertThat(replica.process().log())
                .contains("checksum", "function library")
                .doesNotContain("Internal error");

        replica.pointAt(redis.port()).assertCopies(redis);
    }

    @Test
    void replicaServesItsOldDataWhileTheNewLoads() {
        Member primary = start(Servers.oracle()).set("repl-diskless-sync", "no").fill("new", 2000, 1000);
        Proxy proxy = proxyTo(primary);
        proxy.stallAfter(1 << 20);
        Member replica = node().run("SET", "old", 1).pointAt(proxy.port());

        replica.awaitField("async_loading", 1);
        assertReply(replica.call("KEYS", "*"), "[`old`]");

        replica.run("REPLICAOF", "NO", "ONE").awaitField("async_loading", 0);
        proxy.heal();
        assertReply(replica.call("KEYS", "*"), "[`old`]");
    }

    @Test
    void oldDataMakesRoomOnlyForASnapshotThatCanFit() {
        // Such a node has room for about 4,400 of these keys.
        Member replica = start(Servers.node().withEnvironment("RUSSET_MEMORY", "256m"))
                .set("repl-diskless-load", "swapdb")
                .fill("old", 2600, 10_000);
        Member primary = start(Servers.oracle()).fill("too many", 8000, 10_000);

        replica.pointAt(primary.port()).awaitLog("raise RUSSET_MEMORY");
        assertReply(replica.call("DBSIZE"), "2600");

        replica.run("REPLICAOF", "NO", "ONE");
        primary.run("FLUSHALL").fill("new", 2600, 10_000);
        replica.pointAt(primary.port()).assertCopies(primary);
        assertThat(replica.process().log()).contains("Deleting that, and loading from disk");
    }

    @Test
    void commandThatTheNodeLacksBreaksTheLinkLoudly(@TempDir Path scratch) throws IOException {
        // A Redis sends a command under the name that it was given.
        Member primary = start(Servers.oracle()
                        .withConfigFile(
                                Files.writeString(scratch.resolve("redis.conf"), "rename-command append grow\n")))
                .run("SET", "k", "before");
        Member replica = node().follow(primary);
        primary.set("repl-diskless-sync", "yes").set("repl-diskless-sync-delay", 1000);

        primary.run("MULTI")
                .run("GROW", "k", " and more")
                .run("SET", "k", "after")
                .run("EXEC");

        replica.awaitLog("cannot run its GROW");
        replica.awaitField("master_link_status", "down");
        assertReply(replica.call("GET", "k"), "`before`");
        assertReply(primary.call("WAIT", 1, 100), "0");
        primary.set("repl-diskless-sync-delay", 0);
        replica.assertCopies(primary);
    }

    @Test
    void writeToADatabaseThatTheReplicaLacksLandsInNoOther() {
        Member primary = start(Servers.oracle()).run("SET", "k", "in database 0");
        Member replica = start(Servers.node().with("databases", 2)).follow(primary);

        primary.run("SELECT", 5).run("SET", "k", "in database 5");

        replica.awaitField("master_link_status", "down");
        assertReply(replica.call("GET", "k"), "`in database 0`");
    }

    private static Map<Path, String> filesOf(Member member) {
        Map<Path, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(member.directory())) {
            for (Path path : paths.filter(Files::isRegularFile).toList()) {
                files.put(path, Files.readString(path, StandardCharsets.ISO_8859_1));
            }
        } catch (IOException | UncheckedIOException e) {
            throw new AssertionError("a file came or went", e);
        }
        return files;
    }

    private static byte[] join(String before, byte[] middle, String after) {
        return (before + new String(middle, StandardCharsets.ISO_8859_1) + after).getBytes(StandardCharsets.ISO_8859_1);
    }
}
