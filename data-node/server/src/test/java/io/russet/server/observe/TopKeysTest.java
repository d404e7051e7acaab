package io.russet.server.observe;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopKeysTest {
    private final TestNode node = new TestNode(1);
    private final TestClient client = node.connect();
    private final Random random = new Random(2);

    @ParameterizedTest
    @ValueSource(strings = {"noeviction", "allkeys-lru", "allkeys-lfu"})
    void findsHotKeysAmongManyColdOnesUnderAnyPolicy(String policy) {
        client.call("config set maxmemory-policy " + policy);

        load(20, i -> i % 5 == 0 ? "get hottest" : i % 20 == 1 ? "incr second" : "get cold:" + random.nextInt());

        List<Resp> hot = client.parsed("topkeys hot").items();
        assertThat(column(hot, "key")).map(Resp::text).containsExactly("hottest", "second");
        assertThat(column(hot, "per-second").get(0).number()).isBetween(1600L, 2400L);
        assertThat(Double.parseDouble(column(hot, "percent").get(0).text())).isBetween(16.0, 24.0);
    }

    @Test
    void findsAHotKeyInCommandsWithManyKeysAndNamesItsDatabase() {
        client.call("select 3");

        load(5, i -> "mget cold:" + random.nextInt() + " hot cold:" + random.nextInt());

        List<Resp> hot = client.parsed("topkeys hot").items();
        assertThat(column(hot, "key")).map(Resp::text).containsExactly("hot");
        assertThat(column(hot, "db")).map(Resp::number).containsExactly(3L);
    }

    @Test
    void aKeyThatHasCooledLeavesTheList() {
        load(3, i -> "get old");
        node.advanceMs(120_000);
        load(1, i -> "get new");

        assertThat(column(client.parsed("topkeys hot").items(), "key"))
                .map(Resp::text)
                .containsExactly("new");
        assertThat(client.call("topkeys reset", "topkeys hot")).isEqualTo("+OK *0");
    }

    @Test
    void findsTheBiggestKeysOfAllDatabasesByEitherMeasure() {
        load(1, i -> "set small:" + i + " v");
        load(1, i -> "sadd wide " + i % 500);
        client.call(
                "setrange expired 900000 x",
                "pexpire expired 1",
                "select 9",
                "setrange heavy 500000 x",
                "rpush short a b");
        node.advanceMs(2);

        List<Resp> byBytes = client.ask("TOPKEYS", "BYTES", "COUNT", 2).items();
        List<Resp> byElements = client.ask("TOPKEYS", "ELEMENTS", "COUNT", 2).items();

        assertThat(column(byBytes, "key")).map(Resp::text).containsExactly("heavy", "wide");
        assertThat(column(byBytes, "db")).map(Resp::number).containsExactly(9L, 0L);
        assertThat(column(byElements, "type")).map(Resp::text).containsExactly("set", "list");
        assertThat(column(byElements, "elements")).map(Resp::number).containsExactly(500L, 2L);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"topkeys hot count 0", "topkeys bytes count 1001", "topkeys elements 5", "topkeys hot count x"})
    void refusesABadCount(String command) {
        assertThat(client.call(command)).startsWith("-ERR");
    }

    /** Ten thousand commands in each second. */
    private void load(int seconds, IntFunction<String> command) {
        for (int first = 0; first < seconds * 10_000; first += 1000) {
            client.call(IntStream.range(first, first + 1000).mapToObj(command).toArray(String[]::new));
            node.advanceMs(100);
        }
    }

    private static List<Resp> column(List<Resp> rows, String name) {
        return rows.stream()
                .map(row -> row.items().get(row.items().indexOf(Resp.Bulk.of(name)) + 1))
                .toList();
    }
}
