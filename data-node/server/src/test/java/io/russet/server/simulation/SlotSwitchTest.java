package io.russet.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.bytes.SlotSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The last step of an atomic migration, with a fault at a random moment of it. {@code -Drusset.seeds=N} runs more. */
class SlotSwitchTest {
    private static final int SEEDS = Integer.getInteger("russet.seeds", 150);
    private static final SlotSet SLOTS = SlotSet.of(100, 199);

    @Test
    void onlyTheShardThatEndsUpWithTheSlotsServesThemAfterTheOffer() {
        Map<Boolean, Long> outcomes = LongStream.range(0, SEEDS)
                .mapToObj(seed -> {
                    try {
                        return new Trial(seed, true).run();
                    } catch (AssertionError e) {
                        throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
                    }
                })
                .collect(Collectors.partitioningBy(moved -> moved, Collectors.counting()));

        assertThat(outcomes.values()).as("moved and rolled back").allMatch(count -> count > SEEDS / 10);
    }

    @Test
    void aSourceThatServedAgainWithoutALeapWouldBeCaught() {
        assertThatThrownBy(() -> LongStream.range(0, 300).forEach(seed -> new Trial(seed, false).run()))
                .hasMessageContaining("has served slots");
    }

    private static final class Trial {
        private final World world;
        private final SplittableRandom random;
        private final boolean leaps;
        private final SimulatedNode source;
        private final SimulatedNode target;
        private final Set<Integer> servedBy = new HashSet<>();

        Trial(long seed, boolean leaps) {
            this.leaps = leaps;
            world = new World(seed, World.Layout.of(3, 6));
            world.invariants.epochsAreElected = false;
            random = world.random;
            source = world.node(0);
            target = world.node(1);
        }

        /** Returns whether the slots have moved. */
        boolean run() {
            world.settle();
            world.nodes.forEach(node -> node.maxSaveMs = world.anyOf(List.of(2, 5, 30)));
            long offeredMs = world.nowMs();
            source.order(orders -> {
                long epoch = orders.offerSlots(SLOTS).orElseThrow();
                world.after(random.nextInt(1, 10), () -> take(epoch, offeredMs));
            });
            world.after(random.nextInt(40), this::strike);
            for (int step = 0; step < 9000; step++) {
                world.run(1);
                world.nodes.stream().filter(this::serves).forEach(node -> servedBy.add(shardOf(node)));
            }
            world.runUntil(
                    "agreement",
                    30_000,
                    () -> world.agrees() && world.nodes.stream().anyMatch(this::serves));
            int owner = shardOf(world.owner(100));
            if (!Set.of(owner).containsAll(servedBy)) {
                throw new AssertionError("one of the shards " + servedBy + " has served slots that are now with "
                        + owner + "\n" + world.trace());
            }
            return owner == 1;
        }

        private void take(long epoch, long offeredMs) {
            if (world.network.joins(source, target)) {
                target.perform(
                        1,
                        () -> target.order(
                                orders -> orders.takeSlots(SLOTS, source.id(), epoch, world.nowMs() - offeredMs)));
            }
        }

        private void strike() {
            SimulatedNode victim = random.nextBoolean() ? source : target;
            int lastsMs = random.nextInt(10, 6000);
            switch (random.nextInt(5)) {
                case 0 -> {
                    victim.savedWrites = victim.writes;
                    victim.kill();
                    world.after(lastsMs, victim::start);
                    breakLink();
                }
                case 1 -> {
                    victim.pause();
                    world.after(lastsMs, victim::resume);
                }
                case 2 -> {
                    world.network.isolate(List.of(victim));
                    world.after(lastsMs, world.network::heal);
                }
                case 3 -> {
                    world.network.cut(source, target);
                    world.network.cut(target, source);
                    world.after(lastsMs, world.network::heal);
                }
                default -> breakLink();
            }
        }

        private void breakLink() {
            if (source.isAwake()) {
                source.order(orders -> orders.withdrawOffer(SLOTS, !leaps));
            }
        }

        private boolean serves(SimulatedNode node) {
            return node.takesWrites()
                    && node.topology().me().slots().has(100)
                    && !node.topology().switching().slots().has(100);
        }

        private int shardOf(SimulatedNode node) {
            return world.nodes.indexOf(node) % 3;
        }
    }
}
