package io.russet.server.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Random;
import java.util.TimeZone;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTC", "America/St_Johns", "Pacific/Chatham"})
    void agreesWithTheJdksFormatter(String zone) {
        DateTimeFormatter expected = DateTimeFormatter.ofPattern("dd MMM yyyy HH:mm:ss.SSS", Locale.US)
                .withZone(ZoneId.of(zone));
        new Random(1)
                .longs(1000, 1_700_000_000_000L, 2_000_000_000_000L)
                .forEach(ms -> assertThat(Timestamp.of(ms, TimeZone.getTimeZone(zone)))
                        .isEqualTo(expected.format(Instant.ofEpochMilli(ms))));
    }
}
