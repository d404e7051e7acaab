package io.russet.server.commands.sketch;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BloomFilterTest {
    private static final int STRANGERS = 50_000;

    private final TestClient client = new TestNode(1, "--proto-max-bulk-len", "1mb").connect();

    @ParameterizedTest
    @CsvSource({
        "0.01, 100, 2, 25000, 8",
        "0.001, 1000, 4, 21000, 3",
        "0.1, 500, 1, 10000, 15",
        "0.02, 20000, 2, 20000, 1",
        "0.5, 1, 2, 2000, 8"
    })
    void forgetsNothingAndHoldsItsErrorRateWhileItGrows(
            double rate, int capacity, int expansion, int items, int fewestLayers) {
        client.ask("BF.RESERVE", "f", rate, capacity, "EXPANSION", expansion);
        long first = new Random(capacity).nextInt(1_000_000_000);
        long added = 0;
        for (int done = 0; done < items; done += items / 4) {
            added += yeses("BF.MADD", first + done, items / 4);

            assertThat(yeses("BF.MEXISTS", first - STRANGERS, STRANGERS))
                    .isLessThanOrEqualTo((long) (rate * STRANGERS));
        }

        assertThat(yeses("BF.MEXISTS", first, items)).isEqualTo(items);
        assertThat(client.parsed("bf.card f").number()).isEqualTo(added).isGreaterThan((long) (items * (1 - rate)));
        assertThat(client.parsed("bf.info f filters").items().get(0).number()).isGreaterThanOrEqualTo(fewestLayers);
    }

    @Test
    void aFullFilterRefusesOnlyNewItems() {
        client.call("bf.reserve f 0.0001 2 nonscaling");

        assertThat(client.call("bf.madd f a b c a")).isEqualTo("*4 :1 :1 -ERR non scaling filter is full :0");
        assertThat(client.call("bf.add f d", "bf.card f")).isEqualTo("-ERR non scaling filter is full :2");
    }

    @Test
    void aFilterThatMayNotGrowFurtherKeepsWhatItHas() {
        client.call("bf.reserve f 0.0001 100 expansion 32768");
        yeses("BF.MADD", 0, 100);

        assertThat(client.call("bf.add f more")).contains("proto-max-bulk-len");
        assertThat(yeses("BF.MEXISTS", 0, 100)).isEqualTo(100);
    }

    @Test
    void addingKeepsTheDeadlineAndAnAbsentFilterHoldsNothing() {
        client.call("bf.reserve f 0.01 1", "expire f 9", "bf.madd f a b c");

        assertThat(client.call("ttl f", "bf.exists none a", "bf.mexists none a b", "bf.card none"))
                .isEqualTo(":9 :0 *2 :0 :0 :0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        bf.reserve f 0.01 10                        | item exists
        bf.reserve g 0 10                           | error rate
        bf.reserve g 1 10                           | error rate
        bf.reserve g nan 10                         | error rate
        bf.reserve g 0.01 0                         | capacity
        bf.reserve g 0.01 many                      | capacity
        bf.reserve g 0.01 10000000                  | proto-max-bulk-len
        bf.reserve g 0.01 10 expansion -1           | expansion
        bf.reserve g 0.01 10 expansion              | syntax
        bf.reserve g 0.01 10 expansion 2 nonscaling | cannot expand
        bf.insert g nocreate items a                | not found
        bf.insert g capacity 10000000 items a       | proto-max-bulk-len
        bf.insert g capacity 10 items               | wrong number
        bf.insert g a b                             | syntax
        bf.info g                                   | not found
        bf.info f colour                            | Invalid information
        bf.add text a                               | WRONGTYPE
        bf.exists text a                            | WRONGTYPE
        bf.madd list a                              | WRONGTYPE
        """)
    void aBadRequestGetsAnErrorAndChangesNothing(String command, String cause) {
        client.call("bf.add f a", "set text 12", "rpush list a");

        assertThat(client.call(command)).startsWith("-").contains(cause);
        assertThat(client.call("dbsize", "bf.card f", "get text")).isEqualTo(":3 :1 $2 12");
    }

    @Test
    void aFilterWhoseHeadersWereOverwrittenIsRefusedOrStillTakesItems() {
        for (int offset = 0; offset < 48; offset++) {
            for (int value : List.of(0, 0x7f, 0xff)) {
                client.call("del f", "bf.reserve f 0.0001 1", "bf.add f a");
                client.ask("SETRANGE", "f", offset, new byte[] {(byte) value});

                assertThat(client.call("bf.add f b", "bf.exists f b"))
                        .as("%d at %d", value, offset)
                        .matches("-WRONGTYPE.* -WRONGTYPE.*|:[01] :1|-ERR (the filter would|non scaling).* :0");
            }
        }
    }

    /** The items are consecutive ids, which a weak hash would not scatter. */
    private long yeses(String command, long first, int count) {
        Object[] words = Stream.concat(
                        Stream.of(command, "f"),
                        LongStream.range(first, first + count).mapToObj(id -> "id:" + id))
                .toArray();
        return client.ask(words).items().stream().mapToLong(Resp::number).sum();
    }
}
