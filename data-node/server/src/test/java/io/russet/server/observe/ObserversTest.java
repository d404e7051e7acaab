package io.russet.server.observe;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ObserversTest extends NodeOnDisk {
    private TestClient other;

    @BeforeEach
    void startNode() {
        start();
        other = node.connect();
    }

    @Test
    void aMonitorSeesEachCommandOnceOnOneLineAndNoAdministration() {
        TestClient waiting = node.connect();
        other.call("MONITOR");
        waiting.send("BLPOP l 0");
        client.call("RPUSH l \"a\\r\\n\\xff\"", "CONFIG GET hz", "NOTHING", "SELECT 2", "MULTI", "GET k", "EXEC");

        assertThat(other.replies().split(" ?\\+\\d{10}\\.\\d{6} "))
                .containsExactly(
                        "",
                        "[0 127.0.0.1:1] \"BLPOP\" \"l\" \"0\"",
                        "[0 127.0.0.1:1] \"RPUSH\" \"l\" \"a\\r\\n\\xff\"",
                        "[2 127.0.0.1:1] \"SELECT\" \"2\"",
                        "[2 127.0.0.1:1] \"MULTI\"",
                        "[2 127.0.0.1:1] \"GET\" \"k\"",
                        "[2 127.0.0.1:1] \"EXEC\"");
        assertThat(other.call("RESET")).isEqualTo("+RESET");
        client.call("PING");
        assertThat(other.replies()).isEmpty();
    }

    @Test
    void aMonitorThatDoesNotReadIsClosedAtItsLimit() {
        client.call("CONFIG SET client-output-buffer-limit \"normal 100kb 0 0\"");
        other.call("MONITOR");
        other.stalled = true;

        client.ask("SET", "k", "v".repeat(200_000));
        node.advanceMs(100);

        assertThat(other.closed).isTrue();
    }

    @Test
    void theSlowLogKeepsTheNewestAndCutsThemShort() {
        client.call("CONFIG SET slowlog-max-len 2 slowlog-log-slower-than 0", "CLIENT SETNAME me");
        client.call("SET k " + "v".repeat(130), "SADD s" + " m".repeat(31));

        List<Resp> entries = client.parsed("SLOWLOG GET -1").items();

        assertThat(entries).hasSize(2);
        assertThat(entries.get(0).items().get(3).items()).hasSize(32).endsWith(Resp.Bulk.of("... (2 more arguments)"));
        assertThat(entries.get(1).toString())
                .endsWith("v".repeat(128) + "... (2 more bytes)\"], \"127.0.0.1:1\", \"me\"]");
        assertThat(client.call("CONFIG SET slowlog-log-slower-than -1", "SLOWLOG RESET", "SLOWLOG LEN"))
                .isEqualTo("+OK +OK :0");
    }

    @Test
    void latencyKeepsTheLongestOfEachSecondAndOfAllTime() {
        LatencyEvents events = new LatencyEvents();
        events.setThresholdMs(10);
        events.add("command", 900_000_000, 0);
        events.add("other", 9_999_999, 0);
        for (int second = 1; second <= 160; second++) {
            events.add("command", 30_000_000, second * 1000L);
            events.add("command", 20_000_000, second * 1000L + 1);
        }

        assertThat(events.byEvent()).containsOnlyKeys("command");
        LatencyEvents.Series series = events.byEvent().get("command");
        assertThat(series.samples()).hasSize(160).allMatch(sample -> sample.ms() == 30);
        assertThat(series.longestMs()).isEqualTo(900);
    }

    @Test
    void histogramsCountCallsUntilTheStatisticsAreReset() {
        client.call("SET k v", "SET k v", "CLIENT ID");

        assertThat(client.call("LATENCY HISTOGRAM set nothing"))
                .isEqualTo("*2 $3 set *4 $5 calls :2 $14 histogram_usec *2 :1 :2");
        assertThat(client.call("LATENCY HISTOGRAM client")).contains("client|id");
        assertThat(client.info("latency_percentiles_usec_set")).matches("p50=[0-9.]+,p99=[0-9.]+,p99.9=[0-9.]+");
        assertThat(client.call("CONFIG RESETSTAT", "LATENCY HISTOGRAM set")).isEqualTo("+OK *0");
    }

    @Test
    void aWaitThatTimesOutCountsAsOneCallEverywhere() {
        client.await("BLPOP l 0.01");

        assertThat(client.info("cmdstat_blpop")).startsWith("calls=1,");
        assertThat(client.call("LATENCY HISTOGRAM blpop")).contains("calls :1");
    }

    @Test
    void infoAndMemoryAgreeOnWhatIsHeld() {
        client.call("DEBUG POPULATE 1000");
        List<Resp> figures = client.parsed("MEMORY STATS").items();

        assertThat(figures).containsSequence(Resp.Bulk.of("keys.count"), new Resp.Int(1000));
        assertThat(figures)
                .containsSequence(
                        Resp.Bulk.of("total.allocated"), new Resp.Int(Long.parseLong(client.info("used_memory"))));
        assertThat(client.call("MEMORY PURGE", "MEMORY DOCTOR"))
                .startsWith("+OK")
                .contains("Nothing is wrong");
        assertThat(client.call("CONFIG SET maxmemory 1", "MEMORY DOCTOR")).contains("writes will be refused");
    }

    @Test
    void theHottestKeyIsFoundAmongManyWithItsShare() {
        for (int i = 0; i < 50_000; i++) {
            client.send("GET hot", "GET cold" + i, "MGET a" + i + " b" + i);
        }
        client.replies();

        List<Resp> hottest = client.parsed("TOPKEYS HOT").items().get(0).items();

        assertThat(hottest.get(1).text()).isEqualTo("hot");
        assertThat(Double.parseDouble(hottest.get(7).text())).isBetween(20.0, 30.0);
        assertThat(client.call("TOPKEYS RESET", "TOPKEYS HOT")).isEqualTo("+OK *0");
    }

    @Test
    void theLargestKeysAreFoundInEveryDatabase() {
        client.call("DEBUG POPULATE 5000", "SADD many a b c", "SELECT 15", "SETRANGE long 100000 x");

        assertThat(client.await("TOPKEYS BYTES COUNT 1"))
                .startsWith("*1 *10 $3 key $4 long $2 db :15 $4 type $6 string");
        assertThat(client.await("TOPKEYS ELEMENTS COUNT 1"))
                .contains("many $2 db :0")
                .endsWith("elements :3");
        assertThat(client.call("TOPKEYS BYTES COUNT 0")).startsWith("-ERR");
    }
}
