package io.russet.server.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.server.disk.NodeOnDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class RdbLoadTest extends NodeOnDisk {
    static Stream<String> signatures() {
        return Stream.concat(IntStream.rangeClosed(1, 12).mapToObj("REDIS%04d"::formatted), Stream.of("VALKEY080"));
    }

    @ParameterizedTest
    @MethodSource("signatures")
    void everyVersionLoads(String signature) throws IOException {
        load(Handmade.file(signature, "fe00 00 'a 'zero fe0f 00 'a 'fifteen"));
        assertThat(client.call("get a", "select 15", "get a")).isEqualTo("$4 zero +OK $7 fifteen");
    }

    @ParameterizedTest
    @EnumSource
    void everyEncodingLoadsFromAFileAndFromAPayload(Sample sample) throws IOException {
        load(Handmade.file("REDIS0012", sample.record("k")));
        assertThat(node.failure).isNull();
        assertThat(client.call(sample.command)).isEqualTo(sample.reply);

        assertThat(client.ask("restore", "k", 0, Handmade.payload(sample.typeAndValue(), 12), "replace"))
                .hasToString("+OK");
        assertThat(client.call(sample.command)).isEqualTo(sample.reply);
    }

    @Test
    void valkeysHashWithDeadlinesHasAFormOfItsOwnUnderTheSameType() throws IOException {
        load(Handmade.file("VALKEY080", "16 'k 02 'f 'v" + Sample.Parts.TIME + "'g 'w ffffffffffffffff"));

        assertThat(client.call(Sample.Parts.READ_HASH)).isEqualTo(Sample.Parts.HASH);
    }

    @Test
    void fileIsOfTheLowestVersionThatHoldsTheData() throws IOException {
        start();
        client.call("xadd s * f v", "hsetex h ex 100 fields 1 f v");
        client.await("save");
        assertThat(Files.readAllBytes(directory.resolve("dump.rdb"))).asString().startsWith("REDIS0012");

        client.call("hpersist h fields 1 f");
        client.await("save");
        assertThat(Files.readAllBytes(directory.resolve("dump.rdb"))).asString().startsWith("REDIS0010");
    }

    @Test
    void streamKeepsItsDeadlineItsConsumersTimesAndPendingEntriesThatWereDeleted() {
        start();
        client.call("xadd s 1 f v", "xadd s 2 f v", "xgroup create s g 0", "xreadgroup group g busy streams s >");
        node.advanceMs(70);
        client.call("xreadgroup group g busy streams s >", "xgroup createconsumer s g new", "xdel s 1", "expire s 100");
        client.ask(
                "restore",
                "restored",
                0,
                ((Resp.Bulk) client.ask("dump", "s")).bytes().copy().array());
        client.call("copy s copied");
        String expected = client.call("xinfo stream s full");
        client.await("save");
        start();

        assertThat(expected).contains("seen-time :1700000000070 $11 active-time :1700000000000", "active-time :-1");
        assertThat(List.of("s", "restored", "copied"))
                .allSatisfy(key ->
                        assertThat(client.call("xinfo stream " + key + " full")).isEqualTo(expected));
        assertThat(client.call("pexpiretime s", "pexpiretime restored")).isEqualTo(":1700000100070 :-1");
    }

    @Test
    void deadlinesLoadInSecondsAndMillisecondsAndThoseThatHavePassedDropTheirKeys() throws IOException {
        load(Handmade.file("REDIS0009", """
                fd 00943577 00 'seconds 'v
                fc 01204aa9d1010000 01 'millis 01 'v
                00 'lasting 'v
                fd 01000000 00 'passed 'v
                fc 0000000000000000 00 'zero 'v"""));

        assertThat(client.call("dbsize", "pexpiretime seconds", "pexpiretime millis", "ttl lasting"))
                .isEqualTo(":3 :2000000000000 :2000000000001 :-1");
        assertThat(client.info("rdb_last_load_keys_expired")).isEqualTo("2");
    }

    @ParameterizedTest
    @CsvSource({"allkeys-lru, idletime, :1000", "allkeys-lfu, freq, :99"})
    void recordOfUseIsLoadedAndSavedAgain(String policy, String question, String reply) throws IOException {
        load(Handmade.file("REDIS0009", "f8 43e8 f9 63 00 'k 'v"), "--maxmemory-policy", policy);
        assertThat(client.call("object " + question + " k")).isEqualTo(reply);

        client.await("save");
        start("--maxmemory-policy", policy);
        assertThat(client.call("object " + question + " k")).isEqualTo(reply);
    }

    @Test
    void hintsUnknownFieldsAndEmptyCollectionsArePassedOver() throws IOException {
        load(Handmade.file("REDIS0012", """
                fa 'novel 'field fe00 fb 817fffffffffffffff 00 f4 7fff 01 00
                01 'empty 00 00 'k 'v"""));
        assertThat(client.call("keys *")).isEqualTo("*1 $1 k");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            REDIS0013 | 00 'k 'v           | at offset 0: Redis's RDB version 13 is not supported
            REDIS0000 | 00 'k 'v           | at offset 0: Redis's RDB version 0 is not supported
            REDIS0080 | 00 'k 'v           | at offset 0: Redis's RDB version 80 is not supported
            VALKEY081 | 00 'k 'v           | at offset 0: Valkey's RDB version 81 is not supported
            port 6379 | 00                 | at offset 0: not an RDB file
            REDIS0011 | 16 'k 'v           | at offset 9: no record begins with the byte 22
            REDIS0012 | 1a 'k 'v           | no record begins with the byte 26
            VALKEY080 | 18 'k 'v           | no record begins with the byte 24
            REDIS0010 | 13 'k 00 01        | a stream miscounts its entries
            VALKEY080 | f3 'k              | an unfinished slot import
            REDIS0010 | 00 'k 'v 00 'k 'w  | at offset 14: the key "k" cannot be loaded: it is there twice
            REDIS0010 | 02 'k 02 'a 'a     | a set has the same member twice
            REDIS0010 | 03 'k 01 'a fd     | a score is not a number
            REDIS0010 | fe10 00 'k 'v      | it is in database 16, but the directive databases is 16
            REDIS0010 | 00 'k 807fffffff   | the data ends within a string of 2147483647 bytes
            REDIS0010 | 00 'k c3 02 807fffffff 0061 | does not expand to its 2147483647 bytes
            """)
    void whatCannotBeLoadedStopsTheStartWithItsCause(String signature, String records, String cause)
            throws IOException {
        load(Handmade.file(signature, records));
        assertThat(node.failure).contains("dump.rdb at offset ", cause);
    }

    @Test
    void wrongChecksumIsRefusedButZeroMeansThatThereIsNone() throws IOException {
        byte[] file = Handmade.file("REDIS0010", "00 'k 'v");
        file[13] = 'w';
        load(file);
        assertThat(node.failure).contains("at offset 15: the checksum does not match");

        Arrays.fill(file, 15, file.length, (byte) 0);
        load(file);
        assertThat(client.call("get k")).isEqualTo("$1 w");
    }

    @Test
    void largeCompressedValuesInARowDoNotRunIntoEachOther() {
        start();
        for (int i = 0; i < 26; i++) {
            client.ask("set", i, Character.toString('a' + i).repeat(200_000 + 10_000 * i));
        }
        String digest = client.call("debug digest");
        client.await("save");

        start();
        assertThat(client.call("debug digest")).isEqualTo(digest);
    }

    private void load(byte[] file, String... arguments) throws IOException {
        Files.write(directory.resolve("dump.rdb"), file);
        start(arguments);
    }
}
