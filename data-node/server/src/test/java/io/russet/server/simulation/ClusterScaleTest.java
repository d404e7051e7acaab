package io.russet.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.gossip.VoteRule;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Prints a row of the table in the manual for each of {@code -Drusset.clusterSizes}. The times are simulated. */
class ClusterScaleTest {
    private static final long TIMEOUT_MS = 15_000;
    private static final long IDLE_SECONDS = 60;

    static IntStream sizes() {
        return Arrays.stream(System.getProperty("russet.clusterSizes", "10,40").split(","))
                .mapToInt(Integer::parseInt);
    }

    @ParameterizedTest
    @MethodSource("sizes")
    void aClusterFormsSpreadsAChangeAndFailsOver(int size) {
        World world = new World(1, new World.Layout(size / 2, size, TIMEOUT_MS, VoteRule.ONCE_IN_EACH_EPOCH));
        world.network.encodes = false;
        long formedMs = world.form();
        world.run(2 * TIMEOUT_MS);

        world.nodes.forEach(node -> node.sentBytes = node.sentPackets = 0);
        world.run(IDLE_SECONDS * 1000);
        double packets = world.nodes.stream()
                        .mapToLong(node -> node.sentPackets)
                        .average()
                        .orElseThrow()
                / IDLE_SECONDS;
        double kilobytes =
                world.nodes.stream().mapToLong(node -> node.sentBytes).average().orElseThrow() / IDLE_SECONDS / 1000;

        world.node(1).order(orders -> orders.importFrom(0, world.node(0).id()));
        world.node(1).order(orders -> orders.giveSlot(0, world.node(1).id(), false));
        long movedMs = world.runUntil("the slot's move", TIMEOUT_MS, world::agrees);

        world.node(2).kill();
        long failedOverMs = world.runUntil("the failover", 2 * TIMEOUT_MS, world::agrees);

        System.out.printf(
                Locale.ROOT,
                "| %,d | %d ms | %d ms | %.1f s | %.1f | %.1f |%n",
                size,
                formedMs,
                movedMs,
                failedOverMs / 1e3,
                packets,
                kilobytes);
        assertThat(movedMs).isLessThan(100);
        assertThat(failedOverMs).isBetween(TIMEOUT_MS * 9 / 10, TIMEOUT_MS + 1000);
    }
}
