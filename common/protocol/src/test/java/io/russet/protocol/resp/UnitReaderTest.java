package io.russet.protocol.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitReaderTest {
    private static final List<String> UNITS = List.of(
            command("set", "k", "two\r\nlines"),
            "#TS:1700000000\r\n",
            command("MULTI") + command("set", "exec", "") + command("del", "multi") + command("Exec"),
            "\n",
            command("ping"));

    @Test
    void streamThatBreaksOffAnywhereGivesItsWholeUnitsHoweverItArrives() throws IOException {
        String stream = String.join("", UNITS);
        for (int length = 0; length <= stream.length(); length++) {
            int whole = 0;
            for (int i = 0; i < UNITS.size() && whole + UNITS.get(i).length() <= length; i++) {
                whole += UNITS.get(i).length();
            }
            for (int piece : new int[] {1, 2, 3, 7, 1000}) {
                UnitReader reader = reader(stream.substring(0, length), () -> piece);
                StringBuilder read = new StringBuilder();
                while (reader.next()) {
                    read.append(reader.bytes());
                }
                assertThat(read).hasToString(stream.substring(0, whole));
                assertThat(reader.offset()).isEqualTo(100 + whole);
                assertThat(reader.leftoverBytes()).isEqualTo(length - whole);
            }
        }
    }

    @Test
    void valuesAndTransactionsLargerThanItsBufferComeOutWhole() throws IOException {
        Random random = new Random(1);
        List<String> names = new ArrayList<>();
        for (int unit = 0; unit < 40; unit++) {
            names.add("multi");
            for (int i = random.nextInt(3000); i > 0; i--) {
                names.add(i + "x".repeat(random.nextInt(random.nextInt(5000) == 0 ? 1_000_000 : 200)));
            }
            names.add("exec");
        }
        String stream =
                String.join("", names.stream().map(name -> command(name)).toList());
        UnitReader reader = reader(stream, () -> 1 + random.nextInt(100_000));

        List<String> read = new ArrayList<>();
        while (reader.next()) {
            RequestBatch batch = reader.batch();
            for (int i = 0; i < batch.requests(); i++) {
                int at = batch.firstArgument(i);
                read.add(new String(batch.data, batch.offset(at), batch.length(at), ISO_8859_1));
            }
            assertThat(read.get(read.size() - 1)).isEqualTo("exec");
        }
        assertThat(read).isEqualTo(names);
    }

    @ParameterizedTest
    @CsvSource({
        "'ping ', 0, expected '*'",
        "'*0 ', 0, cannot have 0 words",
        "'*-1 ', 0, expected a number",
        "'*12345678901 ', 0, expected a number",
        "'*1 :1 ', 4, expected '$'",
        "'*1 $9999999999 ', 4, cannot have 9999999999 bytes",
        "'*1 $1 abc', 9, expected the end of an argument",
        "'*1 $5 multi *1 $5 multi ', 19, MULTI inside a transaction"
    })
    void brokenFramingIsReportedWithItsOffsetAfterWhatIsSound(String damage, int offset, String reason)
            throws IOException {
        String sound = command("ping");
        for (int piece : new int[] {1, 1000}) {
            UnitReader reader = reader(sound + damage.replace(" ", "\r\n"), () -> piece);

            assertThat(reader.next()).isTrue();
            assertThat(reader.bytes()).hasToString(sound);
            assertThatThrownBy(reader::next)
                    .hasMessageContaining(reason)
                    .isInstanceOfSatisfying(
                            UnitReader.MalformedException.class,
                            e -> assertThat(e.offset()).isEqualTo(100 + sound.length() + offset));
        }
    }

    private static UnitReader reader(String stream, IntSupplier pieceBytes) {
        return new UnitReader(
                new ByteArrayInputStream(stream.getBytes(ISO_8859_1)) {
                    @Override
                    public synchronized int read(byte[] target, int offset, int length) {
                        return super.read(target, offset, Math.min(length, pieceBytes.getAsInt()));
                    }
                },
                100);
    }

    private static String command(String... words) {
        StringBuilder text = new StringBuilder("*" + words.length + "\r\n");
        for (String word : words) {
            text.append("$" + word.length() + "\r\n" + word + "\r\n");
        }
        return text.toString();
    }
}
