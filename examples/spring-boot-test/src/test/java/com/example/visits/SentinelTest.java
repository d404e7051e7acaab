package com.example.visits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.testkit.Member;
import io.russet.testkit.RussetExtension;
import io.russet.testkit.RussetGroup;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

@SpringBootTest(properties = "spring.data.redis.timeout=2s")
@DirtiesContext
class SentinelTest {
    @RegisterExtension
    static RussetExtension<RussetGroup> russet = RussetExtension.of(RussetGroup::start);

    @Autowired
    Visits visits;

    @DynamicPropertySource
    static void redis(DynamicPropertyRegistry properties) {
        properties.add("spring.data.redis.sentinel.master", () -> russet.get().name());
        properties.add(
                "spring.data.redis.sentinel.nodes",
                () -> String.join(",", russet.get().sentinelAddresses()));
    }

    @Test
    void countingGoesOnAfterAPlannedFailover() {
        visits.record("planned");

        russet.get().failOver();

        visits.record("planned");
        assertThat(visits.count("planned")).isEqualTo(2);
    }

    @Test
    void countingGoesOnAfterThePrimaryCrashes() {
        RussetGroup group = russet.get();
        Member crashed = group.primary();

        crashed.kill();
        group.awaitReady();

        // The client finds the new primary when it next tries to reconnect.
        await().atMost(Duration.ofSeconds(30)).ignoreExceptions().until(() -> visits.count("crash") == 0);
        visits.record("crash");
        assertThat(visits.count("crash")).isOne();
        assertThat(group.primary()).isNotEqualTo(crashed);

        crashed.restart();
        group.awaitReady();
    }
}
