package io.russet.systemtests.reshard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.testkit.Member;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Questions and orders for nodes that run in this JVM. */
final class Nodes {
    private Nodes() {}

    static Resp call(Member node, Object... words) {
        try (RespClient client = RespClient.connect(node.port())) {
            return client.call(words);
        }
    }

    static String idOf(Member node) {
        return call(node, "CLUSTER", "MYID").text();
    }

    static int[] ports(List<? extends Member> nodes) {
        return nodes.stream().mapToInt(Member::port).toArray();
    }

    static void migrate(Member from, Member to, int first, int last) {
        assertThat(call(from, "CLUSTER", "MIGRATESLOTS", "SLOTSRANGE", first, last, "NODE", idOf(to)))
                .hasToString("+OK");
    }

    /** A field of its newest migration. */
    static String migration(Member node, String field) {
        List<Resp> fields =
                call(node, "CLUSTER", "GETSLOTMIGRATIONS").items().get(0).items();
        return fields.get(fields.indexOf(Resp.Bulk.of(field)) + 1).text();
    }

    static void awaitState(Member node, String... states) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(migration(node, "state"))
                        .as(migration(node, "message"))
                        .isIn((Object[]) states));
    }

    /** With those that it does not show to clients. */
    static long keysOn(Member node) {
        Matcher count = Pattern.compile("keys=(\\d+)")
                .matcher(call(node, "INFO", "keyspace").text());
        return count.find() ? Long.parseLong(count.group(1)) : 0;
    }

    /** Until the primaries hold just so many keys together, and as many copies as there are replicas. */
    static void awaitKeys(List<? extends Member> nodes, long keys, int copies) {
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(
                        () -> assertThat(nodes.stream().mapToLong(Nodes::keysOn).sum())
                                .isEqualTo(keys * copies));
    }

    /** Holds its snapshots up, so long for each key. */
    static void slowDown(Member node, int micros) {
        assertThat(call(node, "CONFIG", "SET", "rdb-key-save-delay", micros)).hasToString("+OK");
    }
}
