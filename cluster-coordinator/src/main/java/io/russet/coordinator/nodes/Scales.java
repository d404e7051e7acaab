package io.russet.coordinator.nodes;

import io.russet.coordinator.model.Load;
import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Survey;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.client.Resp;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Weighs slots. Russet walks their keys; for Redis, each key counts as the node's mean. */
public final class Scales {
    private static final int SLOTS_PER_CALL = 512;
    private static final Duration WALK_LIMIT = Duration.ofMinutes(2);

    private final NodeClients clients;
    private final Duration sample;

    /** By slot. */
    private static final class Reading {
        final long[] bytes = new long[HashSlot.COUNT];
        final long[] requests = new long[HashSlot.COUNT];
        final long nanos = System.nanoTime();
    }

    /** Requests are counted for the length of the sample. */
    public Scales(NodeClients clients, Duration sample) {
        this.clients = clients;
        this.sample = sample;
    }

    /** It is for one plan, and measures when it is asked. */
    public Load of(Survey survey) {
        return new Load() {
            private long @Nullable [] known;

            @Override
            public long bytesOf(Node owner, SlotSet slots) {
                long[] bytes = known == null ? bytes(owner, slots) : known;
                return slots.stream().mapToLong(slot -> bytes[slot]).sum();
            }

            @Override
            public double[] measure(Shape.Measure measure) {
                long[] bytes = new long[HashSlot.COUNT];
                double[] figures = new double[HashSlot.COUNT];
                clients.forEach(survey.owners(), owner -> {
                    if (measure == Shape.Measure.REQUESTS) {
                        sample(owner, bytes, figures);
                    } else {
                        long[] own = bytes(owner, owner.slots());
                        owner.slots().stream().forEach(slot -> bytes[slot] = own[slot]);
                    }
                    return owner;
                });
                known = bytes;
                return measure == Shape.Measure.REQUESTS
                        ? figures
                        : Arrays.stream(bytes).asDoubleStream().toArray();
            }
        };
    }

    /** By slot, for these of the node's. */
    public long[] bytes(Node node, SlotSet slots) {
        return read(node, slots).bytes;
    }

    private void sample(Node owner, long[] bytes, double[] rates) {
        List<Resp> setting = clients.of(owner)
                .ask("CONFIG", "GET", "cluster-slot-stats-enabled")
                .items();
        if (!owner.contents().atomic()
                || setting.isEmpty()
                || !setting.get(1).text().equals("yes")) {
            throw new Refusal(
                    Refusal.Code.NO_FIGURES,
                    owner + " does not count requests, which takes Russet with cluster-slot-stats-enabled yes");
        }
        Reading before = read(owner, owner.slots());
        LockSupport.parkNanos(sample.toNanos());
        Reading after = read(owner, owner.slots());
        owner.slots().stream().forEach(slot -> {
            bytes[slot] = after.bytes[slot];
            rates[slot] = Math.max(0, after.requests[slot] - before.requests[slot])
                    * 1e9
                    / (double) (after.nanos - before.nanos);
        });
    }

    private Reading read(Node node, SlotSet slots) {
        Reading reading = new Reading();
        NodeClient client = clients.of(node);
        long meanBytes = node.contents().atomic()
                ? 0
                : client.info("memory").number("used_memory_dataset")
                        / Math.max(1, node.contents().keys());
        int[] all = slots.stream().toArray();
        for (int from = 0; from < all.length; from += SLOTS_PER_CALL) {
            int[] part = Arrays.copyOfRange(all, from, Math.min(all.length, from + SLOTS_PER_CALL));
            if (node.contents().atomic()) {
                walk(client, part, reading);
            } else {
                List<Resp> counts = client.askAll(
                        Arrays.stream(part)
                                .mapToObj(slot -> new Object[] {"CLUSTER", "COUNTKEYSINSLOT", slot})
                                .toList(),
                        clients.access.timeout());
                for (int i = 0; i < part.length; i++) {
                    reading.bytes[part[i]] = counts.get(i).number() * meanBytes;
                }
            }
        }
        return reading;
    }

    private static void walk(NodeClient client, int[] part, Reading reading) {
        Object[] command = {"CLUSTER", "SLOT-LOAD", part[0], part[part.length - 1]};
        for (Resp row : client.askAll(Collections.singletonList(command), WALK_LIMIT)
                .get(0)
                .items()) {
            int slot = (int) row.items().get(0).number();
            reading.bytes[slot] = row.items().get(2).number();
            reading.requests[slot] = row.items().get(3).number();
        }
    }
}
