package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;
import static io.russet.systemtests.bench.Figures.met;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Requests per second of server CPU time, with throughput and latency.
 */
final class SpeedSection implements Section {
    private final Rig rig;
    private final Options options;
    private final Table efficiency;
    private final Table latency;

    SpeedSection(Rig rig) {
        this.rig = rig;
        this.options = rig.options();
        String method = """
                redis-benchmark with %d connections, on %s preloaded 16-byte keys with 32-byte values; keys, members \
                and scores are random in that range. Both servers share one core and the client has another. Medians \
                of %d alternating rounds of about %s s, after %d dropped. \
                CPU time is user plus system, of all threads.\
                """.formatted(
                        LoadGenerator.CONNECTIONS,
                        decimal(options.keys, 0),
                        options.rounds,
                        options.roundSeconds,
                        options.warmUpRounds);
        efficiency = Turns.table("Requests per server CPU-second", method, "Command", "Pipeline", "Transport");
        latency = new Table(
                "Throughput and latency",
                "From the same rounds, as Russet / Redis. The client often limits throughput. Latency is in"
                        + " milliseconds, and the target is a p99.9 no worse than Redis's.",
                "Command",
                "Pipeline",
                "Transport",
                "Requests per second",
                "p50",
                "p99",
                "p99.9",
                "Rounds no worse",
                "Met");
    }

    @Override
    public List<Table> measure() {
        List<Workload> chosen = options.workloads.stream().distinct().sorted().toList();
        for (String transport : options.transports) {
            measureOn(transport, chosen.stream().filter(Workload::isSetOrGet).toList());
        }
        measureOn(
                "auto",
                chosen.stream().filter(workload -> !workload.isSetOrGet()).toList());
        return List.of(efficiency, latency);
    }

    private void measureOn(String transport, List<Workload> workloads) {
        if (workloads.isEmpty()) {
            return;
        }
        ServerProcess node;
        try {
            node = rig.startNode(rig.pinnedNode().with("io-transport", transport));
        } catch (IllegalStateException refused) {
            rig.report(refused.toString());
            workloads.forEach(
                    workload -> efficiency.add(workload.label(), "" + workload.pipeline(), transport, "did not start"));
            return;
        }
        try (node;
                ServerProcess redis = rig.startRedis()) {
            String running = node.info("server").text("multiplexing_api");
            rig.report("preloading for " + running);
            for (ServerProcess server : List.of(node, redis)) {
                KeyShape.STRING.load(server, 0, options.keys);
                rig.awaitIdle(server);
            }
            for (Workload workload : workloads) {
                rig.report(workload + " on " + running);
                addRows(workload, running, takeTurns(workload, node, redis));
                cleanUp(workload, node);
                cleanUp(workload, redis);
            }
        }
    }

    private Turns takeTurns(Workload workload, ServerProcess node, ServerProcess redis) {
        return Turns.take(
                options,
                requests -> rig.load().round(node, workload, requests, options.keys),
                requests -> rig.load().round(redis, workload, requests, options.keys));
    }

    private void cleanUp(Workload workload, ServerProcess server) {
        try (RespClient client = server.connect()) {
            workload.cleanUp(client);
        }
        rig.awaitIdle(server);
    }

    private void addRows(Workload workload, String transport, Turns turns) {
        String pipeline = "" + workload.pipeline();
        efficiency.add(
                turns.compare(Round::perCpuSecond, workload.target(transport), workload.label(), pipeline, transport));
        latency.add(
                workload.label(),
                pipeline,
                transport,
                both(turns, Round::perSecond, 0),
                both(turns, Round::p50Ms, 2),
                both(turns, Round::p99Ms, 2),
                both(turns, Round::p999Ms, 2),
                turns.countNoHigher(Round::p999Ms) + " of " + options.rounds,
                met(turns.ofNode(Round::p999Ms) <= turns.ofRedis(Round::p999Ms)));
    }

    private static String both(Turns turns, ToDoubleFunction<Round> figure, int places) {
        return decimal(turns.ofNode(figure), places) + " / " + decimal(turns.ofRedis(figure), places);
    }
}
