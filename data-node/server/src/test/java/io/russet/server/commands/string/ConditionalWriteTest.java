package io.russet.server.commands.string;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** String commands newer than any Redis that the tests run. The replies are those of their public documentation. */
class ConditionalWriteTest {
    private final TestNode node = new TestNode(1);
    private final TestClient client = node.connect();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        set k a        | set k b ifeq a           | +OK   | $1 b :-1
        set k a ex 9   | set k b IFEQ a           | +OK   | $1 b :-1
        set k a ex 9   | set k b ifeq a keepttl   | +OK   | $1 b :9
        set k a ex 9   | set k b ex 5 ifeq a      | +OK   | $1 b :5
        set k a ex 9   | set k b ifeq A ex 5      | $-1   | $1 a :9
        set k 10       | set k b ifeq 10          | +OK   | $1 b :-1
        set k 10       | set k b ifeq 010         | $-1   | $2 10 :-1
        set k nx       | set k b ifeq nx          | +OK   | $1 b :-1
        del k          | set k b ifeq ""          | $-1   | $-1 :-2
        set k ""       | set k b ifeq ""          | +OK   | $1 b :-1
        set k a        | set k b ifeq a get       | $1 a  | $1 b :-1
        set k a        | set k b ifeq c get       | $1 a  | $1 a :-1
        set k a        | set k b ifne a           | $-1   | $1 a :-1
        set k a        | set k b ifne c           | +OK   | $1 b :-1
        del k          | set k b ifne a           | +OK   | $1 b :-1
        set k a        | delex k                  | :1    | $-1 :-2
        rpush k a      | delex k                  | :1    | $-1 :-2
        set k a        | delex k ifeq a           | :1    | $-1 :-2
        set k a        | delex k ifeq b           | :0    | $1 a :-1
        set k a        | delex k ifne a           | :0    | $1 a :-1
        set k a        | delex k ifne b           | :1    | $-1 :-2
        del k          | delex k ifne b           | :0    | $-1 :-2
        set k a        | delifeq k a              | :1    | $-1 :-2
        set k ab       | delifeq k a              | :0    | $2 ab :-1
        del k          | delifeq k a              | :0    | $-1 :-2
        """)
    void setsAndDeletesOnlyOnTheCondition(String before, String command, String reply, String valueAndTtl) {
        assertOutcome(before, command, reply, valueAndTtl);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        del k          | increx k                                 | *2 :1 :1     | $1 1 :-1
        set k 7 ex 9   | increx k byint -10                       | *2 :-3 :-10  | $2 -3 :9
        set k 7 ex 9   | increx k ex 50                           | *2 :8 :1     | $1 8 :50
        set k 7 ex 9   | increx k ex 50 enx                       | *2 :8 :1     | $1 8 :9
        set k 7        | INCREX k ENX PX 50000                    | *2 :8 :1     | $1 8 :50
        set k 7        | increx k exat 1700000020                 | *2 :8 :1     | $1 8 :20
        set k 7        | increx k pxat 1                          | *2 :8 :1     | $-1 :-2
        set k 7 ex 9   | increx k persist                         | *2 :8 :1     | $1 8 :-1
        set k 7        | increx k byint 2 ubound 9                | *2 :9 :2     | $1 9 :-1
        set k 7 ex 9   | increx k byint 3 ubound 9 ex 50          | *2 :7 :0     | $1 7 :9
        set k 7 ex 9   | increx k byint 3 ubound 9 ex 50 saturate | *2 :9 :2     | $1 9 :50
        set k 7        | increx k byint -8 lbound 0               | *2 :7 :0     | $1 7 :-1
        set k 7        | increx k byint -8 lbound 0 saturate      | *2 :0 :-7    | $1 0 :-1
        set k 7        | increx k byint -1 ubound 4               | *2 :7 :0     | $1 7 :-1
        set k 7        | increx k ubound 4 saturate               | *2 :4 :-3    | $1 4 :-1
        del k          | increx k ubound 0 ex 50                  | *2 :0 :0     | $-1 :-2
        set k 7        | increx k byint 9223372036854775807       | *2 :7 :0     | $1 7 :-1
        set k 0.1      | increx k byfloat 0.2                     | *2 $3 0.3 $3 0.2  | $3 0.3 :-1
        set k 90       | increx k byfloat 1e1                     | *2 $3 100 $2 10   | $3 100 :-1
        set k 1.5      | increx k byfloat 1 ubound 2.25           | *2 $3 1.5 $1 0    | $3 1.5 :-1
        set k 1.5      | increx k byfloat 1 ubound 2.25 saturate  | *2 $4 2.25 $4 0.75 | $4 2.25 :-1
        """)
    void increxStaysWithinItsBounds(String before, String command, String reply, String valueAndTtl) {
        assertOutcome(before, command, reply, valueAndTtl);
    }

    @Test
    void increxSaturatesAtTheLargestInteger() {
        client.call("set k 7");

        assertThat(client.call("increx k saturate byint " + Long.MAX_VALUE))
                .isEqualTo("*2 :" + Long.MAX_VALUE + " :" + (Long.MAX_VALUE - 7));
    }

    @Test
    void increxByFloatRepliesWithDoublesInResp3() {
        client.call("hello 3");

        assertThat(client.call("increx k byfloat 2.5", "increx n")).isEqualTo("*2 ,2.5 ,2.5 *2 :1 :1");
    }

    @Test
    void aRateLimitOpensAgainWhenItsFirstWindowEnds() {
        String request = "increx k ubound 2 px 1000 enx";
        client.call(request);
        node.advanceMs(900);
        assertThat(client.call(request, request)).isEqualTo("*2 :2 :1 *2 :2 :0");

        node.advanceMs(101);

        assertThat(client.call(request)).isEqualTo("*2 :1 :1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        msetex 2 a 1 b 2             | :1 | *2 $1 1 $1 2 :-1 :-1
        msetex 2 a 1 b 2 ex 5        | :1 | *2 $1 1 $1 2 :5 :5
        msetex 2 a 1 b 2 keepttl     | :1 | *2 $1 1 $1 2 :9 :-1
        msetex 2 b 2 a 1 nx ex 5     | :0 | *2 $1 0 $-1 :9 :-2
        msetex 2 a 1 b 2 ex 5 xx     | :0 | *2 $1 0 $-1 :9 :-2
        msetex 1 a 1 px 5000 xx      | :1 | *2 $1 1 $-1 :5 :-2
        msetex 2 b 1 b 2 nx          | :1 | *2 $1 0 $1 2 :9 :-1
        msetex 2 a 1 b 2 exat 1      | :1 | *2 $-1 $-1 :-2 :-2
        """)
    void msetexSetsAllOrNone(String command, String reply, String valuesAndTtls) {
        client.call("set a 0 ex 9");

        assertThat(client.call(command)).isEqualTo(reply);
        assertThat(client.call("mget a b", "ttl a", "ttl b")).isEqualTo(valuesAndTtls);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        set k b ifeq                        | ERR syntax
        set k b ifeq 7 nx                   | ERR syntax
        set k b xx ifne 1                   | ERR syntax
        set k b ifeq 7 ifne 1               | ERR syntax
        set list b ifeq a                   | WRONGTYPE
        set list b ifne a                   | WRONGTYPE
        delex k ifeq                        | ERR wrong number
        delex k when 7                      | ERR syntax
        delex k ifeq 7 ifne 1               | ERR wrong number
        delex list ifne a                   | WRONGTYPE
        delifeq list a                      | WRONGTYPE
        msetex 0 k 1                        | numkeys
        msetex x k 1                        | numkeys
        msetex 2 k 1 b                      | key-value pairs
        msetex 9223372036854775807 k 1      | key-value pairs
        msetex 1 k 1 nx xx                  | ERR syntax
        msetex 1 k 1 get                    | ERR syntax
        msetex 1 k 1 ex 5 keepttl           | ERR syntax
        msetex 1 k 1 ex 0                   | invalid expire time
        increx k byint 1.5                  | not an integer
        increx k ubound 9.5                 | not an integer
        increx k byint 1 byfloat 1          | ERR syntax
        increx k byint                      | ERR syntax
        increx k ex 5 px 5                  | ERR syntax
        increx k ex 5 persist               | ERR syntax
        increx k ex 0                       | invalid expire time
        increx k enx                        | ENX
        increx k persist enx                | ENX
        increx k lbound 2 ubound 1          | LBOUND
        increx k byfloat nan                | not a valid float
        increx k byfloat inf                | NaN or Infinity
        increx k ubound -9223372036854775808 saturate | overflow
        increx fraction                     | not an integer
        increx list                         | WRONGTYPE
        """)
    void aBadRequestGetsAnErrorAndChangesNothing(String command, String cause) {
        client.call("set k 7 ex 9", "set fraction 1.5", "rpush list a");

        assertThat(client.call(command)).startsWith("-").contains(cause);
        assertThat(client.call("mget k fraction", "ttl k", "llen list", "dbsize"))
                .isEqualTo("*2 $1 7 $3 1.5 :9 :1 :3");
    }

    @Test
    void whatAConditionRefusesSpoilsNoWatch() {
        TestClient watcher = node.connect();
        client.call("set k 7");
        watcher.call("watch k");

        client.call("set k 1 ifeq 0", "delex k ifne 7", "delifeq k 0", "msetex 1 k 1 nx", "increx k ubound 7 ex 5");

        assertThat(watcher.call("multi", "exec")).isEqualTo("+OK *0");
    }

    private void assertOutcome(String before, String command, String reply, String valueAndTtl) {
        client.call(before);

        assertThat(client.call(command)).isEqualTo(reply);
        assertThat(client.call("get k", "ttl k")).isEqualTo(valueAndTtl);
    }
}
