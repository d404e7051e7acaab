package io.russet.protocol.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestReaderTest {
    private static final long MAX_BULK_BYTES = 512 << 20;

    private final RequestReader reader = new RequestReader();

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void requestsSurviveAnySplitAndBytesThatArriveWhileABatchIsOut(long seed) {
        Random random = new Random(seed);
        List<List<String>> sent = new ArrayList<>();
        StringBuilder wire = new StringBuilder();
        for (int i = 0; i < 3000; i++) {
            sent.add(appendRequest(random, wire));
        }

        List<List<String>> received = new ArrayList<>();
        int fed = 0;
        while (received.size() < sent.size()) {
            boolean out = reader.parse(MAX_BULK_BYTES, true);
            int end = Math.min(wire.length(), fed + 1 + random.nextInt(1 << random.nextInt(14)));
            feed(wire.substring(fed, end));
            assertThat(out || end > fed).as("progress").isTrue();
            fed = end;
            if (out) {
                received.addAll(take());
            }
        }

        assertThat(received).isEqualTo(sent);
        assertThat(reader.pendingBytes()).isZero();
    }

    @Test
    void aDeclaredLengthAllocatesNothing() {
        feed("*2000000000\r\n$500000000\r\nabc");

        assertThat(reader.parse(MAX_BULK_BYTES, true)).isFalse();
        assertThat(reader.capacityFor(1000)).isLessThan(2000);
    }

    @Test
    void requestsBeforeAnErrorAreKept() {
        feed("PING\r\n*1\r\n:1\r\nPING\r\n");

        assertThat(reader.parse(MAX_BULK_BYTES, true)).isTrue();
        assertThat(reader.batch().error()).isEqualTo("Protocol error: expected '$', got ':'");
        assertThat(take()).containsExactly(List.of("PING"));
    }

    @Test
    void whatFollowsASignInIsJudgedOnlyAfterIt() {
        feed("AUTH secret\r\n*11\r\n" + "$1\r\nx\r\n".repeat(11));

        reader.parse(MAX_BULK_BYTES, false);
        assertThat(take()).containsExactly(List.of("AUTH", "secret"));
        reader.parse(MAX_BULK_BYTES, true);
        assertThat(reader.batch().error()).isNull();
        assertThat(take().get(0)).hasSize(11);
    }

    private static List<String> appendRequest(Random random, StringBuilder wire) {
        wire.append(List.of("", "", "", "\r\n", "*0\r\n", "*-1\r\n").get(random.nextInt(6)));
        if (random.nextInt(5) == 0) {
            wire.append("set  \"a\\x00 b\" 'c'").append(random.nextBoolean() ? "\r\n" : "\n");
            return List.of("set", "a\0 b", "c");
        }
        List<String> request = new ArrayList<>();
        int words = 1 + random.nextInt(random.nextInt(50) == 0 ? 300 : 4);
        wire.append('*').append(words).append("\r\n");
        for (int i = 0; i < words; i++) {
            byte[] word = new byte[random.nextInt(1 << random.nextInt(random.nextInt(100) == 0 ? 18 : 8))];
            random.nextBytes(word);
            request.add(new String(word, ISO_8859_1));
            wire.append('$')
                    .append(word.length)
                    .append("\r\n")
                    .append(request.get(i))
                    .append("\r\n");
        }
        return request;
    }

    private void feed(String text) {
        int offset = reader.extend(text.length());
        System.arraycopy(text.getBytes(ISO_8859_1), 0, reader.buffer(), offset, text.length());
    }

    private List<List<String>> take() {
        RequestBatch batch = reader.batch();
        List<List<String>> requests = new ArrayList<>();
        for (int request = 0; request < batch.requests(); request++) {
            List<String> words = new ArrayList<>();
            for (int i = 0; i < batch.argumentCount(request); i++) {
                int argument = batch.firstArgument(request) + i;
                words.add(new String(batch.data(), batch.offset(argument), batch.length(argument), ISO_8859_1));
            }
            requests.add(words);
        }
        reader.recycle();
        return requests;
    }
}
