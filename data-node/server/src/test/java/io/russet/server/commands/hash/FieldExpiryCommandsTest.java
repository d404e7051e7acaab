package io.russet.server.commands.hash;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The replies are those that the command references of Redis and Valkey describe. */
@ParameterizedClass(name = "hash-max-listpack-entries {0}")
@ValueSource(ints = {0, 128})
class FieldExpiryCommandsTest {
    private final TestNode node = new TestNode(1);
    private final TestClient client = node.connect();

    @Parameter
    int packedEntries;

    @BeforeEach
    void fill() {
        client.call("config set hash-max-listpack-entries " + packedEntries, "hset h a 1 b 2 c 3", "set text v");
        client.call("hexpire h 100 fields 1 a");
    }

    /** Before each row, a has 100 seconds left, b and c have no deadline, and x is absent. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hexpire h 50 fields 3 a b x                | *3 :1 :1 :-2          | :50 :50 :-1 :-2
            hpexpire h 50000 NX FIELDS 2 a b           | *2 :0 :1              | :100 :50 :-1 :-2
            hexpireat h 1700000050 xx fields 2 a b     | *2 :1 :0              | :50 :-1 :-1 :-2
            hpexpireat h 1700000200000 gt fields 2 a b | *2 :1 :0              | :200 :-1 :-1 :-2
            hexpire h 100 gt fields 1 a                | *1 :0                 | :100 :-1 :-1 :-2
            hexpire h 200 lt fields 2 a b              | *2 :0 :1              | :100 :200 :-1 :-2
            hexpire h 0 fields 3 a b x                 | *3 :2 :2 :-2          | :-2 :-2 :-1 :-2
            hexpireat h 1 nx fields 2 a b              | *2 :0 :2              | :100 :-2 :-1 :-2
            hexpire none 5 fields 2 a b                | *2 :-2 :-2            | :100 :-1 :-1 :-2
            hpersist h fields 3 a b x                  | *3 :1 :-1 :-2         | :-1 :-1 :-1 :-2
            hpttl h fields 1 a                         | *1 :100000            | :100 :-1 :-1 :-2
            hexpiretime h fields 2 a b                 | *2 :1700000100 :-1    | :100 :-1 :-1 :-2
            hpexpiretime h fields 2 a x                | *2 :1700000100000 :-2 | :100 :-1 :-1 :-2
            hset h a 9                                 | :0                    | :-1 :-1 :-1 :-2
            hincrby h a 1                              | :2                    | :100 :-1 :-1 :-2
            hincrbyfloat h a 0.5                       | $3 1.5                | :100 :-1 :-1 :-2
            hgetdel h fields 3 a x a                   | *3 $1 1 $-1 $-1       | :-2 :-1 :-1 :-2
            hgetex h fields 2 a x                      | *2 $1 1 $-1           | :100 :-1 :-1 :-2
            hgetex h ex 7 fields 2 b x                 | *2 $1 2 $-1           | :100 :7 :-1 :-2
            hgetex h persist fields 1 a                | *1 $1 1               | :-1 :-1 :-1 :-2
            hgetex h exat 1 fields 1 b                 | *1 $1 2               | :100 :-2 :-1 :-2
            hsetex h fields 2 a 9 x 9                  | :1                    | :-1 :-1 :-1 :-1
            hsetex h keepttl fields 2 a 9 x 9          | :1                    | :100 :-1 :-1 :-1
            hsetex h px 7000 fields 2 a 9 x 9          | :1                    | :7 :-1 :-1 :7
            hsetex h fnx ex 7 fields 2 x 9 a 9         | :0                    | :100 :-1 :-1 :-2
            hsetex h fnx ex 7 fields 1 x 9             | :1                    | :100 :-1 :-1 :7
            hsetex h fxx ex 7 fields 2 a 9 x 9         | :0                    | :100 :-1 :-1 :-2
            hsetex h ex 7 fxx fields 2 a 9 b 9         | :1                    | :7 :7 :-1 :-2
            hsetex h ex 0 fields 2 a 9 x 9             | :1                    | :-2 :-1 :-1 :-2
            hscan h 0 novalues match a                 | *2 $1 0 *1 $1 a       | :100 :-1 :-1 :-2
            """)
    void repliesAndLeavesTheseDeadlines(String command, String reply, String secondsLeft) {
        assertThat(client.call(command)).isEqualTo(reply);
        assertThat(client.call("httl h fields 4 a b c x")).isEqualTo("*4 " + secondsLeft);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hexpire text 1 fields 1 a                   | -WRONGTYPE
            hexpire h soon fields 1 a                   | not an integer
            hexpire h -1 fields 1 a                     | invalid expire time
            hpexpireat h 281474976710656 fields 1 a     | invalid expire time
            hexpire h 9223372036854775807 fields 1 a    | invalid expire time
            hexpire h 1 nx xx fields 1 a                | FIELDS is missing
            hexpire h 1 fields 0 a                      | greater than 0
            hexpire h 1 fields 2 a                      | must match
            hgetdel h fields 1 a b                      | must match
            hgetex h ex 1 persist fields 1 a            | FIELDS is missing
            hsetex h fields 4611686018427387905 a 9     | must match
            hsetex h fields 2 a 9 b                     | must match
            hsetex h ex 1 keepttl fields 1 a 9          | Only one of EX, PX, EXAT, PXAT or KEEPTTL
            hsetex h fnx fxx fields 1 a 9               | -ERR
            hsetex h fnx ex 1 nx                        | FIELDS is missing
            """)
    void badArgumentsChangeNothing(String command, String error) {
        assertThat(client.call(command)).startsWith("-").contains(error);
        assertThat(client.call("hmget h a b", "httl h fields 2 a b")).isEqualTo("*2 $1 1 $1 2 *2 :100 :-1");
    }

    @Test
    void deadlinesFollowTheirKeyAndTheLastFieldTakesItAlong() {
        client.call("hexpire h 200 fields 2 b c", "rename h moved", "copy moved copied", "move moved 1");

        node.advanceMs(101_000);
        assertThat(client.call("hlen copied", "hexists copied a", "ttl copied")).isEqualTo(":2 :0 :-1");

        node.advanceMs(100_000);
        assertThat(client.call("dbsize", "select 1", "dbsize")).isEqualTo(":1 +OK :0");
        assertThat(client.info("expired_subkeys")).isEqualTo("6");
    }

    @Test
    void anExpiredFieldSpoilsAWatch() {
        client.call("hpexpire h 5 fields 1 b", "watch h");
        node.advanceMs(6);

        assertThat(client.call("multi", "hlen h", "exec")).isEqualTo("+OK +QUEUED *-1");
    }

    @Test
    void subscribersHearOfEachStep() {
        TestClient subscriber = node.connect();
        client.call("config set notify-keyspace-events KA");
        subscriber.call("subscribe __keyspace@0__:h");

        client.call("hpersist h fields 1 a", "hgetdel h fields 2 a b", "hsetex h px 5 fields 1 c 4");
        node.advanceMs(1000);

        assertThat(Pattern.compile(":h \\$\\d+ (\\w+)")
                        .matcher(subscriber.replies())
                        .results()
                        .map(found -> found.group(1)))
                .containsExactly("hpersist", "hdel", "hset", "hexpire", "hexpired", "del");
    }
}
