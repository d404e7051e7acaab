package io.russet.server.commands.string;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.engine.TestClient;
import io.russet.server.engine.TestNode;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryJitterTest {
    private final TestClient client =
            new TestNode(1, "--expire-jitter-percent", "10", "--expire-jitter-pattern", "page:*").connect();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set K v ex 100",
                "set K v px 100000",
                "setex K 100 v",
                "psetex K 100000 v",
                "getex K ex 100",
                "msetex 1 K v ex 100",
                "expire K 100",
                "pexpire K 100000"
            })
    void spreadsTheLivesOfMatchingKeysOverTheWholeRange(String command) {
        assertThat(lives("page:", command))
                .map(ms -> ms / 1000)
                .containsOnly(100L, 101L, 102L, 103L, 104L, 105L, 106L, 107L, 108L, 109L);
        assertThat(lives("lock:", command)).containsOnly(100_000L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"set K v exat 1700000100", "pexpireat K 1700000100000", "increx K ex 100"})
    void leavesAbsoluteDeadlinesAndRateLimitsExact(String command) {
        assertThat(lives("page:", command)).containsOnly(100_000L);
    }

    private List<Long> lives(String prefix, String command) {
        return IntStream.range(0, 200)
                .mapToObj(i -> {
                    client.call("set " + prefix + i + " 0", command.replace("K", prefix + i));
                    return client.parsed("pttl " + prefix + i).number();
                })
                .toList();
    }
}
