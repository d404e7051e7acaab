package io.russet.systemtests.bench;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.ServerProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Loads a server with redis-benchmark, which stops at the first error reply. */
final class LoadGenerator {
    static final int CONNECTIONS = 50;

    /** How many requests more than asked for may be sent: a full pipeline on each connection. */
    static final int MAX_OVERSHOOT = CONNECTIONS * 16;

    /** Enough that a run lasts a measurable time. */
    static final int MIN_REQUESTS = 20_000;

    private static final Duration ROUND_TIMEOUT = Duration.ofMinutes(10);

    private final Path program;
    private final Path chrt;

    LoadGenerator(Path program, Path chrt) {
        this.program = program;
        this.chrt = chrt;
    }

    Round round(ServerProcess server, Load workload, long requests, int keyRange) {
        return round(server, workload, requests, keyRange, () -> {});
    }

    /** The CPU time includes what the server does until {@code settle} returns. */
    Round round(ServerProcess server, Load workload, long requests, int keyRange, Runnable settle) {
        try (RespClient client = server.connect()) {
            workload.prepareRound(client, requests);
        }
        CpuTime before = CpuTime.of(server.handle());
        try (ChildProcess benchmark = start(server, workload, requests, keyRange)) {
            benchmark.awaitSuccess(ROUND_TIMEOUT);
            settle.run();
            double cpuSeconds = CpuTime.of(server.handle()).secondsSince(before);
            return Round.parse(benchmark.output(), cpuSeconds);
        }
    }

    /** A load that was meant to outlast a measurement has ended only if it got an error. */
    static void requireRunning(ChildProcess load) {
        if (load.awaitExit(Duration.ZERO)) {
            throw load.failure("ended early");
        }
    }

    /** How many requests fill a round of this length, at the pace of an earlier one. */
    static long requestsFor(double seconds, Round earlier) {
        return Math.max(MIN_REQUESTS, Math.round(earlier.perSecond() * seconds));
    }

    ChildProcess start(ServerProcess server, Load workload, long requests, int keyRange) {
        return start(List.of(), server, workload, requests, keyRange);
    }

    /** Gives way to a probe on its core at once, so that the probe times the server and not its own wait for the core. */
    ChildProcess startBehindProbe(ServerProcess server, Load workload, long requests, int keyRange) {
        return start(List.of(chrt.toString(), "--idle", "0"), server, workload, requests, keyRange);
    }

    private ChildProcess start(List<String> prefix, ServerProcess server, Load workload, long requests, int keyRange) {
        List<String> command = new ArrayList<>(prefix);
        command.addAll(List.of(program.toString(), "--precision", "3"));
        command.addAll(List.of("-h", "127.0.0.1", "-p", "" + server.port()));
        command.addAll(List.of("-c", "" + CONNECTIONS, "-P", "" + workload.pipeline()));
        command.addAll(List.of("-n", "" + requests, "-r", "" + keyRange));
        command.addAll(workload.command());
        return ChildProcess.start(command, Map.of(), "");
    }
}
