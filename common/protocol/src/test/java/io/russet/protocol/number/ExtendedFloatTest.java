package io.russet.protocol.number;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtendedFloatTest {
    /** What INCRBYFLOAT answers on Redis 7.2 on x86-64. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    0.1 | 0.2 | 0.3
                    10.5 | 0.1 | 10.6
                    5.0e3 | 2.0e2 | 5200
                    1 | -1 | 0
                    -0 | -0 | 0
                    0 | -1e-18 | 0
                    0 | 0.000000000000000015 | 0.00000000000000002
                    1000 | 0.1 | 1000.09999999999999998
                    17179869184 | 1.5 | 17179869185.5
                    9223372036854775807 | 1 | 9223372036854775808
                    18446744073709551616 | 1 | 18446744073709551616
                    18446744073709551616 | 3 | 18446744073709551620
                    0 | 1e30 | 1000000000000000000024696061952
                    0x1.8p1 | 0x10 | 19
                    1 | 1e-4940 | 1
                    1 | 1e-4952 | invalid
                    1 | 1e4933 | invalid
                    1 | 1e99999999999999999999 | invalid
                    1 | 0x1p-99999999999 | invalid
                    1e4932 | 1e4932 | overflow
                    1 | inf | overflow
                    inf | -inf | overflow
                    1 | nan | invalid
                    1 | 1f | invalid
                    1 | '' | invalid
                    """)
    void addsAsRedisDoes(String value, String increment, String expected) {
        ExtendedFloat addend = parse(increment);
        if (addend == null) {
            assertThat(expected).isEqualTo("invalid");
        } else {
            ExtendedFloat sum = parse(value).plus(addend);
            assertThat(sum.isFinite() ? sum.format().toString() : "overflow").isEqualTo(expected);
        }
    }

    @Test
    void everyLongIsExact() {
        assertThat(ExtendedFloat.of(Long.MIN_VALUE).plus(ExtendedFloat.of(-1)).format())
                .hasToString("-9223372036854775809");
        assertThat(ExtendedFloat.ZERO.format()).hasToString("0");
    }

    @Test
    void textHasRedisLengthLimit() {
        assertThat(parse("0".repeat(5118) + "1")).hasToString("1");
        assertThat(parse("0".repeat(5119) + "1")).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    0 | 0
                    1.5 | 1500
                    0.0001 | 1
                    1e-4000 | 1
                    -0.0001 | 0
                    -1 | -1000
                    0.1 | 100
                    1e16 | 9223372036854775807
                    1e4932 | 9223372036854775807
                    inf | 9223372036854775807
                    -inf | -9223372036854775808
                    """)
    void secondsRoundUpToMilliseconds(String seconds, long expected) {
        assertThat(parse(seconds).ceilTimes(1000)).isEqualTo(expected);
    }

    private static ExtendedFloat parse(String text) {
        return ExtendedFloat.parse(Bytes.latin1(text));
    }
}
