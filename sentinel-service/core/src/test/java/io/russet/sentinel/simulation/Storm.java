package io.russet.sentinel.simulation;

import io.russet.sentinel.watch.VoteRule;
import java.util.List;
import java.util.SplittableRandom;

/** One seed's run: a deployment, a spell of random faults under writes, and then calm, in which it must find one primary again. */
final class Storm {
    private static final long FAULTS_MS = 10_000;

    /** Covers TILT, and twice failover-timeout. */
    private static final long RECOVERY_MS = 120_000;

    private static final long CALM_MS = 1000;

    final World world;

    private final SplittableRandom random;
    private final boolean mayLoseDisks;
    private boolean calm;

    Storm(long seed, VoteRule voteRule) {
        SplittableRandom shape = new SplittableRandom(~seed);
        int sentinels = shape.nextInt(6) == 0 ? shape.nextInt(4, 6) : 3;
        int quorum = shape.nextInt(4) == 0 ? shape.nextInt(1, sentinels + 1) : sentinels / 2 + 1;
        // With a smaller quorum, a Sentinel that has lost its disk and hears nobody is a deployment of one.
        mayLoseDisks = quorum > sentinels / 2;
        world = new World(
                seed,
                new World.Layout(
                        shape.nextInt(4) == 0 ? shape.nextInt(2, 5) : 3,
                        sentinels,
                        quorum,
                        SimulatedNode.Kind.values()[shape.nextInt(3)],
                        voteRule,
                        List.of()));
        random = world.random;
        boolean rewrites = random.nextInt(3) > 0;
        world.nodes.forEach(node -> node.rewritesConfig = rewrites);
    }

    void run() {
        world.settle();
        for (SimulatedSentinel sentinel : world.sentinels) {
            sentinel.maxSaveMs = random.nextInt(4) == 0 ? 300 : 5;
        }
        world.network.maxDelayMs = world.anyOf(List.of(2, 2, 30, 250));
        write();
        for (long endMs = world.nowMs() + FAULTS_MS; world.nowMs() < endMs; world.run(random.nextInt(1, 1500))) {
            strike();
        }
        calmDown();
        world.runUntil("one primary once faults have healed", RECOVERY_MS, () -> {
            world.everyone().forEach(Host::start);
            if (!world.hasOnePrimary()) {
                return false;
            }
            SimulatedNode primary = world.primary();
            world.run(CALM_MS);
            return world.nodes.stream().allMatch(Host::isRunning)
                    && world.hasOnePrimary()
                    && world.primary() == primary;
        });
    }

    private void write() {
        world.nodes.forEach(SimulatedNode::write);
        world.after(random.nextInt(1, 400), this::write);
    }

    private void strike() {
        SimulatedSentinel sentinel = world.anyOf(world.sentinels);
        SimulatedNode node = random.nextBoolean() && sentinel.isAwake() ? sentinel.primary() : world.anyOf(world.nodes);
        switch (random.nextInt(14)) {
            case 0, 1, 2 -> crash(node);
            case 3, 4 -> {
                sentinel.kill();
                later(sentinel::start);
            }
            case 5 -> replace(sentinel);
            case 6 -> {
                Host host = random.nextBoolean() ? node : sentinel;
                host.pause();
                world.after(random.nextInt(host == node ? 4000 : 2200), host::resume);
            }
            case 7, 8 -> {
                world.network.isolate(world.everyone().stream()
                        .filter(host -> host == node || random.nextInt(4) == 0)
                        .toArray(Host[]::new));
                later(world.network::heal);
            }
            case 9 -> cutSomeRoutes();
            case 10 -> {
                world.note(sentinel, "cannot write to its disk");
                sentinel.diskFails = true;
                later(() -> sentinel.diskFails = false);
            }
            case 11 ->
                world.sentinels.stream()
                        .filter(each -> each.isAwake() && (each == sentinel || random.nextInt(3) == 0))
                        .forEach(each -> each.call("failover", World.GROUP));
            case 12 -> {
                node.stop();
                world.after(3500, node::start);
            }
            default -> List.copyOf(sentinel.connections).forEach(Network.Connection::reset);
        }
    }

    private void crash(SimulatedNode node) {
        switch (random.nextInt(3)) {
            case 0 -> node.save();
            case 1 -> node.saved = null;
            default -> {}
        }
        node.kill();
        node.loadMs = random.nextInt(4) == 0 ? random.nextInt(4000) : 0;
        later(node::start);
    }

    /** One at a time: no majority can remember what it has all forgotten. */
    private void replace(SimulatedSentinel sentinel) {
        if (mayLoseDisks && world.sentinels.stream().allMatch(SimulatedSentinel::isSeated)) {
            sentinel.loseDisk(random.nextBoolean());
            later(sentinel::start);
        }
    }

    private void cutSomeRoutes() {
        for (int i = random.nextInt(1, 12); i > 0; i--) {
            Host from = world.anyOf(world.everyone());
            Host to = world.anyOf(world.everyone());
            world.note("network", "drops from " + from + " to " + to);
            world.network.cut(from, to);
        }
        later(world.network::heal);
    }

    private void later(Runnable repair) {
        world.after(random.nextInt(random.nextInt(4) == 0 ? 300 : 5000), () -> {
            if (!calm) {
                repair.run();
            }
        });
    }

    private void calmDown() {
        calm = true;
        world.network.heal();
        world.network.maxDelayMs = 2;
        world.everyone().forEach(Host::resume);
        world.sentinels.forEach(sentinel -> sentinel.diskFails = false);
    }
}
