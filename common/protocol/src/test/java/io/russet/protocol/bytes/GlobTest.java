package io.russet.protocol.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
    /** The answers are those of SSCAN MATCH on Redis 7.2. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    h?llo | hello | true
                    h?llo | hllo | false
                    h*llo | hllo | true
                    h*llo | heeello | true
                    *a*b | xaxbxb | true
                    *a*b | xaxbxc | false
                    a** | a | true
                    ** | '' | false
                    ? | '' | false
                    '' | '' | true
                    '' | a | false
                    h[ae]llo | hallo | true
                    h[ae]llo | hillo | false
                    h[^e]llo | hallo | true
                    h[^e]llo | hello | false
                    [a-c] | b | true
                    [a-c] | B | false
                    [c-a] | b | true
                    [a-] | - | false
                    [a-] | ^ | true
                    [-a] | - | true
                    [] | ] | false
                    []] | ] | false
                    [^] | x | true
                    [\\]] | ] | true
                    [a\\-c] | b | false
                    [abc | b | true
                    [abc | d | false
                    [^ | x | true
                    [ | [ | false
                    [a- | - | true
                    [\\ | \\ | true
                    [*]b | *b | true
                    \\* | * | true
                    \\* | a | false
                    a\\ | a\\ | true
                    \\a | a | true
                    [!a] | b | false
                    """)
    void matchesAsRedisDoes(String pattern, String text, boolean expected) {
        assertThat(Glob.matches(window(pattern), window(text))).isEqualTo(expected);
    }

    @Test
    void letterCaseCanBeIgnored() {
        assertThat(Glob.matches(window("MAX[L-N]em*"), window("maxmemory"))).isFalse();
        assertThat(Glob.matchesIgnoringCase(window("MAX[L-N]em*"), window("maxmemory")))
                .isTrue();
        assertThat(Glob.matchesIgnoringCase(window("[\\H]z"), window("hz"))).isFalse();
    }

    @Test
    void manyStarsNeitherOverflowTheStackNorTakeForever() {
        Bytes text = window("a".repeat(100_000));
        assertThat(Glob.matches(window("a*".repeat(50_000) + "b"), text)).isFalse();
        assertThat(Glob.matches(window("a*".repeat(50_000) + "a"), text)).isTrue();
    }

    /** Surrounded by bytes that would change the answer if they were read. */
    private static Bytes window(String text) {
        return Bytes.latin1("*" + text + "]*").slice(1, text.length() + 1);
    }
}
