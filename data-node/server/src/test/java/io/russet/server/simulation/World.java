package io.russet.server.simulation;

import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.server.gossip.Topology;
import io.russet.server.gossip.VoteRule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** Simulated time, and the cluster that lives in it. All chance comes from one seed, so a run can be repeated exactly. */
final class World {
    final SplittableRandom random;
    final Network network = new Network(this);
    final List<SimulatedNode> nodes = new ArrayList<>();
    final Invariants invariants = new Invariants();
    final Layout layout;

    private final PriorityQueue<Step> steps = new PriorityQueue<>();
    private final ArrayDeque<String> trace = new ArrayDeque<>();
    private long nowMs;
    private long order;

    private record Step(long atMs, long order, Runnable action) implements Comparable<Step> {
        @Override
        public int compareTo(Step other) {
            return atMs == other.atMs ? Long.compare(order, other.order) : Long.compare(atMs, other.atMs);
        }
    }

    /** The first nodes are the primaries, and the rest follow them in turn. */
    record Layout(int shards, int nodes, long timeoutMs, VoteRule voteRule) {
        static Layout of(int shards, int nodes) {
            return new Layout(shards, nodes, 1000, VoteRule.ONCE_IN_EACH_EPOCH);
        }
    }

    World(long seed, Layout layout) {
        this.layout = layout;
        random = new SplittableRandom(seed);
        for (int i = 0; i < layout.nodes; i++) {
            nodes.add(new SimulatedNode(this, i));
        }
        nodes.forEach(SimulatedNode::start);
    }

    /** As {@code redis-cli --cluster create} does it. Returns how long it took until all knew each other and served. */
    long form() {
        long limitMs = 60_000 + 20 * layout.timeoutMs;
        for (int i = 0; i < layout.nodes; i++) {
            int index = i;
            node(i).order(orders -> {
                orders.setConfigEpoch(index + 1);
                if (index < layout.shards) {
                    orders.addSlots(SlotSet.of(firstSlotOf(index), firstSlotOf(index + 1) - 1));
                }
            });
        }
        run(500);
        nodes.stream().skip(1).forEach(node -> node.order(orders -> orders.meet(node(0).endpoint())));
        long tookMs = runUntil(
                "all know each other",
                limitMs,
                () -> nodes.stream()
                        .allMatch(node -> node.topology().tally().nodes() == layout.nodes
                                && node.topology().serving()));
        for (int i = layout.shards; i < layout.nodes; i++) {
            String primary = node(i % layout.shards).id();
            node(i).order(orders -> orders.replicate(primary, false));
        }
        runUntil("all agree", limitMs, this::agrees);
        return tookMs;
    }

    /** Formed, and with a write on every node. */
    World settle() {
        form();
        nodes.forEach(SimulatedNode::write);
        run(2 * layout.timeoutMs);
        return this;
    }

    SimulatedNode node(int index) {
        return nodes.get(index);
    }

    int firstSlotOf(int shard) {
        return shard * HashSlot.COUNT / layout.shards;
    }

    /** The node that takes itself for the slot's owner, or null. Of several, that of the latest epoch. */
    SimulatedNode owner(int slot) {
        return nodes.stream()
                .filter(node -> node.isRunning() && node.topology().me().slots().has(slot))
                .max(Comparator.comparingLong(node -> node.topology().tally().configEpoch()))
                .orElse(null);
    }

    /** All running nodes serve, and name for each slot the one running node that claims it. Every replica has its primary's data. */
    boolean agrees() {
        List<SimulatedNode> running =
                nodes.stream().filter(SimulatedNode::isRunning).toList();
        if (!running.stream().allMatch(node -> node.topology().serving() && node.isInStep())) {
            return false;
        }
        int claimed = 0;
        for (SimulatedNode owner : running) {
            Topology.Node self = owner.topology().me();
            claimed += self.slots().size();
            int slot = self.slots().stream().findFirst().orElse(-1);
            for (SimulatedNode node : slot < 0 ? List.<SimulatedNode>of() : running) {
                Topology.Node seen = node.topology().owners().get(slot);
                if (seen == null
                        || !seen.id().equals(self.id())
                        || !seen.slots().equals(self.slots())
                        || !seen.endpoint().equals(owner.endpoint())) {
                    return false;
                }
            }
        }
        return claimed == HashSlot.COUNT;
    }

    long nowMs() {
        return nowMs;
    }

    void after(long delayMs, Runnable action) {
        steps.add(new Step(nowMs + delayMs, order++, action));
    }

    void run(long durationMs) {
        long endMs = nowMs + durationMs;
        while (!steps.isEmpty() && steps.peek().atMs <= endMs) {
            Step step = steps.poll();
            nowMs = step.atMs;
            step.action.run();
        }
        nowMs = endMs;
    }

    /** Returns how long it took, or fails with the trace. */
    long runUntil(String what, long limitMs, BooleanSupplier condition) {
        long startMs = nowMs;
        while (!condition.getAsBoolean()) {
            if (nowMs - startMs > limitMs) {
                throw new AssertionError("not within " + limitMs + " ms: " + what + "\n" + trace());
            }
            run(nowMs - startMs < 3000 ? 10 : 100);
        }
        return nowMs - startMs;
    }

    <T> T anyOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Only the latest lines are kept. */
    void note(Object who, Object what) {
        trace.add(nowMs + " " + who + " " + what);
        if (trace.size() > 5000) {
            trace.remove();
        }
    }

    String trace() {
        String text = String.join("\n", trace) + "\n"
                + nodes.stream().limit(16).map(SimulatedNode::summary).collect(Collectors.joining("\n"));
        for (SimulatedNode node : nodes.subList(0, Math.min(16, nodes.size()))) {
            text = text.replace(node.id(), node.toString());
        }
        return text;
    }
}
