package io.russet.systemtests.bench;

import io.russet.systemtests.process.ServerProcess;
import java.util.List;

/** The Java heap that a warm node allocates for a GET or a SET. */
final class AllocationSection implements Section {
    /** The size of the smallest object. */
    private static final int TARGET_BYTES = 16;

    private final Rig rig;

    AllocationSection(Rig rig) {
        this.rig = rig;
    }

    @Override
    public List<Table> measure() {
        Options options = rig.options();
        Table table = new Table(
                "Heap allocated per request",
                "Growth of `heap_allocated_bytes` over one round on a warm node, which includes opening the round's"
                        + " connections. Load begins once start-up is over. The target is less than the smallest object.",
                "Command",
                "Pipeline",
                "Transport",
                "Bytes",
                "Target",
                "Met");
        rig.report("heap allocation");
        try (ServerProcess node = rig.startNode()) {
            rig.awaitIdle(node);
            KeyShape.STRING.load(node, 0, options.keys);
            for (Workload workload :
                    List.of(Workload.SET, Workload.GET, Workload.SET_UNPIPELINED, Workload.GET_UNPIPELINED)) {
                long requests = LoadGenerator.MIN_REQUESTS;
                for (int i = 0; i <= options.warmUpRounds; i++) {
                    Round warmUp = rig.load().round(node, workload, requests, options.keys);
                    requests = LoadGenerator.requestsFor(options.roundSeconds, warmUp);
                }
                long before = allocatedBytes(node);
                Round round = rig.load().round(node, workload, requests, options.keys);
                double bytes = (double) (allocatedBytes(node) - before) / round.requests();
                table.add(
                        workload.label(),
                        "" + workload.pipeline(),
                        node.info("server").text("multiplexing_api"),
                        Figures.decimal(bytes, 1),
                        "under " + TARGET_BYTES,
                        Figures.met(bytes < TARGET_BYTES));
            }
        }
        return List.of(table);
    }

    private static long allocatedBytes(ServerProcess node) {
        return node.info("memory").number("heap_allocated_bytes");
    }
}
