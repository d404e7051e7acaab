package io.russet.systemtests.cluster;

import static io.russet.systemtests.process.Polling.until;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.protocol.config.ConfigLine;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.support.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The requests in {@code routing.txt} get the same replies from a cluster of Russet's as from one of Redis's. */
class RoutingAgreementTest {
    /** A slot can have the number of a port. */
    private static final String NOT_A_SLOT = "(?<!^|MOVED |ASK |[Ss]lot )";

    @RegisterExtension
    final Clusters clusters = new Clusters();

    @Test
    void everyReplyIsRediss() throws IOException {
        List<String> script;
        try (InputStream in = RoutingAgreementTest.class.getResourceAsStream("routing.txt")) {
            script = new String(in.readAllBytes(), ISO_8859_1)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .toList();
        }
        List<String> expected = play(REDIS, script);

        assertThat(play(RUSSET, script)).containsExactlyElementsOf(expected);
        assertThat(String.join("\n", expected)).contains("-MOVED", "-ASK", "-TRYAGAIN", "-CROSSSLOT", "-CLUSTERDOWN");
    }

    private List<String> play(Kind kind, List<String> script) {
        LocalCluster cluster =
                clusters.of(kind.nodes(3)).start("cluster-node-timeout 2000").form(2);
        List<String> ids = cluster.nodes().stream().map(LocalCluster::idOf).toList();
        Map<String, RespClient> clients = new HashMap<>();
        List<String> transcript = new ArrayList<>();
        for (String line : script) {
            List<String> words = ConfigLine.split(line.replace("$0", ids.get(0))
                    .replace("$1", ids.get(1))
                    .replace("$2", ids.get(2))
                    .replace("$port1", "" + cluster.node(1).port()));
            RespClient client = clients.computeIfAbsent(
                    words.get(0),
                    name -> clusters.own(cluster.node(name.charAt(0) - '0').connect()));
            Object[] request = words.stream().skip(2).toArray();
            String reply = switch (words.get(1)) {
                case "call" -> client.call(request).toString();
                case "read" -> client.read().toString();
                case "send" -> send(client, request);
                default -> await(client, words.get(1), request);
            };
            for (int i = 0; i < ids.size(); i++) {
                reply = reply.replace(ids.get(i), "$" + i)
                        .replaceAll(NOT_A_SLOT + "\\b" + cluster.node(i).port() + "\\b", "port" + i);
            }
            transcript.add(line + " -> " + reply);
        }
        if (kind == RUSSET) {
            // Redis 7.0 leaves them on the replica.
            until(
                    "the lost slot's keys to leave the replica",
                    () -> cluster.node(2).call("DBSIZE").number() == 0);
        }
        return transcript;
    }

    private static String send(RespClient client, Object[] request) {
        client.send(request).flush();
        return "";
    }

    private static String await(RespClient client, String text, Object[] request) {
        until(text, () -> client.call(request).toString().contains(text));
        return "";
    }
}
