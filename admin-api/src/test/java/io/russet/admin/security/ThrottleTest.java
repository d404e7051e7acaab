package io.russet.admin.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    private Instant now = Instant.EPOCH;
    private final Throttle throttle = new Throttle(() -> now);

    @Test
    void theWaitDoublesUpToALimitAndHoldsUpNobodyElse() throws Exception {
        InetAddress guesser = InetAddress.getByName("2001:db8::1");
        List<Long> waits = new ArrayList<>();
        for (int i = 0; i < 16; i++) {
            waits.add(throttle.waitOf(guesser, "admin").toSeconds());
            now = now.plusSeconds(waits.get(i));
            throttle.failed(guesser, "admin");
        }

        assertThat(waits).containsExactly(0L, 0L, 0L, 0L, 0L, 1L, 2L, 4L, 8L, 16L, 32L, 64L, 128L, 256L, 256L, 256L);
        assertThat(throttle.waitOf(InetAddress.getByName("2001:db8::2"), "admin"))
                .isPositive();
        assertThat(throttle.waitOf(InetAddress.getByName("192.0.2.1"), "admin")).isZero();
        assertThat(throttle.waitOf(guesser, "other")).isZero();
    }

    @Test
    void anAddressThatTriesManyUsersWaitsForAllUntilItHasRested() {
        InetAddress guesser = InetAddress.getLoopbackAddress();
        IntStream.range(0, 50).forEach(i -> throttle.failed(guesser, "user" + i));
        assertThat(throttle.waitOf(guesser, "admin")).isPositive();

        now = now.plus(Duration.ofHours(1));
        throttle.failed(guesser, "admin");

        assertThat(throttle.waitOf(guesser, "admin")).isZero();
    }
}
