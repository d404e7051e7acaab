package io.russet.server.changes;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GatheredCommandTest {
    @Test
    void wordsOfAnyLengthComeOutAsTheyWentInThoughTheirSourceIsReused() {
        Random random = new Random(1);
        GatheredCommand command = new GatheredCommand();
        Bytes reused = new Bytes();
        List<Bytes> added = new ArrayList<>();
        List<Bytes> flushed = new ArrayList<>();

        for (int i = 0; i < 20_000; i++) {
            byte[] word = new byte[random.nextInt(i % 1500 == 0 ? 4 << 20 : 100)];
            random.nextBytes(word);
            added.add(Bytes.wrap(word));
            command.add(reused.assign(Bytes.wrap(word)));
            if (command.isFull() || i == 19_999) {
                command.flushTo(words -> words.forEach(each -> flushed.add(each.copy())));
            }
        }

        assertThat(flushed.equals(added)).isTrue();
        assertThat(command.isEmpty()).isTrue();
    }
}
