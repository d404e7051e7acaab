package io.russet.systemtests.badinput;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A node with 256 MB in all and no maxmemory. */
@ParameterizedClass(name = "io-threads {0}")
@ValueSource(ints = {1, 2})
@ExtendWith(SharedServers.Extension.class)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FullMemoryTest {
    private static final int MEGABYTE = 1024 * 1024;
    private static final String VALUE = "v".repeat(2000);
    private static final int BATCH = 200;
    private static final int MAX_WRITES = 512 * MEGABYTE / VALUE.length();

    @Parameter
    int ioThreads;

    private ServerProcess node;
    private RespClient client;

    @BeforeEach
    void takeNode(SharedServers servers) {
        ServerCommand command = Servers.nodeIsRusset()
                ? Servers.node().withEnvironment("RUSSET_MEMORY", "256m")
                : Servers.node().with("maxmemory", "128mb");
        node = servers.empty(command.with("io-threads", ioThreads));
        client = node.connect();
    }

    @AfterEach
    void disconnect() {
        client.close();
    }

    @Test
    void fullNodeRefusesWritesServesReadsAndRecoversAfterDeletes() {
        int stored = writeUntilRefused(i -> new Object[] {"SET", "key:" + i, VALUE});

        assertThat((long) stored * VALUE.length()).as("bytes stored").isGreaterThan(32L * MEGABYTE);
        assertThat(client.call("DBSIZE").number()).isEqualTo(stored);
        try (RespClient newcomer = node.connect()) {
            assertThat(newcomer.call("GET", "key:0").text()).isEqualTo(VALUE);
        }

        for (int i = 0; i < stored / 2; i += BATCH) {
            List<Object> delete = new ArrayList<>(List.of("DEL"));
            for (int key = i; key < i + BATCH; key++) {
                delete.add("key:" + key);
            }
            assertThat(client.call(delete.toArray()).number()).isEqualTo(BATCH);
        }
        // A value of another size shows that the freed memory is not tied to the old one.
        eventually(() -> assertReply(client.call("SET", "again", VALUE.repeat(50)), "+OK"));
    }

    @Test
    void oneGrowingCollectionIsRefusedWholeElementsAtATime() {
        int stored = writeUntilRefused(i -> new Object[] {"HSET", "hash", "field:" + i, VALUE});

        assertThat(client.call("HLEN", "hash").number()).isEqualTo(stored);
        assertThat(client.call("HGET", "hash", "field:0").text()).isEqualTo(VALUE);
        assertReply(client.call("DEL", "hash"), "1");
        eventually(() -> assertReply(client.call("RPUSH", "list", VALUE), "1"));
    }

    @Test
    void declaredLengthsAllocateNothingUntilTheBytesCome() {
        assumeTrue(Servers.nodeIsRusset());
        List<RespClient> boasters = new ArrayList<>();
        try {
            for (int i = 0; i < 40; i++) {
                String header =
                        i % 2 == 0 ? "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$100000000\r\nabc" : "*2000000000\r\n$1\r\na";
                boasters.add(node.connect().sendRaw(header.getBytes(US_ASCII)).flush());
            }
            eventually(() -> assertThat(Info.read(client, "clients").number("connected_clients"))
                    .isEqualTo(41));

            for (int i = 0; i < 100; i++) {
                assertReply(client.call("SET", "key:" + i, VALUE), "+OK");
            }
            assertThat(Info.read(client, "clients").number("connected_clients")).isEqualTo(41);
        } finally {
            boasters.forEach(RespClient::close);
        }
    }

    @Test
    void valueLargerThanAllMemoryIsRefusedAndLeavesTheKeyAlone() {
        assumeTrue(Servers.nodeIsRusset());
        client.call("SET", "k", "kept");

        assertOutOfMemory(client.call("SETRANGE", "k", 500 * MEGABYTE, "x"));

        assertReply(client.call("GET", "k"), "`kept`");
    }

    @Test
    void requestOrReplyLargerThanAllMemoryCostsOnlyItsOwnClient() {
        client.call("SET", "big", new byte[MEGABYTE]);

        try (RespClient writer = node.connect()) {
            writer.sendRaw(("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$" + 400 * MEGABYTE + "\r\n").getBytes(US_ASCII));
            byte[] chunk = new byte[MEGABYTE];
            for (int i = 0; i < 400; i++) {
                writer.sendRaw(chunk);
            }
            assertOutOfMemory(writer.sendRaw("\r\n".getBytes(US_ASCII)).flush().read());
        } catch (UncheckedIOException closed) {
            // Hanging up is the other way to refuse.
        }
        try (RespClient deaf = node.connect()) {
            deaf.sendRaw("GET big\r\n".repeat(1000).getBytes(US_ASCII)).flush();
            for (int i = 0; i < 100; i++) {
                assertReply(client.call("STRLEN", "big"), "" + MEGABYTE);
            }
        }

        assertReply(client.call("EXISTS", "k"), "0");
        eventually(() -> assertReply(client.call("SET", "after", VALUE), "+OK"));
    }

    /** Returns how many writes were accepted. */
    private int writeUntilRefused(IntFunction<Object[]> write) {
        int accepted = 0;
        for (int sent = 0; sent < MAX_WRITES; ) {
            for (int i = 0; i < BATCH; i++) {
                client.send(write.apply(sent++));
            }
            client.flush();
            for (int i = 0; i < BATCH; i++) {
                Resp reply = client.read();
                if (reply.isError()) {
                    assertOutOfMemory(reply);
                } else {
                    accepted++;
                }
            }
            if (accepted < sent) {
                return accepted;
            }
        }
        return fail("the node accepted twice its memory");
    }

    private static void assertOutOfMemory(Resp reply) {
        assertThat(reply.toString()).startsWith("-OOM ");
    }
}
