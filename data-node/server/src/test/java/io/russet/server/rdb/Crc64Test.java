package io.russet.server.rdb;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class Crc64Test {
    @Test
    void givesThePublishedCheckValue() {
        assertThat(Crc64.update(0, "123456789".getBytes(US_ASCII), 0, 9)).isEqualTo(0xe9c6d914c4b8d9caL);
    }

    @Test
    void agreesWithTheBitwiseDefinitionHoweverTheBytesAreSplit() {
        byte[] bytes = new byte[100];
        new Random(1).nextBytes(bytes);
        for (int split = 0; split <= bytes.length; split++) {
            assertThat(Crc64.update(Crc64.update(0, bytes, 0, split), bytes, split, bytes.length - split))
                    .isEqualTo(Handmade.crc(bytes));
        }
    }
}
