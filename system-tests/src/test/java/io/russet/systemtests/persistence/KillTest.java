package io.russet.systemtests.persistence;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SIGKILL amid transactions, saves and rewrites. {@code -Drusset.kills} and {@code -Drusset.seed} make a longer run. */
@Timeout(value = 3600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class KillTest extends FileFixture {
    private static final int KILLS = Integer.getInteger("russet.kills", 3);
    private static final long SEED = Long.getLong("russet.seed", 1);
    private static final int WRITERS = 4;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicLongArray acknowledged = new AtomicLongArray(WRITERS);

    @AfterEach
    void endThreads() {
        threads.shutdownNow();
    }

    @ParameterizedTest(name = "appendonly {0}, appendfsync {1}, preamble {2}")
    @CsvSource({"yes, always, yes", "yes, everysec, no", "no, no, yes"})
    void noTransactionIsTornAndWithALogNoneThatWasAcknowledgedIsLost(String logs, String policy, String preamble)
            throws Exception {
        Random random = new Random(SEED);
        ServerProcess node = servers.start(
                node().with("appendonly", logs).with("appendfsync", policy).with("aof-use-rdb-preamble", preamble));
        for (int round = 0; round < KILLS; round++) {
            long[] floors = load(node, logs.equals("yes"), random);

            node = servers.restart(node);

            RespClient client = servers.connect(node);
            for (int writer = 0; writer < WRITERS; writer++) {
                String name = "seed " + SEED + ", round " + round + ", writer " + writer;
                long count = client.call("INCRBY", "count" + writer, 0).number();
                assertThat(count).as(name).isBetween(floors[writer], acknowledged.get(writer) + 1);
                assertThat(client.call("LLEN", "list" + writer).number())
                        .as(name)
                        .isEqualTo(count);
                assertThat(client.call("HINCRBY", "totals", writer, 0).number())
                        .as(name)
                        .isEqualTo(count);
                acknowledged.set(writer, count);
            }
        }
    }

    /** Works the node and kills it. Returns how many transactions of each writer must have survived. */
    private long[] load(ServerProcess node, boolean logs, Random random) throws Exception {
        List<Future<?>> work = new ArrayList<>();
        long before = acknowledged.get(0);
        for (int i = 0; i < WRITERS; i++) {
            int writer = i;
            RespClient client = servers.connect(node);
            work.add(untilKilled(() -> transact(client, writer)));
        }
        eventually(() -> assertThat(acknowledged.get(0)).isGreaterThan(before + 10));
        long[] saved = counts();
        RespClient operator = servers.connect(node);
        assertThat(operator.call("SAVE")).hasToString("+OK");
        Random choices = new Random(random.nextLong());
        work.add(untilKilled(() -> operator.call(logs && choices.nextInt(4) > 0 ? "BGREWRITEAOF" : "SAVE")));
        Thread.sleep(random.nextInt(500));
        node.kill();
        for (Future<?> each : work) {
            each.get();
        }
        return logs ? counts() : saved;
    }

    private void transact(RespClient client, int writer) {
        client.send("MULTI")
                .send("INCR", "count" + writer)
                .send("RPUSH", "list" + writer, "x".repeat(200))
                .send("SET", "filler" + writer + ":" + acknowledged.get(writer) % 100, new byte[10_000])
                .send("HINCRBY", "totals", writer, 1)
                .send("EXEC")
                .flush();
        Resp reply = client.read();
        for (int i = 0; i < 5; i++) {
            reply = client.read();
        }
        assertThat(reply.items().get(0).number()).isEqualTo(acknowledged.incrementAndGet(writer));
    }

    private Future<?> untilKilled(Runnable step) {
        return threads.submit(() -> {
            try {
                while (!Thread.currentThread().isInterrupted()) {
                    step.run();
                }
            } catch (UncheckedIOException killed) {
                // That is how it is meant to end.
            }
        });
    }

    private long[] counts() {
        long[] counts = new long[WRITERS];
        for (int i = 0; i < WRITERS; i++) {
            counts[i] = acknowledged.get(i);
        }
        return counts;
    }
}
