package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;
import static io.russet.systemtests.bench.Figures.median;
import static io.russet.systemtests.bench.Figures.met;
import static io.russet.systemtests.bench.Figures.ratio;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** SET with the append-only file on: its cost in CPU beside a replica, and its throughput when every write is synced. */
final class AppendSection implements Section {
    private static final double EVERY_SECOND_TARGET = 1.3;
    private static final int[] PIPELINES = {16, 1};

    private final Rig rig;
    private final Options options;

    private record Turn(double node, double redis) {
        double ratio() {
            return node / redis;
        }
    }

    /** Runs so many requests against one of the two servers. */
    private interface Rounds {
        Round run(boolean isNode, long requests);
    }

    AppendSection(Rig rig) {
        this.rig = rig;
        options = rig.options();
    }

    @Override
    public List<Table> measure() {
        String method = """
                SET of 200-byte values over %s keys from %d connections, in alternating rounds as above, with automatic \
                rewrites off. A replica shares the client's core. CPU time is the primary's, until its replica has caught up.\
                """.formatted(decimal(options.keys, 0), LoadGenerator.CONNECTIONS);
        Table table = new Table(
                "SET with the append-only file",
                method,
                "Case",
                "Pipeline",
                "Russet",
                "Redis",
                "Ratio",
                "Range",
                "Target",
                "Met");
        try (ServerProcess node = rig.startNode(primary(rig.pinnedNode()));
                ServerProcess redis = primary(rig.pinnedRedis()).start()) {
            rig.report("filling both primaries");
            for (ServerProcess server : List.of(node, redis)) {
                LargeValues.loadKeys(server, options.keys);
                configure(server, "appendonly", "yes");
                Rig.await("the first rewrite", () -> isRewritten(server.info("persistence")));
            }
            withReplicas(table, node, redis);
            for (ServerProcess server : List.of(node, redis)) {
                configure(server, "appendfsync", "always");
            }
            for (int pipeline : PIPELINES) {
                rig.report("appendfsync always, pipeline " + pipeline);
                Rounds rounds = (isNode, requests) -> rig.load()
                        .round(isNode ? node : redis, LargeValues.overwrites(pipeline), requests, options.keys);
                add(table, "`always`, requests per second", pipeline, takeTurns(rounds, Round::perSecond), 1);
            }
        }
        return List.of(table);
    }

    private void withReplicas(Table table, ServerProcess node, ServerProcess redis) {
        try (ServerProcess nodeReplica = rig.startBesideClient(true);
                ServerProcess redisReplica = rig.startBesideClient(false);
                RespClient toNodeReplica = nodeReplica.connect();
                RespClient toRedisReplica = redisReplica.connect()) {
            Replication.follow(toNodeReplica, node);
            Replication.follow(toRedisReplica, redis);
            for (int pipeline : PIPELINES) {
                rig.report("appendfsync everysec with a replica, pipeline " + pipeline);
                Rounds rounds = (isNode, requests) -> {
                    ServerProcess primary = isNode ? node : redis;
                    return rig.load()
                            .round(
                                    primary,
                                    LargeValues.overwrites(pipeline),
                                    requests,
                                    options.keys,
                                    () -> Replication.awaitCaughtUp(primary, isNode ? nodeReplica : redisReplica));
                };
                add(
                        table,
                        "`everysec` and a replica, requests per CPU-second",
                        pipeline,
                        takeTurns(rounds, Round::perCpuSecond),
                        EVERY_SECOND_TARGET);
            }
        }
    }

    private List<Turn> takeTurns(Rounds rounds, ToDoubleFunction<Round> figure) {
        List<Turn> turns = new ArrayList<>();
        long requests = LoadGenerator.MIN_REQUESTS;
        for (int i = -options.warmUpRounds - 1; i < options.rounds; i++) {
            Round node = rounds.run(true, requests);
            Round redis = rounds.run(false, requests);
            if (i < 0) {
                requests = LoadGenerator.requestsFor(options.roundSeconds, redis);
            } else {
                turns.add(new Turn(figure.applyAsDouble(node), figure.applyAsDouble(redis)));
            }
        }
        return turns;
    }

    private static void add(Table table, String label, int pipeline, List<Turn> turns, double target) {
        DoubleSummaryStatistics range = turns.stream().mapToDouble(Turn::ratio).summaryStatistics();
        double median = median(turns, Turn::ratio);
        table.add(
                label,
                "" + pipeline,
                decimal(median(turns, Turn::node), 0),
                decimal(median(turns, Turn::redis), 0),
                ratio(median),
                decimal(range.getMin(), 2) + "-" + decimal(range.getMax(), 2),
                ratio(target),
                met(median >= target));
    }

    private static ServerCommand primary(ServerCommand command) {
        return Replication.primary(command).with("auto-aof-rewrite-percentage", 0);
    }

    private static void configure(ServerProcess server, String directive, String value) {
        try (RespClient client = server.connect()) {
            LargeValues.require(client.call("CONFIG", "SET", directive, value));
        }
    }

    private static boolean isRewritten(Info persistence) {
        return persistence.number("aof_rewrites") > 0 && persistence.number("aof_rewrite_in_progress") == 0;
    }
}
