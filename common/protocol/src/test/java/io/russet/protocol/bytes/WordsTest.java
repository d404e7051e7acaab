package io.russet.protocol.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WordsTest {
    @Test
    void blanksSeparateWords() {
        assertThat(split(" set\tk  v\r\n")).containsExactly("set", "k", "v");
        assertThat(split(" \t")).isEmpty();
        assertThat(split("\fa\fb")).containsExactly("a\fb");
        assertThat(split("a\0 b")).containsExactly("a");
    }

    @Test
    void doubleQuotesTakeEscapes() {
        assertThat(split("\"a b\" \"\" \"\\x41\\xfF\\n\\a\\\"\\\\\\q\\x4\""))
                .containsExactly("a b", "", "A\377\n\007\"\\qx4");
    }

    @Test
    void singleQuotesEscapeOnlyThemselves() {
        assertThat(split("'it\\'s' '\\n\"' a\\n")).containsExactly("it's", "\\n\"", "a\\n");
    }

    @Test
    void aQuoteMayOpenInsideAWord() {
        assertThat(split("a\"b c\" d")).containsExactly("ab c", "d");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"a", "'a", "\"a\"b", "'a''b'", "\"a\\", "\"a\\\"", "it's", "'a\\\\'"})
    void unbalancedQuotesAreRefused(String line) {
        assertThat(Words.split(Bytes.latin1(line))).isNull();
    }

    @Test
    void anyWordSurvivesQuoting() {
        assertThat(Words.quote(Bytes.latin1("a \"\\\n\007\0\377"))).isEqualTo("\"a \\\"\\\\\\n\\a\\x00\\xff\"");
        byte[] noise = new byte[4096];
        new Random(1).nextBytes(noise);
        assertThat(Words.split(Bytes.latin1(Words.quote(Bytes.wrap(noise))))).containsExactly(Bytes.wrap(noise));
    }

    private static List<String> split(String line) {
        return Words.split(Bytes.latin1(line)).stream().map(Bytes::toString).toList();
    }
}
