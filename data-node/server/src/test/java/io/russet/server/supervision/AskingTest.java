package io.russet.server.supervision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.server.config.Config;
import io.russet.server.engine.TestNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AskingTest extends SupervisedNode {
    private final List<FakeServer> sentinels = new ArrayList<>();
    private String addresses;

    @BeforeEach
    void startSentinels() throws IOException {
        for (int i = 0; i < 3; i++) {
            sentinels.add(server().on("SENTINEL MASTER", "-ERR No such master with that name\r\n"));
        }
        addresses = sentinels.stream().map(FakeServer::address).collect(Collectors.joining(" "));
    }

    @Test
    void askingNodeServesReadsOnlyAndIsNotReady() {
        start();
        client.call("SET k v");
        shutDown("SHUTDOWN SAVE");
        startAsking("--replicaof", "127.0.0.1 1");

        assertThat(client.info("role") + " " + client.info("supervision_state")).isEqualTo("master asking");
        assertThat(client.call("GET k", "SET k w")).startsWith("$1 v -READONLY");
        assertThat(node.connect().call("PSYNC ? -1")).startsWith("-NOMASTERLINK");
        assertThat(node.engine.snapshot().replication().synced()).isFalse();
        assertThat(node.engine.snapshot().supervision().asking()).isTrue();
        assertThat(sentinel.call("SUPERVISE PRIMARY other 1000 1 1 -1 0"))
                .startsWith("-ERR this node's sentinel-group");
        awaitLog("No such master with that name");
    }

    @Test
    void nodeLeadsOnceAMajorityConfirmsItsRunId() {
        startAsking();
        String runId = client.info("run_id");
        say(0, 7000, 1, runId, "master");
        say(1, 7000, 1, runId, "master,unconfirmed");
        awaitLog("has yet to confirm it");
        vouch(1, 0);
        assertThat(client.info("supervision_confirmed") + client.info("supervision_state"))
                .isEqualTo("1asking");

        say(1, 7000, 1, runId, "master");
        awaitField("supervision_state", "watched");
        assertThat(client.call("SET k v")).isEqualTo("+OK");
        assertThat(offset()).isPositive();
        node.advanceMs(100);
        assertThat(node.engine.snapshot().replication().synced()).isTrue();
    }

    @Test
    void nodeJoinsAndFollowsFromTheVeryPlaceOfItsFileAndIsGuardedAtOnce() throws IOException {
        start();
        vouch(1, 0);
        client.call("SET k v", "SET fleeting v PX 50");
        String request = "PSYNC " + client.info("master_replid") + " " + (offset() + 1);
        shutDown("SHUTDOWN SAVE");
        startAsking("--replica-announce-ip", "node-1");
        node.advanceMs(1000);
        assertThat(client.call("GET fleeting", "PUBLISH news item")).isEqualTo("$-1 :0");

        FakeServer primary = server().on("PSYNC", "+FULLRESYNC " + "b".repeat(40) + " 0\r\n");
        sentinels.get(0).on("SENTINEL JOIN", "-ERR unknown subcommand\r\n");
        say(0, primary.port(), 2, "other", "master,s_down");
        say(1, primary.port(), 2, "other", "master");
        awaitLog("keeping this node's data");

        assertThat(primary.count(request)).isPositive();
        assertThat(client.call("DBSIZE")).isEqualTo(":2");
        node.runUntil(() -> sentinels.stream().allMatch(each -> each.count("SENTINEL JOIN g node-1 7000") == 1));
    }

    @Test
    void nodeDoesNotFollowItsOwnAddress() {
        startAsking();
        say(0, 7000, 1, "the last run", "master");
        say(1, 7000, 1, "the last run", "master");
        awaitLog("its Sentinels name its address");
        assertThat(client.info("role")).isEqualTo("master");
    }

    @Test
    void onlySentinelsOfTheSameDeploymentCount() {
        sentinels.get(0).on("INFO", FakeServer.bulk("# Server\r\ndeployment_id:blue\r\n"));
        sentinels.get(1).on("INFO", FakeServer.bulk("# Server\r\ndeployment_id:blue2\r\n"));
        sentinels.get(2).on("INFO", FakeServer.bulk("# Server\r\n"));
        startAsking("--deployment-id", "blue", "--sentinel-user", "node", "--sentinel-pass", "secret");
        IntStream.range(0, 3).forEach(i -> say(i, 7000, 1, client.info("run_id"), "master"));
        node.runUntil(
                () -> sentinels.get(1).count("INFO") > 2 && sentinels.get(2).count("INFO") > 2);
        assertThat(client.info("supervision_state")).isEqualTo("asking");
        awaitLog("it does not have this node's deployment-id 'blue'");
        assertThat(sentinels.get(0).count("AUTH node secret")).isPositive();

        sentinels.get(1).on("INFO", FakeServer.bulk("deployment_id:blue\r\n"));
        awaitField("supervision_state", "none");
    }

    @Test
    void sentinelThatSendsNonsenseIsNamedAndNoPasswordIsLogged() {
        sentinels.get(0).on("SENTINEL MASTER", "*2\r\n:1\r\n*0\r\n");
        sentinels.get(1).on("SENTINEL MASTER", FakeServer.bulk("x".repeat(100_000)));
        sentinels.get(2).on("AUTH", "-ERR unknown command 'AUTH', with args 'secret'\r\n");
        startAsking("--sentinel-pass", "secret");

        awaitLog(sentinels.get(0).address() + ": its answer to SENTINEL MASTER lacks");
        awaitLog(sentinels.get(1).address() + ": its reply is longer");
        awaitLog(sentinels.get(2).address() + ": it refused sentinel-user and sentinel-pass");
        assertThat(List.copyOf(node.log)).noneMatch(line -> line.contains("secret"));
    }

    @Test
    void sentinelsTransactionEndsTheAskingAndIsSavedInTheFile() throws IOException {
        Path file = Files.writeString(directory.resolve("redis.conf"), "sentinel-addresses " + addresses + "\n");
        node = new TestNode(1, disk, List.of(file.toString(), "--dir", directory.toString(), "--save", ""));
        sentinel = node.connect();
        String primary = "127.0.0.1 " + server().on("PING", null).port();

        assertThat(sentinel.call(TRANSACTION.formatted(primary))).endsWith("*4 +OK +OK :0 :0");
        assertThat(sentinel.info("role") + " " + sentinel.info("supervision_state"))
                .isEqualTo("slave none");
        assertThat(Files.readAllLines(file)).contains("sentinel-addresses " + addresses, "replicaof " + primary);
    }

    @Test
    void operatorCanMakeAnAskingNodePrimary() {
        startAsking();
        assertThat(client.call("REPLICAOF NO ONE", "SET k v")).isEqualTo("+OK +OK");
        assertThat(client.info("supervision_confirmed")).isEqualTo("0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"host", "host:0", "host:65536", ":26379", "::1:26379", "a:1 A:1", "a:1,b:2"})
    void malformedAddressesStopTheStart(String value) {
        assertThatThrownBy(() -> Config.load(List.of("--sentinel-addresses", value)))
                .hasMessageContaining("expected at most 16 different addresses");
    }

    @Test
    void addressesAreShownAsTheyAreGiven() {
        String value = "[::1]:26379 sentinel-0.local:1 127.0.0.1:65535";
        assertThat(Config.load(List.of("--sentinel-addresses", value)).matching(List.of("sentinel-addresses")))
                .containsValue(value);
    }

    private void startAsking(String... more) {
        Stream<String> always = Stream.of(
                "--sentinel-addresses", addresses, "--sentinel-group", "g", "--replica-announce-port", "7000");
        start(Stream.concat(always, Stream.of(more)).toArray(String[]::new));
    }

    private void say(int sentinel, int port, long epoch, String runId, String flags) {
        String fields = Stream.of(
                        "ip", "127.0.0.1", "port", port, "config-epoch", epoch, "runid", runId, "flags", flags)
                .map(word -> FakeServer.bulk(word.toString()))
                .collect(Collectors.joining());
        sentinels.get(sentinel).on("SENTINEL MASTER", "*10\r\n" + fields);
    }
}
