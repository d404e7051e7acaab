package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import java.util.List;
import java.util.OptionalDouble;

/** SET with the append-only file on: its cost in CPU beside a replica, and its throughput when every write is synced. */
final class AppendSection implements Section {
    private static final double EVERY_SECOND_TARGET = 1.3;
    private static final int[] PIPELINES = {16, 1};

    private final Rig rig;
    private final Options options;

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
        Table table = Turns.table("SET with the append-only file", method, "Case", "Pipeline");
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
                Turns turns = Turns.take(
                        options,
                        requests -> round(node, pipeline, requests, () -> {}),
                        requests -> round(redis, pipeline, requests, () -> {}));
                table.add(turns.compare(
                        Round::perSecond, OptionalDouble.of(1), "`always`, requests per second", "" + pipeline));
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
                Turns turns = Turns.take(
                        options,
                        requests -> round(node, pipeline, requests, () -> Replication.awaitCaughtUp(node, nodeReplica)),
                        requests ->
                                round(redis, pipeline, requests, () -> Replication.awaitCaughtUp(redis, redisReplica)));
                table.add(turns.compare(
                        Round::perCpuSecond,
                        OptionalDouble.of(EVERY_SECOND_TARGET),
                        "`everysec` and a replica, requests per CPU-second",
                        "" + pipeline));
            }
        }
    }

    private Round round(ServerProcess primary, int pipeline, long requests, Runnable settle) {
        return rig.load().round(primary, LargeValues.overwrites(pipeline), requests, options.keys, settle);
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
