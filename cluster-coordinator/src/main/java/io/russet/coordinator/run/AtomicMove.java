package io.russet.coordinator.run;

import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.nodes.NodeClient;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.client.Resp;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Moves slots between two of Russet's nodes, in batches. A batch is what a failure undoes, and the step of the rate limit. */
record AtomicMove(NodeClient source, NodeClient target, String targetId, Pace pace) {
    private static final long MAX_BATCH_BYTES = 64 << 20;
    private static final int MAX_BATCH_SLOTS = 1024;

    /** The nodes have timeouts of their own, so this only has to be longer than any batch. */
    private static final Duration BATCH_LIMIT = Duration.ofHours(6);

    /** {@code bytes} are by slot. */
    void run(SlotSet slots, long[] bytes, long maxBytesPerSecond) {
        long batchBytes = maxBytesPerSecond == 0 ? MAX_BATCH_BYTES : Math.min(MAX_BATCH_BYTES, maxBytesPerSecond / 2);
        BitSet batch = new BitSet();
        long held = 0;
        for (int slot : slots.stream().toArray()) {
            if (!batch.isEmpty() && (held + bytes[slot] > batchBytes || batch.cardinality() == MAX_BATCH_SLOTS)) {
                send(SlotSet.of(batch), held);
                batch.clear();
                held = 0;
            }
            batch.set(slot);
            held += bytes[slot];
        }
        send(SlotSet.of(batch), held);
    }

    private void send(SlotSet batch, long bytes) {
        pace.check();
        source.order(
                Stream.of(List.of("CLUSTER", "MIGRATESLOTS", "SLOTSRANGE"), batch.bounds(), List.of("NODE", targetId))
                        .flatMap(List::stream)
                        .toArray());
        try {
            pace.await(
                    "the slots to move",
                    BATCH_LIMIT,
                    () -> !source.info("stats").isMigrating());
        } catch (Pace.Halt halt) {
            if (halt.cancelled) {
                source.order("CLUSTER", "CANCELSLOTMIGRATIONS");
            }
            throw halt;
        }
        // A source also lacks the slots once it has been replaced.
        if (source.view().me().slots().overlaps(batch)
                || !target.view().me().slots().containsAll(batch)) {
            throw new Refusal(
                    Refusal.Code.NODE_FAILED,
                    "a migration from " + source.address() + " was rolled back, as " + lastMessage());
        }
        pace.moved(batch.size(), bytes);
    }

    private String lastMessage() {
        List<Resp> fields = source.ask("CLUSTER", "GETSLOTMIGRATIONS").items().stream()
                .findFirst()
                .map(Resp::items)
                .orElse(List.of());
        int at = fields.indexOf(Resp.Bulk.of("message"));
        String message = at < 0 ? "" : fields.get(at + 1).text();
        return message.isEmpty() ? "a node has restarted or been replaced" : message;
    }
}
