package io.russet.sentinel.simulation;

import java.util.List;
import java.util.SplittableRandom;

/**
 * One seed's run of power cuts: some or all members stop at once, and start again in any order with whatever files they have. No
 * write that survives anywhere may be lost.
 */
final class Outages {
    private static final int ROUNDS = 3;

    /** Less than the Sentinels wait for an absent replica. */
    private static final int MAX_ABSENCE_MS = 4000;

    /** Less than failover-timeout, which nobody has to wait out once all are back. */
    private static final int MAX_RECOVERY_MS = 12_000;

    private final World world;
    private final SplittableRandom random;

    Outages(long seed) {
        world = new World(seed, World.Layout.usual().ofAskingNodes());
        random = world.random;
        boolean appendOnly = random.nextInt(3) == 0;
        world.nodes.forEach(node -> node.appendOnly = appendOnly);
    }

    void run() {
        world.settle();
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = random.nextInt(1, 8); i > 0; i--) {
                work();
            }
            cutPower();
        }
    }

    private void work() {
        world.primary().write();
        world.run(250);
        if (random.nextInt(6) == 0) {
            world.anyOf(world.sentinels).call("failover", World.GROUP);
            world.run(300);
            awaitOnePrimary();
        } else {
            world.anyOf(world.nodes).save();
        }
    }

    private void cutPower() {
        boolean everywhere = random.nextBoolean();
        List<Host> stopped = world.everyone().stream()
                .filter(host -> everywhere || random.nextBoolean())
                .toList();
        stopped.forEach(Host::kill);
        long surviving = 0;
        for (SimulatedNode node : world.nodes) {
            if (!node.isRunning()) {
                node.saved = random.nextInt(5) == 0 ? null : node.saved;
                node.loadMs = random.nextInt(4) == 0 ? random.nextInt(3000) : 0;
            }
            long writes = node.isRunning() ? node.data.writes : node.saved == null ? 0 : node.saved.writes();
            world.note(node, "has " + writes + " writes");
            surviving = Math.max(surviving, writes);
        }
        stopped.forEach(host -> world.after(random.nextInt(random.nextBoolean() ? 200 : MAX_ABSENCE_MS), host::start));
        world.run(MAX_ABSENCE_MS);
        world.runUntil("one primary", MAX_RECOVERY_MS, world::hasOnePrimary);
        if (world.primary().data.writes != surviving) {
            throw new AssertionError("of " + surviving + " writes that had survived, the primary has "
                    + world.primary().data.writes + "\n" + world.trace());
        }
    }

    private void awaitOnePrimary() {
        world.runUntil("one primary", 60_000, world::hasOnePrimary);
    }
}
