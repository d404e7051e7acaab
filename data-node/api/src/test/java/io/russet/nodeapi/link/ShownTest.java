package io.russet.nodeapi.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ShownTest {
    @Test
    void textStaysAndAllElseIsEscaped() {
        assertThat(Shown.text("caf\u00e9 \u65e5\ud83d\ude00 <b>")).isEqualTo("caf\u00e9 \u65e5\ud83d\ude00 <b>");
        assertThat(Shown.text("a\\\n\033\u00a0\u202e")).isEqualTo("a\\\\\\x0a\\x1b\\xc2\\xa0\\xe2\\x80\\xae");
        assertThat(Shown.bytes(Bytes.latin1("\u00c0\u00af\u00e2\u0082"))).isEqualTo("\\xc0\\xaf\\xe2\\x82");
    }

    @Test
    void anyKeyComesBackFromItsText() {
        Random random = new Random(1);
        List<String> pieces =
                List.of("\\", "x", "4", "1", "&", "$", "\u00c3\u00a9", "\u00ef\u00bf\u00bd", "\u00f0\u009f\u0098");
        for (int i = 0; i < 5000; i++) {
            Bytes key = Bytes.latin1(random.ints(random.nextInt(7), 0, 512)
                    .mapToObj(n -> n < 256 ? Character.toString(n) : pieces.get(n % pieces.size()))
                    .collect(Collectors.joining()));

            assertThat(Shown.parse("key", Shown.key(key))).isEqualTo(key);
        }
    }
}
