package io.russet.systemtests.process;

import io.russet.protocol.client.Resp;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Adds 0, 1, 2 and so on to a set, one at a time on a thread of its own, and remembers which were acknowledged. */
public final class SteadyWriter implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(1);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(10);

    private final String key;
    private final Thread thread;
    private final Queue<Write> acknowledged = new ConcurrentLinkedQueue<>();
    private volatile String lastFailure = "none";
    private volatile boolean closed;

    /** Its times are those of {@link System#nanoTime}. */
    public record Write(String member, long sentNanos, long acknowledgedNanos) {}

    /** @param add runs SADD with a key and a member, and throws unless that is acknowledged */
    public SteadyWriter(String key, BiConsumer<String, String> add) {
        this.key = key;
        thread = new Thread(() -> write(add), "writer " + key);
        thread.setDaemon(true);
        thread.start();
    }

    /** Oldest first. */
    public List<Write> acknowledged() {
        return List.copyOf(acknowledged);
    }

    /** Waits until so many more writes have been acknowledged. */
    public void awaitWrites(int count) {
        int wanted = acknowledged.size() + count;
        Polling.untilClear(
                "writes of " + key,
                () -> Polling.unless(acknowledged.size() >= wanted, "the last failure was " + lastFailure));
    }

    /** Waits until this node has a write that was sent after this call began, and acknowledged. */
    public void awaitWriteOn(GroupMember node) {
        long startNanos = System.nanoTime();
        Polling.untilClear("a write of " + key + " on " + node, () -> {
            boolean arrived = acknowledged.stream()
                    .filter(write -> write.sentNanos() - startNanos > 0)
                    .reduce((earlier, later) -> later)
                    .filter(write -> node.call("SISMEMBER", key, write.member()).equals(new Resp.Int(1)))
                    .isPresent();
            return Polling.unless(arrived, "the last failure was " + lastFailure);
        });
    }

    /** The acknowledged writes that this node lacks. */
    public List<Write> missingOn(GroupMember node) {
        List<Write> expected = acknowledged();
        Set<String> found =
                node.call("SMEMBERS", key).items().stream().map(Resp::text).collect(Collectors.toSet());
        return expected.stream()
                .filter(write -> !found.contains(write.member()))
                .toList();
    }

    /** Waits for the write under way. */
    @Override
    public void close() {
        closed = true;
        Polling.untilClear("the writer of " + key, () -> Polling.unless(!thread.isAlive(), "it is still writing"));
    }

    @Override
    public String toString() {
        return key;
    }

    private void write(BiConsumer<String, String> add) {
        for (long number = 0; !closed; number++) {
            String member = Long.toString(number);
            long sentNanos = System.nanoTime();
            try {
                add.accept(key, member);
                acknowledged.add(new Write(member, sentNanos, System.nanoTime()));
                LockSupport.parkNanos(PAUSE.toNanos());
            } catch (RuntimeException e) {
                lastFailure = e.toString();
                LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
            }
        }
    }
}
