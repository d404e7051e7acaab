package io.russet.systemtests.bench;

import java.util.List;
import picocli.CommandLine.Option;

/** The sizes of a run. The defaults are those of the published figures. */
final class Options {
    private static final int MAX_KEYS = 200_000_000;
    private static final int MAX_ROUND_SECONDS = 60;

    @Option(names = "--workloads", split = ",", paramLabel = "NAME", description = "The rows of the speed section.")
    List<Workload> workloads = List.of(Workload.values());

    @Option(names = "--transports", split = ",", paramLabel = "NAME", description = "The transports for SET and GET.")
    List<String> transports = List.of("io_uring", "epoll");

    @Option(names = "--shapes", split = ",", paramLabel = "NAME", description = "The rows of the memory section.")
    List<KeyShape> shapes = List.of(KeyShape.values());

    @Option(names = "--rounds", paramLabel = "N", description = "Measured rounds for each server and row.")
    int rounds = 15;

    @Option(names = "--warm-up-rounds", paramLabel = "N", description = "Rounds that are dropped first.")
    int warmUpRounds = 8;

    @Option(names = "--round-seconds", paramLabel = "S", description = "About how long a round takes Redis.")
    double roundSeconds = 1;

    @Option(names = "--keys", paramLabel = "N", description = "Keys to preload, and to add when measuring memory.")
    int keys = 3_000_000;

    @Option(names = "--growth-keys", paramLabel = "N", description = "Keys to grow to while watching for stalls.")
    int growthKeys = 20_000_000;

    @Option(names = "--hash-fields", paramLabel = "N", description = "Fields of the huge hash in the save section.")
    int hashFields = 5_000_000;

    @Option(names = "--skip-syncs", description = "Leave the full syncs out of the load section.")
    boolean skipsSyncs;

    @Option(names = "--failovers", paramLabel = "N", description = "Failovers of each kind, for each server.")
    int failovers = 7;

    @Option(names = "--reshards", paramLabel = "N", description = "Reshards of each kind, for each server.")
    int reshards = 3;

    @Option(names = "--redis-server", paramLabel = "PATH", description = "The Redis to compare with.")
    String redisServer = "redis-server";

    void check() {
        require(rounds >= 1, "--rounds must be at least 1");
        require(reshards >= 1, "--reshards must be at least 1");
        require(failovers >= 1, "--failovers must be at least 1");
        require(warmUpRounds >= 1, "--warm-up-rounds must be at least 1");
        require(
                roundSeconds > 0 && roundSeconds <= MAX_ROUND_SECONDS,
                "--round-seconds must be above 0 and at most " + MAX_ROUND_SECONDS);
        require(keys >= 1 && keys <= MAX_KEYS, "--keys must be between 1 and " + MAX_KEYS);
        require(hashFields >= 1 && hashFields <= MAX_KEYS, "--hash-fields must be between 1 and " + MAX_KEYS);
        require(growthKeys >= 1 && growthKeys <= MAX_KEYS, "--growth-keys must be between 1 and " + MAX_KEYS);
        require(
                List.of("io_uring", "epoll", "nio").containsAll(transports),
                "--transports must be among io_uring, epoll and nio");
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
