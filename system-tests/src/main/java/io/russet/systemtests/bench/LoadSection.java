package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;
import static io.russet.systemtests.bench.Figures.median;
import static io.russet.systemtests.bench.Figures.met;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** How long it takes to load an RDB file, and to bring up a replica. */
final class LoadSection implements Section {
    private static final int RUNS = 3;
    private static final long ENDLESS = 2_000_000_000;
    private static final Duration WARM_UP = Duration.ofSeconds(3);

    private final Rig rig;
    private final int keys;

    LoadSection(Rig rig) {
        this.rig = rig;
        keys = rig.options().keys;
    }

    @Override
    public List<Table> measure() {
        String method = """
                %s keys with 200-byte values. Loading is from launch to the first PONG, on all cores, of a file that Redis \
                wrote. A full sync is from REPLICAOF on a fresh server to its link being up, with the primary on one core \
                and the replica on the other, which it shares with redis-benchmark if there are overwrites. Neither server \
                has a sync delay or an output buffer limit. Medians of %d alternating runs, in seconds.\
                """.formatted(decimal(keys, 0), RUNS);
        Table table = new Table("Loading and full sync", method, "Task", "Russet", "Redis", "No slower");
        try (ServerProcess node = rig.startNode(Replication.primary(rig.pinnedNode()));
                ServerProcess redis = Replication.primary(rig.pinnedRedis()).start()) {
            rig.report("filling both primaries");
            for (ServerProcess server : List.of(node, redis)) {
                LargeValues.loadKeys(server, keys);
                rig.awaitIdle(server);
            }
            String directory = save(redis);
            rig.report("loading");
            compare(
                    table,
                    "Load an RDB file",
                    isNode -> load(isNode ? rig.unpinnedNode() : rig.unpinnedRedis(), directory));
            if (rig.options().skipsSyncs) {
                return List.of(table);
            }
            rig.report("syncing");
            compare(table, "Full sync", isNode -> sync(isNode ? node : redis, isNode, false));
            compare(table, "Full sync under overwrites", isNode -> sync(isNode ? node : redis, isNode, true));
        }
        return List.of(table);
    }

    private static void compare(Table table, String task, ToDoubleFunction<Boolean> secondsOfNodeOrRedis) {
        List<double[]> runs = new ArrayList<>();
        for (int i = 0; i < RUNS; i++) {
            runs.add(
                    new double[] {secondsOfNodeOrRedis.applyAsDouble(true), secondsOfNodeOrRedis.applyAsDouble(false)});
        }
        double node = median(runs, run -> run[0]);
        double redis = median(runs, run -> run[1]);
        table.add(task, decimal(node, 2), decimal(redis, 2), met(node <= redis));
    }

    /** Returns the directory of the file. */
    private static String save(ServerProcess redis) {
        try (RespClient client = redis.connect().timeout(Duration.ofMinutes(10))) {
            LargeValues.require(client.call("SAVE"));
            return client.call("CONFIG", "GET", "dir").items().get(1).text();
        }
    }

    private double load(ServerCommand command, String directory) {
        long startNanos = System.nanoTime();
        try (ServerProcess server = command.with("dir", directory).listenOn(FreePorts.next());
                RespClient client = server.connect()) {
            Rig.await("the load", () -> !client.call("PING").isError());
            double seconds = (System.nanoTime() - startNanos) / 1e9;
            requireAllKeys(client);
            return seconds;
        }
    }

    private double sync(ServerProcess primary, boolean isNode, boolean underLoad) {
        try (ServerProcess replica = rig.startBesideClient(isNode);
                ChildProcess load =
                        underLoad ? rig.load().start(primary, LargeValues.overwrites(16), ENDLESS, keys) : null;
                RespClient client = replica.connect()) {
            if (load != null) {
                Rig.sleep(WARM_UP);
            }
            long startNanos = System.nanoTime();
            Replication.follow(client, primary);
            double seconds = (System.nanoTime() - startNanos) / 1e9;
            requireAllKeys(client);
            if (load != null) {
                LoadGenerator.requireRunning(load);
            }
            return seconds;
        } finally {
            rig.awaitIdle(primary);
        }
    }

    private void requireAllKeys(RespClient client) {
        long found = client.call("DBSIZE").number();
        if (found != keys) {
            throw new IllegalStateException("the server has " + found + " of " + keys + " keys");
        }
    }
}
