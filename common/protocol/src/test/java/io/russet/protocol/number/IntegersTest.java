package io.russet.protocol.number;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntegersTest {
    @Test
    void everyMagnitudeSurvivesTheRoundTrip() {
        Random random = new Random(1);
        LongStream.concat(
                        LongStream.of(0, Long.MIN_VALUE, Long.MAX_VALUE),
                        LongStream.generate(() -> random.nextLong() >> random.nextInt(64))
                                .limit(5000))
                .forEach(value -> {
                    Bytes text = Integers.format(value);
                    assertThat(text).hasToString(Long.toString(value));
                    assertThat(Integers.parse(text)).isEqualTo(value);
                    assertThat(Integers.isInteger(text, value)).isTrue();
                });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "-",
                "-0",
                "+1",
                "01",
                " 1",
                "1 ",
                "1.0",
                "9223372036854775808",
                "-9223372036854775809",
                "18446744073709551617"
            })
    void onlyTheCanonicalSpellingIsAnInteger(String spelling) {
        Bytes text = Bytes.utf8(spelling);
        assertThat(Integers.isInteger(text, Integers.parse(text))).isFalse();
    }
}
