package io.russet.protocol.config;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SizesTest {
    @ParameterizedTest
    @CsvSource({
        "0,0",
        "007b,7",
        "1k,1000",
        "1KB,1024",
        "2m,2000000",
        "2Mb,2097152",
        "3g,3000000000",
        "3gb,3221225472",
        "'',0",
        "18446744073709551615,9223372036854775807",
        "99999999999gb,9223372036854775807"
    })
    void unitsAreThoseOfRedis(String text, long bytes) {
        assertThat(Sizes.parse(text)).isEqualTo(bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "+1", "1.5gb", "1 gb", "1tb", "1gib", " 1"})
    void nothingElseIsASize(String text) {
        assertThat(Sizes.parse(text)).isEqualTo(Sizes.INVALID);
    }
}
