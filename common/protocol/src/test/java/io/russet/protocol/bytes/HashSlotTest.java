package io.russet.protocol.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are those of the Redis Cluster specification. */
class HashSlotTest {
    @Test
    void theCheckValueOfTheChecksumIsXmodems() {
        assertThat(slot("123456789")).isEqualTo(0x31c3);
    }

    @ParameterizedTest
    @CsvSource({"{user1000}.following, user1000", "foo{{bar}}zap, {bar", "foo{bar}{zap}, bar", "a}b{c}, c"})
    void onlyTheFirstTagCounts(String key, String tag) {
        assertThat(slot(key)).isEqualTo(slot(tag));
    }

    @Test
    void anEmptyOrOpenTagIsNone() {
        assertThat(slot("foo{}{bar}")).isNotIn(slot("bar"), slot(""));
        assertThat(HashSlot.of(Bytes.latin1("x{bar}").slice(0, 5)))
                .isEqualTo(slot("x{bar"))
                .isNotEqualTo(slot("bar"));
    }

    @Test
    void anyKeyHasTheSlotThatTheSpecificationGivesBitByBit() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            char[] key = new char[random.nextInt(40)];
            for (int at = 0; at < key.length; at++) {
                key[at] = (char) (random.nextInt(12) == 0 ? "{}".charAt(random.nextInt(2)) : random.nextInt(256));
            }
            String text = new String(key);
            int open = text.indexOf('{');
            int close = text.indexOf('}', open + 1);
            int crc = 0;
            for (char next : (open >= 0 && close > open + 1 ? text.substring(open + 1, close) : text).toCharArray()) {
                crc ^= next << 8;
                for (int bit = 0; bit < 8; bit++) {
                    crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ 0x1021;
                }
            }

            assertThat(HashSlot.of(Bytes.latin1("{" + text + "}").slice(1, 1 + key.length)))
                    .as(text)
                    .isEqualTo(crc & 16_383);
        }
    }

    private static int slot(String key) {
        return HashSlot.of(Bytes.latin1(key));
    }
}
