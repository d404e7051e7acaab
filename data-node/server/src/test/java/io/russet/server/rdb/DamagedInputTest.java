package io.russet.server.rdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.server.disk.NodeOnDisk;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code -Drusset.seed} and {@code -Drusset.mutations} make another run, or a longer one. */
class DamagedInputTest extends NodeOnDisk {
    private static final long SEED = Long.getLong("russet.seed", 1);
    private static final int MUTATIONS = Integer.getInteger("russet.mutations", 10_000);
    private static final byte[] EDGES = Handmade.bytes("00 01 3f 40 7f 80 81 c0 c3 e0 f0 f4 fd fe ff");
    private static final byte[] FILE = Handmade.file(
            "REDIS0012",
            Arrays.stream(Sample.values())
                    .map(sample -> sample.record("k" + sample.ordinal()))
                    .collect(Collectors.joining()));

    private final Random random = new Random(SEED);

    @Test
    void damagedPayloadIsAnErrorThatChangesNothingOrAValueThatWorks() {
        start("--set-max-intset-entries", "1");
        String used = client.info("used_memory");
        client.call("set k before");
        int restored = 0;
        for (int i = 0; i < MUTATIONS; i++) {
            byte[] value = mutate(Sample.values()[i % Sample.values().length].typeAndValue());
            String name = "seed " + SEED + ", value " + HexFormat.of().formatHex(value);

            Resp reply = client.ask("restore", "k", 0, Handmade.payload(value, 12), "replace");

            if (reply.isError()) {
                assertThat(reply.text()).as(name).startsWith("ERR Bad data format");
                assertThat(client.call("get k")).as(name).isEqualTo("$6 before");
            } else {
                restored++;
                assertSound(name);
                client.call("set k before");
            }
        }
        assertThat(restored).isBetween(MUTATIONS / 20, MUTATIONS / 2);
        client.call("flushall");
        client.awaitInfo("used_memory", used);
    }

    @Test
    void damagedFileIsRefusedWithAnOffsetAndLeavesTheDataOrElseLoads() throws IOException {
        start();
        // A damaged deadline may have passed, and its field must not go between two digests.
        client.call("debug set-active-expire 0");
        assertThat(reload(FILE)).isEqualTo("+OK");
        client.call("flushall");
        node.advanceMs(1000);
        String used = client.info("used_memory");
        for (int i = 0; i < MUTATIONS / 50; i++) {
            byte[] file = Handmade.checksummed(mutate(Arrays.copyOf(FILE, FILE.length - Long.BYTES)));
            String name = "seed " + SEED + ", round " + i;
            String digest = client.call("debug digest");

            String reply = reload(file);

            if (!reply.equals("+OK")) {
                assertThat(reply).as(name).contains("dump.rdb at offset ");
                assertThat(client.call("debug digest")).as(name).isEqualTo(digest);
            }
        }
        client.call("flushall");
        client.awaitInfo("used_memory", used);
    }

    @Test
    void fileThatIsCutShortAnywhereIsRefused() throws IOException {
        RdbHandler nobody = new RdbHandler() {};
        for (int length = 0; length < FILE.length; length++) {
            RdbInput input = new RdbInput(new ByteArrayInputStream(FILE, 0, length), RdbInput.UNKNOWN_SIZE);
            assertThatThrownBy(() -> RdbReader.read(input, nobody, true)).hasMessageContaining("the data ends");
        }
        assertThat(RdbReader.read(new RdbInput(Bytes.wrap(FILE)), nobody, true)).isEqualTo(12);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "00 801fffffff 61",
                "00 c3 02 801fffffff 0061",
                "00 c3 801fffffff 02 0061",
                "01 807fffffff 'a",
                "02 8001000000 'a",
                "02 8001000000 c001",
                "04 8001000000 'f 'v",
                "05 8001000000 'a 0000000000000000",
                "0b 0a 02000000 ffffff7f 0100",
                "10 0d 0d000000 feff 816602 817602 ff",
                "12 817fffffffffffffff 01 'a",
                "13 807fffffff 10" + Sample.Parts.ID + "801fffffff 00",
                "13 01 10" + Sample.Parts.ID + "11 11000000 0300 0101 0001 f3ffffff7f05 ff",
                "13 00 00 00 00 00 00 00 00 00 807fffffff 'g 00 00 00 00 00",
                "13 00 00 00 00 00 00 00 00 00 01 'g 00 00 00 807fffffff" + Sample.Parts.ID,
                "13 00 00 00 00 00 00 00 00 00 01 'g 00 00 00 00 807fffffff 'c" + Sample.Parts.TIME + "00",
                "13 00 00 00 00 00 00 00 00 00 01 'g 00 00 00 00 01 'c" + Sample.Parts.TIME + "807fffffff",
                "16 807fffffff 01 'f 'v",
                "18" + Sample.Parts.TIME + "807fffffff 01 'f 'v",
                "19" + Sample.Parts.TIME + "0f 0f000000 feff 816602 817602 0001 ff"
            })
    void nothingIsAllocatedByAClaimedLength(String value) {
        start();
        byte[] payload = Handmade.payload(Handmade.bytes(value), 12);
        client.ask("restore", "warm", 0, Handmade.payload(Sample.SET.typeAndValue(), 10));
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();

        assertThat(client.ask("restore", "k", 0, payload)).hasToString("-ERR Bad data format");

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(8 << 20);
    }

    /** Each member can be found and removed, the last takes the key with it, and a dump gives the same value. */
    private void assertSound(String name) {
        if (client.call("exists k").equals(":0")) {
            // All its fields were past their deadlines.
            return;
        }
        client.ask("restore", "copy", 0, bytes(client.ask("dump", "k")), "replace");
        assertThat(client.call("debug digest-value copy")).as(name).isEqualTo(client.call("debug digest-value k"));
        client.call("del copy");
        switch (client.ask("type", "k").text()) {
            case "list" -> removeAll(name, "lrange k 0 -1", "lrem", "k", 1);
            case "set" -> removeAll(name, "smembers k", "srem", "k");
            case "hash" -> removeAll(name, "hkeys k", "hdel", "k");
            case "zset" -> removeAll(name, "zrange k 0 -1", "zrem", "k");
            case "stream" -> drain(name);
            default -> client.call("del k");
        }
        assertThat(client.call("dbsize")).as(name).isEqualTo(":0");
    }

    private void drain(String name) {
        List<Resp> entries = client.parsed("xrange k - +").items();
        assertThat(client.parsed("xrevrange k + -").items()).as(name).containsExactlyInAnyOrderElementsOf(entries);
        client.call(
                "xinfo stream k full",
                "xreadgroup group g d streams k >",
                "xautoclaim k g e 0 -",
                "xgroup delconsumer k g e");
        for (Resp entry : entries) {
            assertThat(client.call("xdel k " + entry.items().get(0).text()))
                    .as(name)
                    .isEqualTo(":1");
        }
        assertThat(client.call("xlen k", "del k")).as(name).isEqualTo(":0 :1");
        assertThat(node.log).as(name).noneMatch(line -> line.contains("Internal error"));
    }

    private void removeAll(String name, String listing, Object... removal) {
        for (Resp member : client.parsed(listing).items()) {
            Object[] words = Arrays.copyOf(removal, removal.length + 1);
            words[removal.length] = bytes(member);
            assertThat(client.ask(words).number()).as(name).isEqualTo(1);
        }
    }

    private static byte[] bytes(Resp bulk) {
        return ((Resp.Bulk) bulk).bytes().copy().array();
    }

    private String reload(byte[] file) throws IOException {
        Files.write(directory.resolve("dump.rdb"), file);
        return client.await("debug reload nosave");
    }

    private byte[] mutate(byte[] original) {
        byte[] bytes = original.clone();
        for (int left = 1 + random.nextInt(2); left > 0; left--) {
            int at = random.nextInt(bytes.length);
            switch (random.nextInt(5)) {
                case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                case 1 -> bytes[at] = EDGES[random.nextInt(EDGES.length)];
                case 2 -> bytes[at] = bytes[random.nextInt(bytes.length)];
                case 3 -> bytes[at] += (byte) (random.nextBoolean() ? 1 : -1);
                default ->
                    bytes = Handmade.join(
                            Arrays.copyOf(bytes, at + 1),
                            Arrays.copyOfRange(bytes, Math.min(bytes.length, at + random.nextInt(4)), bytes.length));
            }
        }
        return bytes;
    }
}
