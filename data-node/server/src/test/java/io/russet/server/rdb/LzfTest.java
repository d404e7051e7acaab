package io.russet.server.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.snapshot.Draft;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LzfTest {
    private final Lzf lzf = new Lzf();
    private final Bytes expanded = new Bytes();

    @ParameterizedTest
    @CsvSource({"02616263, abc", "0061 2000, aaaa", "02616263 8002 007a, abcabcabcz", "016162 e00101, abababababab"})
    void expandsLiteralsAndMatchesThatOverlapTheirOwnOutput(String stream, String text) {
        assertThat(lzf.decompress(Bytes.wrap(Handmade.bytes(stream)), text.length(), expanded))
                .isTrue();
        assertThat(expanded).hasToString(text);
    }

    @ParameterizedTest
    @CsvSource({"026162, 3", "0061 2001, 4", "0061 20, 4", "0061 e000, 10", "0061, 2", "016162, 1"})
    void refusesAStreamThatBreaksOffReachesBeforeItsStartOrHasAnotherLength(String stream, int length) {
        assertThat(lzf.decompress(Bytes.wrap(Handmade.bytes(stream)), length, expanded))
                .isFalse();
    }

    @Test
    void whatItCompressesExpandsToTheSameAlsoAcrossChunks() {
        Random random = new Random(1);
        Draft compressed = new Draft();
        for (int length : new int[] {200, 8192, 65_534, 65_535, 65_536, 131_071, 1_000_000, 300}) {
            byte[] bytes = new byte[length + 5];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = i < 8 || random.nextInt(20) == 0 ? (byte) random.nextInt() : bytes[i - 8];
            }

            assertThat(lzf.compress(bytes, 5, length, compressed)).isTrue();
            assertThat(lzf.decompress(new Bytes().point(compressed.array(), 0, compressed.size()), length, expanded))
                    .isTrue();
            assertThat(expanded).isEqualTo(new Bytes().point(bytes, 5, length));
        }
    }
}
