package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.ServerProcess;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/** The longest that a client waits while the keyspace grows through its resizes. */
final class GrowthSection implements Section {
    private static final int TARGET_MS = 20;
    private static final Duration PROBE_INTERVAL = Duration.ofMillis(1);
    private static final Duration MAX_DURATION = Duration.ofMinutes(20);

    /** So wide that nearly every random key is new. */
    private static final int KEY_RANGE = 2_000_000_000;

    private static final int WARM_UP_KEYS = 1000;

    private final Rig rig;
    private final int keys;

    private record Stalls(double longestMs, long keysAtLongest, int overTarget, double seconds) {}

    GrowthSection(Rig rig) {
        this.rig = rig;
        this.keys = rig.options().growthKeys;
    }

    @Override
    public List<Table> measure() {
        Table table = new Table(
                "Longest stall while growing",
                "redis-benchmark adds random keys to a warm server, with %d connections at pipeline 16, until there are"
                                .formatted(LoadGenerator.CONNECTIONS)
                        + " " + decimal(keys, 0)
                        + ". A separate connection asks DBSIZE every millisecond and times each answer.",
                "Server",
                "Longest wait",
                "At keys",
                "Waits over " + TARGET_MS + " ms",
                "Time to grow",
                "Target",
                "Met");
        rig.report("growing the node");
        Stalls node = grow(rig::startNode);
        add(table, "Russet", node, "at most " + TARGET_MS + " ms", Figures.met(node.longestMs() <= TARGET_MS));
        rig.report("growing Redis");
        add(table, "Redis", grow(rig::startRedis), "", "");
        return List.of(table);
    }

    private static void add(Table table, String server, Stalls stalls, String target, String met) {
        table.add(
                server,
                decimal(stalls.longestMs(), 1) + " ms",
                decimal((double) stalls.keysAtLongest(), 0),
                "" + stalls.overTarget(),
                decimal(stalls.seconds(), 1) + " s",
                target,
                met);
    }

    private Stalls grow(Supplier<ServerProcess> starter) {
        try (ServerProcess server = starter.get();
                RespClient probe = server.connect()) {
            warmUp(server, probe);
            // Twice the keys, to outlast the repeats. Closing it stops it early.
            try (ChildProcess load = rig.load()
                    .startBehindProbe(server, Workload.SET, 2L * keys + LoadGenerator.MIN_REQUESTS, KEY_RANGE)) {
                return watch(probe, load);
            }
        }
    }

    private void warmUp(ServerProcess server, RespClient probe) {
        long requests = LoadGenerator.MIN_REQUESTS;
        for (int i = 0; i <= rig.options().warmUpRounds; i++) {
            Round round = rig.load().round(server, Workload.SET, requests, WARM_UP_KEYS);
            requests = LoadGenerator.requestsFor(rig.options().roundSeconds, round);
        }
        for (int i = 0; i < LoadGenerator.MIN_REQUESTS; i++) {
            probe.call("DBSIZE");
        }
        rig.awaitIdle(server);
    }

    private Stalls watch(RespClient probe, ChildProcess load) {
        long startNanos = System.nanoTime();
        double longestMs = 0;
        long keysAtLongest = 0;
        int overTarget = 0;
        long size = 0;
        while (size < keys) {
            boolean loadEnded = load.awaitExit(PROBE_INTERVAL);
            long askedNanos = System.nanoTime();
            size = probe.call("DBSIZE").number();
            double waitedMs = (System.nanoTime() - askedNanos) / 1e6;
            if (waitedMs > longestMs) {
                longestMs = waitedMs;
                keysAtLongest = size;
            }
            overTarget += waitedMs > TARGET_MS ? 1 : 0;
            if (size < keys && (loadEnded || askedNanos - startNanos > MAX_DURATION.toNanos())) {
                throw load.failure("reached only " + size + " keys");
            }
        }
        return new Stalls(longestMs, keysAtLongest, overTarget, (System.nanoTime() - startNanos) / 1e9);
    }
}
