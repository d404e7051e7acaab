package io.russet.server.supervision;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.engine.TestClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuperviseCommandTest extends SupervisedNode {
    @Test
    void nodeIsWatchedFromTheFirstOrderUntilItsGroupEndsThat() {
        start();
        assertThat(client.ask("INFO", "replication").text().lines())
                .contains("supervision_state:none", "supervision_confirmed:0", "supervision_epoch:0")
                .contains("supervision_start_offset:0", "supervision_fenced:0");

        node.advanceMs(1234);
        assertThat(supervise("PRIMARY", "g", 1000, 7, 0, -1, 0).get(0)).isBetween(1234L, 1300L);
        assertThat(client.info("supervision_state")).isEqualTo("watched");
        assertThat(client.info("supervision_confirmed") + client.info("supervision_epoch"))
                .isEqualTo("00");

        vouch(7, 0);
        vouch(3, 0);
        assertThat(client.info("supervision_confirmed") + client.info("supervision_epoch"))
                .isEqualTo("17");

        assertThat(sentinel.call("SUPERVISE END other")).isEqualTo("+OK");
        assertThat(client.info("supervision_state")).isEqualTo("watched");
        assertThat(sentinel.call("SUPERVISE END g")).isEqualTo("+OK");
        assertThat(client.info("supervision_state")).isEqualTo("none");
    }

    @Test
    void stampChangesWithWhatSentinelsReadButNotWithWrites() throws IOException {
        start();
        int port = server().on("PING", null).port();
        LongSupplier stamp = () -> supervise("PRIMARY", "g", 1000, 0, 0, -1, 0).get(1);
        long first = stamp.getAsLong();
        client.call("SET k v");
        node.advanceMs(5000);
        assertThat(stamp.getAsLong()).isEqualTo(first);

        List<Long> stamps = new ArrayList<>(List.of(first));
        for (Runnable change : List.<Runnable>of(
                () -> vouch(1, 0),
                () -> attachReplica(1),
                () -> client.call("CLIENT KILL TYPE replica"),
                () -> client.call("CONFIG SET replica-priority 5"),
                () -> client.call("CONFIG SET replica-announced no"),
                () -> client.call("REPLICAOF 127.0.0.1 " + port),
                () -> client.call("REPLICAOF NO ONE"))) {
            change.run();
            stamps.add(stamp.getAsLong());
        }
        assertThat(stamps).doesNotHaveDuplicates();
    }

    @Test
    void onlyAPromotionOrASentinelConfirmsANode() throws IOException {
        start();
        client.call("REPLICAOF NO ONE");
        assertThat(client.info("supervision_confirmed")).isEqualTo("0");

        client.call("REPLICAOF 127.0.0.1 " + server().on("PING", null).port());
        vouch(4, 0);
        assertThat(client.info("supervision_confirmed") + client.info("supervision_epoch"))
                .isEqualTo("00");

        client.call("REPLICAOF NO ONE");
        assertThat(client.info("supervision_confirmed")).isEqualTo("1");
    }

    @Test
    void ordersPassAPauseAndLeaveNoTrace() {
        start("--slowlog-log-slower-than", "0");
        TestClient monitor = node.connect();
        monitor.call("MONITOR");
        vouch(1, 0);
        assertThat(monitor.replies()).isEmpty();
        assertThat(client.call("SLOWLOG GET")).doesNotContain("SUPERVISE");
        assertThat(offset()).isZero();

        client.call("CLIENT PAUSE 10000 ALL");
        assertThat(sentinel.call("SUPERVISE PRIMARY g 1000 1 1 -1 0")).startsWith("*2 :");
    }

    @ParameterizedTest
    @CsvSource({
        "PRIMARY g 0 1 1 -1 0, down-after-ms",
        "PRIMARY g 1000 -1 1 -1 0, epoch",
        "PRIMARY g 1000 1 2 -1 0, between 0 and 1",
        "PRIMARY g 1000 1 1 -2 0, lease-clock",
        "PRIMARY g 1000 1 1 -1 many, not an integer",
        "PRIMARY g 1000 1 1 -1, wrong number",
        "REPLICA g 1000 1 abc ? 0, history-id",
        "REPLICA g 1000 1 ? h 65536, between 0 and 65535",
        "FOLLOW g, unknown subcommand"
    })
    void malformedOrderChangesNothing(String order, String complaint) {
        start();
        assertThat(sentinel.call("SUPERVISE " + order)).startsWith("-ERR").contains(complaint);
        assertThat(client.info("supervision_state")).isEqualTo("none");
    }

    @Test
    void primaryAcceptsOnlyItsOwnDeploymentId() {
        start();
        assertThat(client.call("REPLCONF deployment-id blue")).isEqualTo("-ERR this primary has no deployment-id");
        client.call("CONFIG SET deployment-id green");
        assertThat(client.call("REPLCONF deployment-id blue"))
                .startsWith("-ERR")
                .contains("green");
        assertThat(client.call("REPLCONF deployment-id green")).isEqualTo("+OK");
    }

    @Test
    void documentedAclSufficesForASentinel() throws IOException {
        start();
        String rules = Files.readAllLines(Path.of("../../docs/supervision.md")).stream()
                .filter(line -> line.startsWith("user sentinel "))
                .findFirst()
                .orElseThrow();
        assertThat(client.call("ACL SET" + rules)).isEqualTo("+OK");
        assertThat(sentinel.call("AUTH sentinel secret")).isEqualTo("+OK");

        vouch(1, 0);
        assertThat(sentinel.call("FAILOVER")).contains("requires connected replicas");
        assertThat(sentinel.call(TRANSACTION.formatted("NO ONE")))
                .contains("*4 +OK")
                .endsWith(":1 :0");
    }
}
