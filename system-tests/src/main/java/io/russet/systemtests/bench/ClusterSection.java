package io.russet.systemtests.bench;

import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.process.SlotClient;
import io.russet.systemtests.process.SteadyWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** How long a cluster's client cannot write when a primary dies, and what cluster mode costs a node. */
final class ClusterSection implements Section {
    private static final int TARGET_KILL_MS = 1800;
    private static final double TARGET_COST = 0.1;
    private static final int SHARDS = 3;
    private static final Duration LEAD_IN = Duration.ofSeconds(2);

    /** Its slot is the first shard's. */
    private static final String KEY = "b";

    private final Rig rig;
    private final Options options;

    ClusterSection(Rig rig) {
        this.rig = rig;
        options = rig.options();
    }

    @Override
    public List<Table> measure() {
        return List.of(failovers(), cost());
    }

    private Table failovers() {
        List<Double> ours = new ArrayList<>();
        List<Double> theirs = new ArrayList<>();
        for (int i = 1; i <= options.failovers; i++) {
            rig.report("cluster failover, round " + i);
            ours.add(killMs(true));
            theirs.add(killMs(false));
        }
        Table table = new Table(
                "Cluster failover",
                ("Three shards of two nodes and `cluster-node-timeout %d`, on all cores. One client writes about once a millisecond,"
                                + " and asks another node 10 ms after an error. Each of the %d failovers is the first of a new cluster.")
                        .formatted(LocalCluster.TIMEOUT_MS, options.failovers),
                "Figure",
                "Russet, median",
                "Russet, worst",
                "Redis, median",
                "Redis, worst",
                "Target",
                "Met");
        double median = Figures.median(ours, ms -> ms);
        table.add(
                "kill -9: until the next acknowledged write, ms",
                Figures.decimal(median, 0),
                Figures.decimal(Collections.max(ours), 0),
                Figures.decimal(Figures.median(theirs, ms -> ms), 0),
                Figures.decimal(Collections.max(theirs), 0),
                Figures.decimal(TARGET_KILL_MS, 0),
                Figures.met(median <= TARGET_KILL_MS));
        return table;
    }

    private double killMs(boolean isRusset) {
        try (LocalCluster cluster = new LocalCluster(
                Collections.nCopies(2 * SHARDS, isRusset ? rig.unpinnedNode() : rig.unpinnedRedis()))) {
            cluster.start();
            for (GroupMember node : isRusset ? cluster.nodes() : List.<GroupMember>of()) {
                rig.awaitHttp(node.port(), node::log);
                rig.awaitIdle(node.handle());
            }
            cluster.form(SHARDS);
            try (SlotClient client = new SlotClient(cluster.nodes());
                    SteadyWriter writer = new SteadyWriter(KEY, (key, member) -> client.call("SADD", key, member))) {
                // The fault must not always fall at the same point between two pings.
                Rig.sleep(LEAD_IN.plusMillis(ThreadLocalRandom.current().nextInt(LocalCluster.TIMEOUT_MS)));
                long killedNanos = System.nanoTime();
                cluster.node(0).kill();
                long goneNanos = System.nanoTime();
                writer.awaitWrites(2);
                return writer.acknowledged().stream()
                        .filter(write -> write.sentNanos() - goneNanos > 0)
                        .mapToDouble(write -> (write.acknowledgedNanos() - killedNanos) / 1e6)
                        .findFirst()
                        .orElseThrow();
            }
        }
    }

    private Table cost() {
        Table table = new Table(
                "The cost of cluster mode",
                "One node that has all slots, beside one without cluster mode, on %s keys. Speed and memory are measured as above."
                        .formatted(Figures.decimal(options.keys, 0)),
                "Figure",
                "Cluster mode",
                "Without",
                "Ratio",
                "Range",
                "Target",
                "Met");
        try (ServerProcess clustered = startClustered();
                ServerProcess plain = rig.startNode()) {
            for (ServerProcess server : List.of(clustered, plain)) {
                KeyShape.STRING.load(server, 0, options.keys);
                rig.awaitIdle(server);
            }
            for (Workload workload :
                    Stream.of(Workload.values()).filter(Workload::isSetOrGet).toList()) {
                rig.report(workload + " in cluster mode");
                Turns turns = Turns.take(
                        options,
                        requests -> rig.load().round(clustered, workload, requests, options.keys),
                        requests -> rig.load().round(plain, workload, requests, options.keys));
                table.add(turns.compare(
                        Round::perCpuSecond,
                        OptionalDouble.of(1 - TARGET_COST),
                        workload.label() + " at pipeline " + workload.pipeline() + ", per CPU-second"));
            }
        }
        rig.report("memory in cluster mode");
        MemorySection memory = new MemorySection(rig);
        double with = memory.bytesPerKey(this::startClustered, KeyShape.STRING);
        double without = memory.bytesPerKey(rig::startNode, KeyShape.STRING);
        table.add(
                "Resident bytes per added string",
                Figures.decimal(with, 1),
                Figures.decimal(without, 1),
                Figures.ratio(with / without),
                "",
                "at most " + Figures.ratio(1 + TARGET_COST),
                Figures.met(with / without <= 1 + TARGET_COST));
        return table;
    }

    private ServerProcess startClustered() {
        ServerProcess node =
                rig.startNode(rig.pinnedNode().with("cluster-enabled", "yes").with("cluster-port", FreePorts.next()));
        try (RespClient client = node.connect()) {
            LargeValues.require(client.call("CLUSTER", "ADDSLOTSRANGE", 0, HashSlot.COUNT - 1));
        }
        return node;
    }
}
