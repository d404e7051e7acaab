package io.russet.installtests.support;

import static io.russet.installtests.support.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import redis.clients.jedis.AbstractPipeline;
import redis.clients.jedis.Response;
import redis.clients.jedis.UnifiedJedis;

/** Writes one new key after another, and remembers those that were acknowledged. After a failure it connects anew. */
public final class Writer implements AutoCloseable {
    private static final long PAUSE_NANOS = 5_000_000;
    private static final long PAUSE_AFTER_FAILURE_NANOS = 100_000_000;
    private static final int PROOF_OF_LIFE = 30;

    private final Supplier<? extends UnifiedJedis> connect;
    private final String prefix = UUID.randomUUID() + ":";
    private final List<String> acknowledged = Collections.synchronizedList(new ArrayList<>());
    private final Thread thread = new Thread(this::run, "writer");
    private volatile boolean closed;
    private volatile String lastFailure = "none";

    public Writer(Supplier<? extends UnifiedJedis> connect) {
        this.connect = connect;
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns once more writes have been acknowledged. */
    public void awaitWrites() {
        int before = acknowledged.size();
        eventually(() -> assertThat(acknowledged.size())
                .as("writes; the last failure was %s", lastFailure)
                .isGreaterThan(before + PROOF_OF_LIFE));
    }

    /** It stops writing first. */
    public void assertNothingLost() {
        awaitWrites();
        close();
        assertAllAreThere();
    }

    /** Once it has been closed. */
    public void assertAllAreThere() {
        List<String> missing = new ArrayList<>();
        eventually(() -> {
            try (UnifiedJedis client = connect.get();
                    AbstractPipeline pipeline = client.pipelined()) {
                List<Response<String>> values =
                        acknowledged.stream().map(pipeline::get).toList();
                pipeline.sync();
                missing.addAll(IntStream.range(0, values.size())
                        .filter(i -> !acknowledged.get(i).equals(values.get(i).get()))
                        .mapToObj(acknowledged::get)
                        .toList());
            }
        });
        assertThat(missing).as("lost, of %d", acknowledged.size()).isEmpty();
    }

    @Override
    public void close() {
        closed = true;
        await().atMost(Waiting.PATIENCE).until(() -> !thread.isAlive());
    }

    private void run() {
        int count = 0;
        while (!closed) {
            try (UnifiedJedis client = connect.get()) {
                while (!closed) {
                    String key = prefix + count++;
                    client.set(key, key);
                    acknowledged.add(key);
                    LockSupport.parkNanos(PAUSE_NANOS);
                }
            } catch (RuntimeException e) {
                lastFailure = e.toString();
                LockSupport.parkNanos(PAUSE_AFTER_FAILURE_NANOS);
            }
        }
    }
}
