package com.example.visits;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.testkit.RussetExtension;
import io.russet.testkit.RussetNode;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

@SpringBootTest
@DirtiesContext
class StandaloneTest {
    @RegisterExtension
    static RussetExtension<RussetNode> russet = RussetExtension.of(RussetNode::start);

    @Autowired
    Visits visits;

    @DynamicPropertySource
    static void redis(DynamicPropertyRegistry properties) {
        properties.add("spring.data.redis.host", () -> russet.get().host());
        properties.add("spring.data.redis.port", () -> russet.get().port());
    }

    @Test
    void aPageIsForgottenAfterADayWithoutAVisit() {
        visits.record("home");
        visits.record("home");

        russet.get().clock().advance(Duration.ofHours(23));
        assertThat(visits.count("home")).isEqualTo(2);

        russet.get().clock().advance(Duration.ofHours(1));
        assertThat(visits.count("home")).isZero();
    }
}
