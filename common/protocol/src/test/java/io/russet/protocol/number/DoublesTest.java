package io.russet.protocol.number;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoublesTest {
    /** What ZSCORE answers after ZADD on Redis 7.2, with nan where ZADD refuses. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    0 | 0
                    -0 | -0
                    +1 | 1
                    000001234567 | 1234567
                    -1.50 | -1.5
                    .5 | 0.5
                    5. | 5
                    0.1 | 0.1
                    3.0e3 | 3000
                    1E-2 | 0.01
                    0x10 | 16
                    -0X1.8p1 | -3
                    0x.8 | 0.5
                    inf | inf
                    +inf | inf
                    -INF | -inf
                    Infinity | inf
                    0e999999999999999999999 | 0
                    9007199254740993 | 9007199254740992
                    4611686018427387904 | 4611686018427387904
                    9223372036854775807 | 9223372036854776000
                    -12345678901234567e7 | -123456789012345670000000
                    1e18 | 1000000000000000000
                    1e19 | 1e+19
                    123456789012e14 | 1.23456789012e+25
                    123456789012e15 | 1.23456789012e+26
                    1e22 | 1e+22
                    0.001 | 0.001
                    0.000001 | 0.000001
                    0.0000001 | 1e-7
                    0.0012345678 | 0.0012345678
                    0.00012345678 | 1.2345678e-4
                    1234.1234567 | 1234.1234567
                    12345.1234567 | 1.23451234567e+4
                    12345.123456 | 12345.123456
                    1700000000.123456 | 1700000000.123456
                    0.30000000000000004 | 0.30000000000000004
                    2e-3 | 0.002
                    2.2250738585072014e-308 | 2.2250738585072014e-308
                    5e-324 | 5e-324
                    1e-323 | 1e-323
                    1.7976931348623157e308 | 1.7976931348623157e+308
                    2.82879384806159e17 | 282879384806159008
                    1e100 | 1e+100
                    '' | nan
                    nan | nan
                    ' 1' | nan
                    '1 ' | nan
                    1e | nan
                    e1 | nan
                    . | nan
                    - | nan
                    +-1 | nan
                    1.2.3 | nan
                    0x | nan
                    0x1p | nan
                    1d | nan
                    1f | nan
                    infinit | nan
                    1_000 | nan
                    1e309 | nan
                    1e-400 | nan
                    0x1p99999999999 | nan
                    0x1p-1080 | nan
                    """)
    void scoresAreReadAndPrintedAsRedisDoes(String text, String expected) {
        assertThat(Doubles.format(Doubles.parse(Bytes.latin1(text)))).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    '' | 0
                    ' 1' | 1
                    '1 ' | NaN
                    ' ' | NaN
                    1e999 | Infinity
                    1e-999 | 0
                    nan | NaN
                    0x10 | 16
                    -inf | -Infinity
                    2.5 | 2.5
                    """)
    void boundsAreReadMoreLeniently(String text, Double expected) {
        assertThat(Double.valueOf(Doubles.parseLenient(Bytes.latin1(text)))).isEqualTo(expected);
    }

    @Test
    void everyDoubleSurvivesTheRoundTrip() {
        Random random = new Random(1);
        Bytes text = new Bytes();
        for (int i = 0; i < 20_000; i++) {
            Double value = i % 2 == 0
                    ? Double.longBitsToDouble(random.nextLong())
                    : (random.nextLong() >> random.nextInt(64)) / Math.pow(10, random.nextInt(24));
            assertThat(Double.valueOf(Doubles.parse(Doubles.format(value, text))))
                    .isEqualTo(value);
        }
    }

    @Test
    void aDigitFarToTheRightStillBreaksATie() {
        String tie = "9007199254740993." + "0".repeat(100_000);
        assertThat(Doubles.parse(Bytes.latin1(tie))).isEqualTo(9007199254740992.0);
        assertThat(Doubles.parse(Bytes.latin1(tie + "1"))).isEqualTo(9007199254740994.0);
    }
}
