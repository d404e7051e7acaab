package io.russet.sentinel.simulation;

import io.russet.sentinel.model.Address;
import io.russet.sentinel.watch.Effect;
import io.russet.sentinel.watch.VoteRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Simulated time, and the hosts that live in it. All chance comes from one seed, so a run can be repeated exactly. */
final class World {
    static final String GROUP = "m";

    final SplittableRandom random;
    final Network network = new Network(this);
    final List<SimulatedNode> nodes = new ArrayList<>();
    final List<SimulatedSentinel> sentinels = new ArrayList<>();
    final List<Invariant> invariants = new ArrayList<>(List.of(new OneLeaderInEachEpoch(), new NothingIsForgotten()));
    final Map<Address, Host> hosts = new HashMap<>();

    private final PriorityQueue<Step> steps = new PriorityQueue<>();
    private final List<Line> trace = new ArrayList<>();
    private long nowMs;
    private long order;

    private record Step(long atMs, long order, Runnable action) implements Comparable<Step> {
        @Override
        public int compareTo(Step other) {
            return atMs == other.atMs ? Long.compare(order, other.order) : Long.compare(atMs, other.atMs);
        }
    }

    private record Line(long atMs, Object who, Object what) {}

    /**
     * What is deployed.
     *
     * @param settings further {@code sentinel} lines, without that word
     */
    record Layout(
            int nodes, int sentinels, int quorum, SimulatedNode.Kind kind, VoteRule voteRule, List<String> settings) {
        static Layout usual(String... settings) {
            return new Layout(3, 3, 2, SimulatedNode.Kind.RUSSET, VoteRule.ONCE_IN_EACH_EPOCH, List.of(settings));
        }

        Layout ofRedisNodes() {
            return new Layout(nodes, sentinels, quorum, SimulatedNode.Kind.REDIS, voteRule, settings);
        }

        Layout ofAskingNodes() {
            return new Layout(nodes, sentinels, quorum, SimulatedNode.Kind.ASKING, voteRule, settings);
        }

        Layout withNodes(int count) {
            return new Layout(count, sentinels, quorum, kind, voteRule, settings);
        }

        Layout withQuorum(int count) {
            return new Layout(nodes, sentinels, count, kind, voteRule, settings);
        }
    }

    World(long seed, Layout layout) {
        random = new SplittableRandom(seed);
        for (int i = 0; i < layout.nodes; i++) {
            nodes.add(new SimulatedNode(this, new Address("127.0.1." + (i + 1), 6379), layout.kind));
            nodes.get(i).configuredPrimary = i == 0 ? null : nodes.get(0).address;
        }
        List<String> file = new ArrayList<>(List.of(
                "sentinel monitor " + GROUP + " " + nodes.get(0).address.words() + " " + layout.quorum,
                "sentinel down-after-milliseconds " + GROUP + " 1000",
                "sentinel failover-timeout " + GROUP + " 20000"));
        layout.settings.forEach(setting -> file.add("sentinel " + setting));
        for (int i = 0; i < layout.sentinels; i++) {
            sentinels.add(new SimulatedSentinel(this, new Address("127.0.2." + (i + 1), 26379), file, layout.voteRule));
        }
        everyone().forEach(Host::start);
    }

    List<Host> everyone() {
        return Stream.<Host>concat(nodes.stream(), sentinels.stream()).toList();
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

    /** Every running Sentinel names one node, which is the only primary, and all other running nodes are linked to it. */
    boolean hasOnePrimary() {
        List<SimulatedNode> running = nodes.stream().filter(Host::isRunning).toList();
        List<SimulatedNode> primaries =
                running.stream().filter(node -> node.data.upstream == null).toList();
        if (primaries.size() != 1 || primaries.get(0).isAsking()) {
            return false;
        }
        SimulatedNode primary = primaries.get(0);
        return running.stream().allMatch(node -> node == primary || node.data.isLinkedTo(primary))
                && sentinels.stream().filter(Host::isRunning).allMatch(sentinel -> sentinel.isContentWith(primary));
    }

    SimulatedNode primary() {
        return sentinels.stream()
                .filter(Host::isRunning)
                .findFirst()
                .orElseThrow()
                .primary();
    }

    /** Until all know each other, and there is data on every node. */
    World settle() {
        runUntil(
                "all know each other",
                30_000,
                () -> hasOnePrimary() && sentinels.stream().allMatch(SimulatedSentinel::knowsEveryone));
        primary().write();
        run(300);
        return this;
    }

    String newId() {
        byte[] bytes = new byte[20];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    <T> T anyOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    void note(Object who, Object what) {
        trace.add(new Line(nowMs, who, what));
    }

    String trace() {
        return trace.stream()
                .map(line -> line.atMs + " " + line.who + " "
                        + (line.what instanceof Effect.Publish event
                                ? event.type() + " " + event.message() + " " + event.why()
                                : line.what))
                .collect(Collectors.joining(
                        "\n", "", "\n" + everyone().stream().map(Host::summary).collect(Collectors.joining("\n"))));
    }
}
