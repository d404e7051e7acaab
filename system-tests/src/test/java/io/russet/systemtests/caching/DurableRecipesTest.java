package io.russet.systemtests.caching;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Filters, jittered deadlines, rate limits and locks are the same on a replica, and after a restart. */
class DurableRecipesTest {
    private static final List<String> KEYS =
            List.of("early", "late", "page:a", "page:b", "rate", "sum", "held", "freed");

    @RegisterExtension
    final OwnServers servers = new OwnServers();

    @TempDir
    Path directory;

    @Test
    void theyReachANodeAndARedisAndSurviveAKillAndASave() {
        ServerProcess primary = servers.start(Servers.node()
                .in(directory)
                .with("appendonly", "yes")
                .with("repl-diskless-sync-delay", 0)
                .with("expire-jitter-percent", 50));
        RespClient client = servers.connect(primary);
        client.call(items("BF.MADD", "early", 0, 1000));
        List<RespClient> replicas = Stream.of(Servers.node(), Servers.oracle())
                .map(servers::start)
                .map(servers::connect)
                .toList();
        replicas.forEach(replica -> replica.call("REPLICAOF", "127.0.0.1", primary.port()));
        replicas.forEach(replica -> eventually(() -> assertReply(replica.call("EXISTS", "early"), "1")));

        client.call(items("BF.MADD", "early", 1000, 5000));
        Stream.of(
                        "BF.RESERVE late 0.001 1",
                        "BF.ADD late a",
                        "BF.INSERT late ITEMS b c d",
                        "MSETEX 2 page:a 1 page:b 2 EX 1000",
                        "INCREX rate UBOUND 2 EX 500 ENX",
                        "INCREX rate BYINT 5 UBOUND 2 SATURATE EX 9 ENX",
                        "INCREX sum BYFLOAT 0.1 EX 9",
                        "INCREX sum BYFLOAT 0.2 PERSIST",
                        "SET held a NX EX 100",
                        "SET held a IFEQ a EX 900",
                        "DELIFEQ held b",
                        "SET freed a",
                        "DELEX freed IFEQ a")
                .forEach(command -> assertThat(
                                client.call((Object[]) command.split(" ")).isError())
                        .as(command)
                        .isFalse());
        List<Resp> expected = contents(client);

        replicas.forEach(
                replica -> eventually(() -> assertThat(contents(replica)).isEqualTo(expected)));
        assertHoldsAllItems(replicas.get(0));
        replicas.forEach(replica -> replica.call("REPLICAOF", "NO", "ONE"));

        ServerProcess fromLog = servers.restart(primary);
        RespClient again = servers.connect(fromLog);
        assertThat(contents(again)).isEqualTo(expected);
        assertReply(again.call("SAVE"), "+OK");
        fromLog.kill();

        RespClient fromSnapshot = servers.connect(servers.start(Servers.node().in(directory)));
        assertThat(contents(fromSnapshot)).isEqualTo(expected);
        assertHoldsAllItems(fromSnapshot);
        assertReply(fromSnapshot.call("BF.MADD", "late", "d", "e"), "[0, 1]");
    }

    private static void assertHoldsAllItems(RespClient client) {
        assertThat(client.call(items("BF.MEXISTS", "early", 0, 5000)).items())
                .hasSize(5000)
                .containsOnly(new Resp.Int(1));
    }

    private static List<Resp> contents(RespClient client) {
        return KEYS.stream()
                .flatMap(key -> Stream.of(client.call("GET", key), client.call("PEXPIRETIME", key)))
                .toList();
    }

    private static Object[] items(String command, String key, int from, int to) {
        return Stream.concat(Stream.of(command, key), IntStream.range(from, to).boxed())
                .toArray();
    }
}
