package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.RespDecoder;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A replica gets all of its primary's data, and then all changes, however the snapshot travels. */
class FullSyncTest extends ReplicationFixture {
    @ParameterizedTest
    @EnumSource
    void everyWayOfSendingAndLoadingReplacesTheReplicasData(Pairing pairing) {
        Member primary = start(pairing.primary()).writeEachType("").fill("bulk", 2000, 500);
        Member replica = start(pairing.replica());
        int syncs = 0;
        for (String diskless : List.of("yes", "no")) {
            for (String load : List.of("disabled", "on-empty-db", "swapdb")) {
                primary.set("repl-diskless-sync", diskless);
                replica.run("REPLICAOF", "NO", "ONE").set("repl-diskless-load", load);
                if (load.equals("on-empty-db")) {
                    replica.run("FLUSHALL");
                } else {
                    replica.writeEachType("own");
                }

                replica.pointAt(primary.port());
                primary.writeEachType("during" + syncs);
                replica.awaitInStep(primary);
                primary.writeEachType("after" + syncs);

                replica.assertCopies(primary);
                primary.assertSyncs(++syncs, 0);
            }
        }
    }

    @Test
    void replicasThatWaitTogetherShareOneSnapshot() {
        Member primary = start(Servers.node().with("io-threads", 2))
                .set("repl-diskless-sync-delay", 1000)
                .set("repl-diskless-sync-max-replicas", 3)
                .fill("bulk", 5000, 2000);
        List<Member> replicas =
                List.of(start(Servers.node().with("io-threads", 2)), start(Servers.oracle()), start(Servers.oracle()));

        replicas.forEach(replica -> replica.pointAt(primary.port()));
        primary.fill("more", 5000, 2000);

        replicas.forEach(replica -> replica.assertCopies(primary));
        assertThat(primary.process().log()).containsOnlyOnce("Starting BGSAVE for SYNC");
    }

    @ParameterizedTest
    @EnumSource
    void chainedReplicaJoinsAStreamThatHasAnotherDatabaseSelected(Pairing pairing) {
        Member primary = start(pairing.primary());
        Member middle = startReplica(pairing.replica(), primary);
        primary.writeEachType("early");
        middle.awaitInStep(primary);

        Member last = start(pairing.primary()).follow(middle);
        primary.run("SET", "late", "in database 5");

        last.assertCopies(primary);
        assertReply(last.run("SELECT", 5).call("GET", "late"), "`in database 5`");
        middle.assertSyncs(1, 0);
    }

    @Test
    void chainedReplicaFollowsWhenTheOneAboveItGetsOtherData() {
        Member first = start(Servers.oracle()).writeEachType("first");
        Member second = start(Servers.oracle()).writeEachType("second");
        Member middle = node().follow(first);
        Member last = start(Servers.oracle()).follow(middle);

        middle.follow(second);

        last.assertCopies(second);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "no"})
    void redisCliFetchesASnapshotAndWatchesTheStream(String diskless) {
        Member primary = node().set("repl-diskless-sync", diskless).writeEachType("");
        Member redis = start(Servers.oracle());
        String cli = Installed.program("redis-cli", "redis-tools").toString();
        String port = Integer.toString(primary.port());

        String file = redis.directory().resolve("dump.rdb").toString();
        ChildProcess.run(List.of(cli, "-p", port, "--rdb", file), "", Duration.ofSeconds(20));
        redis.restart();
        assertThat(redis.digest()).isEqualTo(primary.digest());

        ChildProcess watcher = own(ChildProcess.start(List.of(cli, "-p", port, "--replica"), Map.of(), ""));
        eventually(() -> assertThat(watcher.output()).contains("SYNC done"));
        primary.run("SET", "seen", "live");
        eventually(() -> assertThat(watcher.output()).contains("\"SET\",\"seen\",\"live\""));
    }

    @Test
    void legacySyncGetsASizedSnapshotAndThenCommands() throws IOException {
        Member primary = node().writeEachType("");
        Socket socket = own(new Socket(InetAddress.getLoopbackAddress(), primary.port()));
        InputStream in = socket.getInputStream();

        socket.getOutputStream().write("SYNC\r\n".getBytes(StandardCharsets.US_ASCII));
        StringBuilder header = new StringBuilder();
        while (header.indexOf("\r\n") < 0) {
            header.append((char) in.read());
        }
        assertThat(header.toString().strip()).matches("\\$\\d+");
        assertThat(in.readNBytes(Integer.parseInt(header.toString().strip().substring(1))))
                .startsWith("REDIS".getBytes(StandardCharsets.US_ASCII));
        primary.run("SET", "k", "v");

        RespDecoder stream = new RespDecoder(in);
        assertReply(stream.read(), "[`SELECT`, `5`]");
        assertReply(stream.read(), "[`SET`, `k`, `v`]");

        primary.set("client-output-buffer-limit", "replica 1mb 0 0").fill("unread", 3000, 10_000);
        primary.awaitLog("over client-output-buffer-limit");
    }

    @Test
    void replicaAppendsThePrimarysDataAndComesBackWithItAfterAKill() {
        Member primary = node().writeEachType("early");
        Member replica = start(Servers.node().with("appendonly", "yes").with("appendfsync", "always"))
                .writeEachType("own")
                .follow(primary);

        primary.writeEachType("late");
        assertReply(primary.call("WAITAOF", 0, 1, 20_000), "[0, 1]");
        replica.restart();

        assertThat(replica.info().text("role")).isEqualTo("master");
        assertThat(replica.digest()).isEqualTo(primary.digest());
    }

    @Test
    void replicaIsLiveButNotReadyUntilItHasSynced() throws Exception {
        Member primary = start(Servers.oracle()).fill("bulk", 1000, 1000);
        Proxy proxy = proxyTo(primary);
        proxy.refuse();
        int http = FreePorts.next();
        Member replica = start(replicaOf(Servers.node(), proxy.port()).with("http-port", http));
        await().ignoreExceptions().until(() -> status(http, "liveness") == 200);
        assertThat(status(http, "readiness")).isEqualTo(503);

        proxy.stallAfter(500_000);
        proxy.admit();
        replica.awaitField("master_sync_in_progress", 1);
        assertThat(status(http, "readiness")).isEqualTo(503);

        proxy.heal();
        await().until(() -> status(http, "readiness") == 200);
        assertReply(replica.call("DBSIZE"), "1000");

        replica.pointAt(own(new FakePrimary(new byte[0])).port());
        await().until(() -> status(http, "readiness") == 503);
    }

    private static int status(int port, String probe) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + port + "/actuator/health/" + probe))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }
}
