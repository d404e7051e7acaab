package io.russet.server.simulation;

import io.russet.protocol.bytes.HashSlot;
import io.russet.server.gossip.Orders;
import io.russet.server.gossip.VoteRule;
import java.util.List;
import java.util.SplittableRandom;

/** One seed's run: a cluster, a spell of random faults under writes, and then calm, in which all must agree again. */
final class Storm {
    private static final long FAULTS_MS = 10_000;
    private static final long RECOVERY_MS = 30_000;
    private static final long CALM_MS = 3000;

    final World world;

    private final SplittableRandom random;
    private final boolean hasOperator;

    /** The timeout in seconds. The faults last that many times as long. */
    private final int scale;

    private boolean calm;

    Storm(long seed, VoteRule voteRule) {
        SplittableRandom shape = new SplittableRandom(~seed);
        int shards = shape.nextInt(4) == 0 ? shape.nextInt(1, 6) : 3;
        scale = shape.nextInt(32) == 0 ? 15 : 1;
        world = new World(seed, new World.Layout(shards, 2 * shards + shape.nextInt(4), 1000L * scale, voteRule));
        random = world.random;
        hasOperator = shape.nextInt(4) == 0;
        world.invariants.epochsAreElected = !hasOperator;
        world.network.encodes = shape.nextInt(8) == 0;
    }

    void run() {
        world.settle();
        world.nodes.forEach(node -> node.maxSaveMs = random.nextInt(4) == 0 ? 300 : 5);
        world.network.maxDelayMs = world.anyOf(List.of(2, 2, 30, 200));
        write();
        for (long endMs = world.nowMs() + FAULTS_MS * scale;
                world.nowMs() < endMs;
                world.run(random.nextInt(1, 1500 * scale))) {
            strike(world.anyOf(world.nodes));
        }
        calmDown();
        world.runUntil("agreement once faults have healed", RECOVERY_MS * scale, () -> {
            world.nodes.forEach(SimulatedNode::start);
            if (!world.agrees()) {
                return false;
            }
            world.run(CALM_MS);
            return world.nodes.stream().allMatch(SimulatedNode::isRunning) && world.agrees();
        });
    }

    private void write() {
        if (!calm) {
            world.nodes.forEach(SimulatedNode::write);
            world.after(random.nextInt(1, 400), this::write);
        }
    }

    private void strike(SimulatedNode node) {
        switch (random.nextInt(hasOperator ? 15 : 12)) {
            case 0, 1, 2 -> crash(node);
            case 3 -> some().forEach(this::crash);
            case 4 -> {
                node.pause();
                world.after(random.nextInt(4000 * scale), node::resume);
            }
            case 5, 6 -> {
                world.network.isolate(some());
                later(world.network::heal);
            }
            case 7 -> cutSomeRoutes();
            case 8 -> {
                world.note(node, "cannot write to its disk");
                node.diskFails = true;
                later(() -> node.diskFails = false);
            }
            case 9 ->
                some().forEach(each ->
                        order(each, world.anyOf(List.of(Orders.Failover.LOSSLESS, Orders.Failover.FORCE))));
            case 10 -> {
                node.stop();
                later(node::start);
            }
            case 11 -> node.perform(node.life(), node::resetLinks);
            case 12 -> order(node, Orders.Failover.TAKEOVER);
            default -> moveSlot(random.nextInt(HashSlot.COUNT), world.owner(random.nextInt(HashSlot.COUNT)));
        }
    }

    private List<SimulatedNode> some() {
        return world.nodes.stream().filter(node -> random.nextInt(3) == 0).toList();
    }

    private void order(SimulatedNode node, Orders.Failover way) {
        if (node.isAwake()) {
            node.order(orders -> orders.failOver(way));
        }
    }

    /** As redis-cli does, which first checks that all agree. The source hears of the end from the bus. */
    private void moveSlot(int slot, SimulatedNode target) {
        SimulatedNode source = world.owner(slot);
        if (source == null
                || target == null
                || source == target
                || !source.isAwake()
                || !target.isAwake()
                || !world.agrees()) {
            return;
        }
        world.note("operator", "moves slot " + slot + " from " + source + " to " + target);
        target.order(orders -> orders.importFrom(slot, source.id()));
        source.order(orders -> orders.migrate(slot, target.id()));
        target.order(orders -> orders.giveSlot(slot, target.id(), false));
    }

    private void crash(SimulatedNode node) {
        node.savedWrites = world.anyOf(List.of(0L, node.savedWrites, node.writes));
        node.kill();
        node.loadMs = random.nextInt(4) == 0 ? random.nextInt(4000) : 0;
        later(node::start);
    }

    private void cutSomeRoutes() {
        for (int i = random.nextInt(1, 12); i > 0; i--) {
            SimulatedNode from = world.anyOf(world.nodes);
            SimulatedNode to = world.anyOf(world.nodes);
            world.note("network", "drops from " + from + " to " + to);
            world.network.cut(from, to);
        }
        later(world.network::heal);
    }

    private void later(Runnable repair) {
        world.after(random.nextInt(random.nextInt(4) == 0 ? 300 : 5000 * scale), () -> {
            if (!calm) {
                repair.run();
            }
        });
    }

    private void calmDown() {
        calm = true;
        world.network.heal();
        world.network.maxDelayMs = 2;
        world.nodes.forEach(SimulatedNode::resume);
        world.nodes.forEach(node -> node.diskFails = false);
    }
}
