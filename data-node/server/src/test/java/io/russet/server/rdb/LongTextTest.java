package io.russet.server.rdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.disk.DamagedFileException;
import io.russet.server.snapshot.Draft;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LongTextTest {
    private final Random random = new Random(1);
    private final byte[] text = text();
    private final byte[] stream = compressed();

    @Test
    void longStringComesInSmallPartsWhetherCompressedOrNot() throws IOException {
        assertThat(Arrays.mismatch(read(Handmade.join(length(text.length), text)), text))
                .isNegative();
        assertThat(Arrays.mismatch(expand(stream, text.length), text)).isNegative();
    }

    @Test
    void streamOfAnotherLengthOrThatReachesBeforeItsStartIsRefused() {
        byte[] early = Handmade.join(Handmade.bytes("2000"), stream);
        byte[] broken = Handmade.join(stream, Handmade.bytes("01 61"));

        assertThatThrownBy(() -> expand(stream, text.length + 1)).hasMessageContaining("does not expand");
        assertThatThrownBy(() -> expand(stream, text.length - 1)).hasMessageContaining("does not expand");
        assertThatThrownBy(() -> expand(early, text.length + 3)).hasMessageContaining("does not expand");
        assertThatThrownBy(() -> expand(broken, text.length + 2)).isInstanceOf(DamagedFileException.class);
    }

    private byte[] text() {
        byte[] bytes = new byte[LongText.MIN_BYTES + 12_345];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = i < 8000 ? (byte) random.nextInt() : i % 50_000 < 900 ? 0 : bytes[i - 8000];
            bytes[i] ^= (byte) (random.nextInt(400) == 0 ? random.nextInt() : 0);
        }
        return bytes;
    }

    private byte[] compressed() {
        Draft draft = new Draft();
        assertThat(new Lzf().compress(text, 0, text.length, draft)).isTrue();
        return Arrays.copyOf(draft.array(), draft.size());
    }

    private static byte[] expand(byte[] stream, int length) throws IOException {
        return read(Handmade.join(Handmade.bytes("c3"), length(stream.length), length(length), stream));
    }

    private static byte[] length(int length) {
        return Handmade.bytes("80 %08x".formatted(length));
    }

    private static byte[] read(byte[] encoded) throws IOException {
        ByteArrayOutputStream parts = new ByteArrayOutputStream();
        new RdbInput(new ByteArrayInputStream(encoded), encoded.length).text(new Bytes(), new ValueHandler() {
            @Override
            public void textPart(Bytes part, int offset, int totalBytes) {
                assertThat(offset).isEqualTo(parts.size());
                assertThat(part.length()).isBetween(1, Math.min(256 * 1024, totalBytes - offset));
                parts.write(part.array(), part.offset(), part.length());
            }
        });
        return parts.toByteArray();
    }
}
