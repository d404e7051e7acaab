package io.russet.installtests.image;

import static io.russet.installtests.support.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.dockerjava.api.model.HostConfig;
import com.github.dockerjava.api.model.PortBinding;
import io.russet.installtests.support.Image;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.Response;
import redis.clients.jedis.exceptions.JedisException;

@Tag("containers")
class ImageTest {
    private static final long MEGABYTE = 1 << 20;
    private static final long LIMIT = 512 * MEGABYTE;
    private static final int WRITERS = 8;

    @Test
    void itRunsAsNobodySpecialOnAReadOnlyRootFromItsClassArchive() throws Exception {
        try (GenericContainer<?> node = node(host -> {}, "--save", "")) {
            assertThat(shell(node, "id -u; touch /opt/russet/x /tmp/x 2>&1"))
                    .startsWith("10001")
                    .contains("Read-only file system");
            assertThat(shell(node, "cat /proc/1/maps")).containsPattern("russet-data-node-\\d+\\.jsa");
            assertThat(node.getLogs()).containsAnyOf("with io_uring", "with epoll");
            try (Jedis client = connect(node)) {
                assertThat(client.save()).isEqualTo("OK");
            }
        }
    }

    @Test
    void whereIoUringIsForbiddenItTakesEpoll() {
        try (GenericContainer<?> node = node(host -> host.withSecurityOpts(List.of(Image.WITHOUT_IO_URING)));
                Jedis client = connect(node)) {
            assertThat(node.getLogs()).contains("with epoll");
            assertThat(client.set("k", "v")).isEqualTo("OK");
            eventually(
                    () -> assertThat(shell(node, "russet probe && echo ready")).endsWith("ready"));
        }
    }

    @Test
    void withoutAPasswordItRefusesClientsFromOutside() {
        try (GenericContainer<?> node = node(host -> {}, "--requirepass", "");
                Jedis client = new Jedis(node.getHost(), node.getFirstMappedPort())) {
            assertThatThrownBy(client::ping).hasMessageContaining("protected mode");
        }
    }

    @Test
    void aFullNodeRefusesOrEvictsAndIsNeverKilled() {
        try (GenericContainer<?> node = node(host -> {}, "--appendonly", "yes");
                Jedis client = connect(node)) {
            assertThat(writeAll(node, 1000, LIMIT)).containsOnly("OOM command not allowed: the node's memory is full");
            assertThat(client.dbSize() * 1000).isGreaterThan(LIMIT / 3);
            assertThatThrownBy(() -> client.eval("local t = {} for i = 1, 1e9 do t[i] = ('x'):rep(100) .. i end"))
                    .hasMessageContaining("memory");
            assertThat(writeAll(node, 20_000_000, LIMIT)).isNotEmpty();

            client.configSet("maxmemory-policy", "allkeys-lru");
            eventually(() -> client.set("there is", "room again"));
            client.bgsaveSchedule();
            // Each size needs slabs of its own, which the last one has taken.
            for (int size : List.of(200, 5000, 200_000)) {
                assertThat(writeAll(node, size, size < 1000 ? LIMIT / 4 : LIMIT))
                        .as("refusals of %d bytes", size)
                        .isEmpty();
            }

            assertThat(client.info("stats")).containsPattern("evicted_keys:[1-9]");
            assertThat(node.getCurrentContainerInfo().getState().getOOMKilled()).isFalse();
        }
    }

    /** From several connections, each of which ends at its first error. Returns those. */
    private static List<String> writeAll(GenericContainer<?> node, int size, long bytes) {
        byte[] value = new byte[size];
        new Random(size).nextBytes(value);
        int batch = Math.max(1, 200_000 / size);
        Executor ownThread = task -> new Thread(task).start();
        return IntStream.range(0, WRITERS)
                .mapToObj(writer -> CompletableFuture.supplyAsync(
                        () -> {
                            try (Jedis client = connect(node)) {
                                for (long i = 0; i * size < bytes / WRITERS; i += batch) {
                                    Pipeline pipeline = client.pipelined();
                                    List<Response<String>> replies = LongStream.range(i, i + batch)
                                            .mapToObj(n -> pipeline.set(
                                                    (size + ":" + writer + ":" + n).getBytes(UTF_8), value))
                                            .toList();
                                    pipeline.sync();
                                    replies.forEach(Response::get);
                                }
                                return "";
                            } catch (JedisException e) {
                                return e.getMessage();
                            }
                        },
                        ownThread))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .filter(error -> !error.isEmpty())
                .toList();
    }

    private static GenericContainer<?> node(Consumer<HostConfig> more, String... options) {
        GenericContainer<?> node = new GenericContainer<>(Image.name())
                .withCommand(Stream.concat(Stream.of("server", "--requirepass", "word"), Stream.of(options))
                        .toArray(String[]::new))
                .withExposedPorts(6379)
                .withCreateContainerCmdModifier(command -> more.accept(command.getHostConfig()
                        .withPortBindings(PortBinding.parse("127.0.0.1::6379"))
                        .withReadonlyRootfs(true)
                        .withMemory(LIMIT)
                        .withMemorySwap(LIMIT)))
                .waitingFor(Wait.forLogMessage(".*Ready to accept connections.*", 1));
        node.start();
        return node;
    }

    private static Jedis connect(GenericContainer<?> node) {
        return new Jedis(
                new HostAndPort(node.getHost(), node.getFirstMappedPort()),
                DefaultJedisClientConfig.builder()
                        .password("word")
                        .timeoutMillis(60_000)
                        .build());
    }

    private static String shell(GenericContainer<?> node, String script) throws IOException, InterruptedException {
        return node.execInContainer("bash", "-c", script).getStdout().strip();
    }
}
