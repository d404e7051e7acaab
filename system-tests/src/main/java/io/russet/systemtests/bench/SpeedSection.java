package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;
import static io.russet.systemtests.bench.Figures.median;
import static io.russet.systemtests.bench.Figures.met;
import static io.russet.systemtests.bench.Figures.ratio;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * Requests per second of server CPU time, with throughput and latency. A shared machine's speed drifts, so the servers
 * take short turns, and each ratio is of two neighbouring rounds.
 */
final class SpeedSection implements Section {
    private final Rig rig;
    private final Options options;
    private final Table efficiency;
    private final Table latency;

    private record Turn(Round node, Round redis) {
        double ratio() {
            return node.perCpuSecond() / redis.perCpuSecond();
        }
    }

    SpeedSection(Rig rig) {
        this.rig = rig;
        this.options = rig.options();
        String method = """
                redis-benchmark with %d connections, on %s preloaded 16-byte keys with 32-byte values; keys, members \
                and scores are random in that range. Both servers share one core and the client has another. Medians \
                of %d alternating rounds of about %s s or 400,000 requests, whichever is more, after %d dropped. \
                CPU time is user plus system, of all threads.\
                """.formatted(
                        LoadGenerator.CONNECTIONS,
                        decimal(options.keys, 0),
                        options.rounds,
                        options.roundSeconds,
                        options.warmUpRounds);
        efficiency = new Table(
                "Requests per server CPU-second",
                method,
                "Command",
                "Pipeline",
                "Transport",
                "Russet",
                "Redis",
                "Ratio",
                "Range",
                "Target",
                "Met");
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
                List<Turn> turns = takeTurns(workload, node, redis);
                addEfficiency(workload, running, turns);
                addLatency(workload, running, turns);
                cleanUp(workload, node);
                cleanUp(workload, redis);
            }
        }
    }

    /** Both servers get the same number of requests, so that their collections grow alike. */
    private List<Turn> takeTurns(Workload workload, ServerProcess node, ServerProcess redis) {
        Turn turn = turn(workload, node, redis, LoadGenerator.MIN_REQUESTS);
        for (int i = 0; i < options.warmUpRounds; i++) {
            turn = turn(workload, node, redis, requestsAfter(turn));
        }
        long requests = requestsAfter(turn);
        List<Turn> turns = new ArrayList<>();
        for (int i = 0; i < options.rounds; i++) {
            turns.add(turn(workload, node, redis, requests));
        }
        return turns;
    }

    /** A quick run, with rounds under a second, gives up a steady p99.9. */
    private long requestsAfter(Turn turn) {
        long requests = LoadGenerator.requestsFor(options.roundSeconds, turn.redis());
        return options.roundSeconds < 1 ? requests : Math.max(requests, LoadGenerator.REQUESTS_FOR_TAIL);
    }

    private Turn turn(Workload workload, ServerProcess node, ServerProcess redis, long requests) {
        return new Turn(
                rig.load().round(node, workload, requests, options.keys),
                rig.load().round(redis, workload, requests, options.keys));
    }

    private void cleanUp(Workload workload, ServerProcess server) {
        try (RespClient client = server.connect()) {
            workload.cleanUp(client);
        }
        rig.awaitIdle(server);
    }

    private void addEfficiency(Workload workload, String transport, List<Turn> turns) {
        double median = median(turns, Turn::ratio);
        DoubleSummaryStatistics range = turns.stream().mapToDouble(Turn::ratio).summaryStatistics();
        OptionalDouble target = workload.target(transport);
        efficiency.add(
                workload.label(),
                "" + workload.pipeline(),
                transport,
                decimal(median(turns, turn -> turn.node().perCpuSecond()), 0),
                decimal(median(turns, turn -> turn.redis().perCpuSecond()), 0),
                ratio(median),
                decimal(range.getMin(), 2) + "-" + decimal(range.getMax(), 2),
                target.isPresent() ? ratio(target.getAsDouble()) : "",
                target.isPresent() ? met(median >= target.getAsDouble()) : "");
    }

    private void addLatency(Workload workload, String transport, List<Turn> turns) {
        latency.add(
                workload.label(),
                "" + workload.pipeline(),
                transport,
                both(turns, Round::perSecond, 0),
                both(turns, Round::p50Ms, 2),
                both(turns, Round::p99Ms, 2),
                both(turns, Round::p999Ms, 2),
                met(median(turns, turn -> turn.node().p999Ms())
                        <= median(turns, turn -> turn.redis().p999Ms())));
    }

    private static String both(List<Turn> turns, ToDoubleFunction<Round> figure, int places) {
        return decimal(median(turns, turn -> figure.applyAsDouble(turn.node())), places) + " / "
                + decimal(median(turns, turn -> figure.applyAsDouble(turn.redis())), places);
    }
}
