package io.russet.systemtests.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Servers;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Sends the same random commands to a node and to Redis. Episodes have consecutive seeds from {@code -Drusset.seed},
 * and {@code -Drusset.episodes} says how many there are.
 */
class DifferentialTest {
    private static final Long SEED = Long.getLong("russet.seed");
    private static final Integer EPISODES = Integer.getInteger("russet.episodes");
    private static final int MAX_REPORTS = 25;

    /** A blocked command times out at the next tick, so ticks must be frequent. */
    private static final int HZ = 500;

    private static final Set<String> GROUPS = Set.of(
            "string",
            "generic",
            "list",
            "set",
            "hash",
            "sorted-set",
            "transactions",
            "bitmap",
            "hyperloglog",
            "geo",
            "stream");
    private static final Set<String> NOT_COMPARED =
            Set.of("DUMP", "RESTORE-ASKING", "MIGRATE", "WAIT", "WAITAOF", "PFSELFTEST");

    private final Grammar grammar = new Grammar();
    private final Set<String> succeeded = new HashSet<>();

    @AutoClose
    private final ServerProcess oracle = Servers.oracle().with("hz", HZ).start();

    @Test
    void nodeAnswersLikeRedis() {
        try (ServerProcess node = Servers.node().with("hz", HZ).start()) {
            runEpisodes(node, 1, 120);
        }
        if (EPISODES == null) {
            assertThat(succeeded).as("commands that succeeded at least once").containsAll(commandsOfRedis());
        }
    }

    @ParameterizedTest(name = "{0} with {1} threads")
    @CsvSource({
        "io_uring, 1, 1000",
        "io_uring, 2, 2000",
        "epoll, 1, 3000",
        "epoll, 2, 4000",
        "nio, 1, 5000",
        "nio, 2, 6000"
    })
    void everyTransportAnswersLikeRedis(String transport, int ioThreads, long firstSeed) {
        assumeTrue(Servers.nodeIsRusset());
        ServerCommand command = Servers.node().with("hz", HZ).with("io-threads", ioThreads);
        try (ServerProcess node = startOn(transport, command)) {
            assertThat(node.info("server").text("multiplexing_api")).isEqualTo(transport);
            runEpisodes(node, firstSeed, 5);
        }
    }

    /** Skips the test if the transport is one that a system may lack, and the node does not choose it when free to. */
    private static ServerProcess startOn(String transport, ServerCommand command) {
        try {
            return command.with("io-transport", transport).start();
        } catch (IllegalStateException refused) {
            List<String> byPreference = List.of("io_uring", "epoll");
            try (ServerProcess node = command.start()) {
                int best = byPreference.indexOf(node.info("server").text("multiplexing_api"));
                int wanted = byPreference.indexOf(transport);
                if (wanted >= 0 && (best < 0 || best > wanted)) {
                    return abort(refused.getMessage());
                }
            }
            throw refused;
        }
    }

    /** Goes on after a failed episode, to report each kind of failure once. */
    private void runEpisodes(ServerProcess node, long defaultSeed, int defaultEpisodes) {
        long firstSeed = SEED == null ? defaultSeed : SEED;
        int episodes = EPISODES == null ? defaultEpisodes : EPISODES;
        OracleDifferences differences = new OracleDifferences(oracle);
        Map<String, String> reports = new LinkedHashMap<>();
        for (long seed = firstSeed; seed < firstSeed + episodes && reports.size() < MAX_REPORTS; seed++) {
            Episode episode = new Episode(seed, grammar, oracle, node, differences);
            try (episode) {
                episode.run();
                succeeded.addAll(episode.history().succeeded());
            } catch (Mismatch mismatch) {
                reports.putIfAbsent(mismatch.kind(), report(seed, episode, mismatch.getMessage()));
            } catch (UncheckedIOException | IllegalStateException broken) {
                reports.put("broken", report(seed, episode, broken.toString()));
                break;
            }
        }
        if (!reports.isEmpty()) {
            fail(String.join("\n\n", reports.values()) + "\n\nThe node's log:\n" + node.log());
        }
    }

    private static String report(long seed, Episode episode, String problem) {
        return "Different %s\n  Rerun with -Drusset.seed=%d -Drusset.episodes=1 (%s)\n  Last commands:\n%s"
                .formatted(problem, seed, episode.settings(), episode.history().recent());
    }

    private Set<String> commandsOfRedis() {
        Set<String> names = new HashSet<>();
        try (RespClient client = oracle.connect()) {
            for (List<Resp> entry :
                    ReplyMatcher.entries(client.call("COMMAND", "DOCS").items(), 2)) {
                List<Resp> docs = entry.get(1).items();
                if (GROUPS.contains(
                        docs.get(docs.indexOf(Resp.Bulk.of("group")) + 1).text())) {
                    names.add(entry.get(0).text().toUpperCase(Locale.ROOT));
                }
            }
        }
        names.removeAll(NOT_COMPARED);
        return names;
    }
}
