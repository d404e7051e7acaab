package io.russet.systemtests.bench;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.systemtests.process.CoordinatorProcess;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.SlotClient;
import io.russet.systemtests.process.SteadyWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How long it takes to go from three shards to four, and how long a client waits at worst meanwhile. */
final class ReshardSection implements Section {
    private static final int KEYS = 1_500_000;
    private static final int FIELDS = 500_000;
    private static final int SHARDS = 3;
    private static final double TARGET = 0.2;
    private static final int NODE_TIMEOUT_MS = 15_000;

    /** How far from either end of a shard's range its hashes lie. The tools take slots from different ends, and each meets one. */
    private static final int EDGE_SLOTS = 1000;

    private static final Duration LEAD = Duration.ofSeconds(2);
    private static final Duration AFTERMATH = Duration.ofSeconds(7);

    private final Rig rig;

    private record Run(double seconds, double stallMs) {}

    ReshardSection(Rig rig) {
        this.rig = rig;
    }

    @Override
    public List<Table> measure() {
        Table table = new Table(
                "Resharding",
                ("From three shards to four, on all cores, with %s strings and six hashes of %s fields, three of which move. The fourth shard has joined before."
                                + " The time is that of the coordinator's operation from the request on, and of `redis-cli --cluster rebalance`. One client writes to"
                                + " random keys about once a millisecond, and its stall is the longest time between two replies. Medians of %d new clusters."
                                + " `First` is in new JVMs, and `again` after a weight of 0.01 has sent all but 55 of the slots back.")
                        .formatted(Figures.decimal(KEYS, 0), Figures.decimal(FIELDS, 0), rig.options().reshards),
                "Figure",
                "Russet",
                "Redis",
                "Ratio",
                "Russet's range",
                "Target",
                "Met");
        for (int replicas = 0; replicas <= 1; replicas++) {
            List<Run> first = new ArrayList<>();
            List<Run> later = new ArrayList<>();
            List<Run> theirs = new ArrayList<>();
            for (int i = 1; i <= rig.options().reshards; i++) {
                List<Run> ours = run(true, replicas);
                first.add(ours.get(0));
                later.add(ours.get(1));
                theirs.addAll(run(false, replicas));
                rig.report("reshard with " + replicas + " replicas, round " + i + ": " + ours + " beside "
                        + theirs.get(i - 1));
            }
            String kind = replicas == 0 ? "No replicas" : "One replica each";
            addRow(table, kind + ", first: time, s", first, theirs, Run::seconds);
            addRow(table, kind + ", again: time, s", later, theirs, Run::seconds);
            addRow(table, kind + ", first: worst stall, ms", first, theirs, Run::stallMs);
            addRow(table, kind + ", again: worst stall, ms", later, theirs, Run::stallMs);
        }
        return List.of(table);
    }

    private static void addRow(
            Table table, String label, List<Run> ours, List<Run> theirs, ToDoubleFunction<Run> figure) {
        double own = Figures.median(ours, figure);
        double other = Figures.median(theirs, figure);
        DoubleSummaryStatistics range = ours.stream().mapToDouble(figure).summaryStatistics();
        table.add(
                label,
                Figures.decimal(own, 1),
                Figures.decimal(other, 1),
                Figures.ratio(own / other),
                Figures.decimal(range.getMin(), 1) + "-" + Figures.decimal(range.getMax(), 1),
                "at most " + Figures.ratio(TARGET),
                Figures.met(own / other <= TARGET));
    }

    private List<Run> run(boolean isRusset, int replicas) {
        ServerCommand command = isRusset ? rig.unpinnedNode() : rig.unpinnedRedis();
        try (LocalCluster cluster = new LocalCluster(Collections.nCopies((SHARDS + 1) * (1 + replicas), command));
                CoordinatorProcess coordinator = new CoordinatorProcess(rig.unpinnedCoordinator(), cluster.nodes())) {
            cluster.start("cluster-node-timeout " + NODE_TIMEOUT_MS).form(SHARDS, SHARDS + 1);
            IntStream.range(0, SHARDS).forEach(shard -> fill(cluster.node(shard), shard));
            if (!isRusset) {
                return List.of(measure(
                        cluster,
                        () -> rig.redisCli(List.of(
                                "--cluster", "rebalance", cluster.node(0).address(), "--cluster-use-empty-masters"))));
            }
            rig.awaitIdle(coordinator.spawn().awaitReady().handle());
            String shape = "{\"shards\":4,\"replicasPerShard\":" + replicas;
            Runnable grow = () -> coordinator.awaitSuccess(coordinator.reshape(shape + "}"));
            Run first = measure(cluster, grow);
            String light = ",\"weights\":{\"" + cluster.node(SHARDS).address() + "\":0.01}}";
            coordinator.awaitSuccess(coordinator.reshape(shape + light));
            Rig.sleep(AFTERMATH);
            return List.of(first, measure(cluster, grow));
        }
    }

    private Run measure(LocalCluster cluster, Runnable reshard) {
        cluster.nodes().forEach(node -> rig.awaitIdle(node.handle()));
        Run run = underLoad(cluster, reshard);
        long keys = IntStream.rangeClosed(0, SHARDS)
                .mapToLong(shard -> cluster.node(shard).call("DBSIZE").number())
                .sum();
        if (keys != KEYS + 2 * SHARDS || cluster.node(SHARDS).call("DBSIZE").number() < KEYS / 5) {
            throw new IllegalStateException(
                    "after the reshard there are " + keys + " keys, or the new shard lacks its part");
        }
        return run;
    }

    /** A stall that comes of the reshard can fall after its end, as the old keys are deleted and memory is compacted. */
    private static Run underLoad(LocalCluster cluster, Runnable reshard) {
        try (SlotClient client = new SlotClient(cluster.nodes().subList(0, 1));
                SteadyWriter writer = new SteadyWriter(
                        "key:",
                        (prefix, number) -> client.call(
                                "SET",
                                LargeValues.numbered(
                                        prefix, ThreadLocalRandom.current().nextInt(KEYS)),
                                KeyShape.VALUE))) {
            Rig.sleep(LEAD);
            int before = writer.acknowledged().size();
            long startNanos = System.nanoTime();
            reshard.run();
            double seconds = (System.nanoTime() - startNanos) / 1e9;
            Rig.sleep(AFTERMATH);
            List<SteadyWriter.Write> writes = writer.acknowledged();
            return new Run(
                    seconds,
                    IntStream.range(before, writes.size())
                            .mapToDouble(i -> (writes.get(i).acknowledgedNanos()
                                            - writes.get(i - 1).acknowledgedNanos())
                                    / 1e6)
                            .max()
                            .orElseThrow());
        }
    }

    private static void fill(GroupMember node, int shard) {
        int first = shard * HashSlot.COUNT / SHARDS;
        int end = (shard + 1) * HashSlot.COUNT / SHARDS;
        List<String> keys = names("key:", first, end).toList();
        LargeValues.send(node.port(), 0, keys.size(), i -> new Object[] {"SET", keys.get(i), KeyShape.VALUE});
        for (int from : List.of(first, end - EDGE_SLOTS)) {
            String hash = names("hash:", from, from + EDGE_SLOTS).findFirst().orElseThrow();
            LargeValues.send(node.port(), 0, FIELDS, i ->
                    new Object[] {"HSET", hash, LargeValues.numbered("field:", i), KeyShape.VALUE});
        }
    }

    private static Stream<String> names(String prefix, int firstSlot, int endSlot) {
        return IntStream.range(0, KEYS)
                .mapToObj(i -> LargeValues.numbered(prefix, i))
                .filter(name -> {
                    int slot = HashSlot.of(Bytes.latin1(name));
                    return slot >= firstSlot && slot < endSlot;
                });
    }
}
