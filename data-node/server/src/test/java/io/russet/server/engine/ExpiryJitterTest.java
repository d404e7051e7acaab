package io.russet.server.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryJitterTest {
    private final TestNode node =
            new TestNode(1, "--expire-jitter-percent", "10", "--expire-jitter-pattern", "cache:*");
    private final TestClient client = node.connect();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set K v ex 100",
                "setex K 100 v",
                "psetex K 100000 v",
                "expire K 100",
                "getex K px 100000",
                "msetex 1 K v ex 100"
            })
    void aTimeToLiveGrowsEvenlyByUpToItsShare(String command) {
        LongSummaryStatistics lives = IntStream.range(0, 500)
                .mapToLong(i -> lifeAfter(command, "cache:" + i))
                .summaryStatistics();

        assertThat(lives.getMin()).isBetween(100_000L, 100_200L);
        assertThat(lives.getMax()).isBetween(109_800L, 110_000L);
        assertThat(lives.getAverage()).isBetween(104_500.0, 105_500.0);
    }

    @Test
    void otherKeysAndAbsoluteDeadlinesStayExact() {
        assertThat(lifeAfter("set K v ex 100", "lock:1")).isEqualTo(100_000);
        assertThat(lifeAfter("set K v exat 1700000100", "cache:1")).isEqualTo(100_000);
        assertThat(lifeAfter("pexpireat K 1700000100000", "cache:1")).isEqualTo(100_000);
        assertThat(lifeAfter("expire K 0", "cache:1")).isEqualTo(-2);

        client.call("config set expire-jitter-percent 0");
        assertThat(lifeAfter("set K v ex 100", "cache:1")).isEqualTo(100_000);
    }

    @Test
    void theLongestLifeDoesNotOverflow() {
        long longest = Long.MAX_VALUE - TestNode.START_MS;

        assertThat(lifeAfter("pexpire K " + longest, "cache:1")).isEqualTo(longest);
    }

    private long lifeAfter(String command, String key) {
        client.call("set " + key + " v", command.replace("K", key));
        return client.parsed("pttl " + key).number();
    }
}
