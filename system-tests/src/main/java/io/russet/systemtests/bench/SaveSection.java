package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;
import static io.russet.systemtests.bench.Figures.median;
import static io.russet.systemtests.bench.Figures.met;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** What BGSAVE costs in memory, time and stalls while every key is being overwritten. */
final class SaveSection implements Section {
    private static final int SAVES = 3;
    private static final double MAX_GROWTH = 0.10;
    private static final int MAX_STALL_MS = 20;
    private static final long ENDLESS = 2_000_000_000;
    private static final Duration WARM_UP = Duration.ofSeconds(6);
    private static final Duration PROBE_INTERVAL = Duration.ofMillis(1);
    private static final Duration SAMPLE_INTERVAL = Duration.ofMillis(100);
    private static final int PROBES_PER_CHECK = 10;

    private final Rig rig;
    private final Options options;

    private record Save(double seconds, long peakBytes, double longestMs) {}

    private record Saves(long bytesBefore, List<Save> saves) {
        double growth() {
            return (double) saves.stream().mapToLong(Save::peakBytes).max().orElseThrow() / bytesBefore - 1;
        }

        double seconds() {
            return median(saves, Save::seconds);
        }

        double longestMs() {
            return saves.stream().mapToDouble(Save::longestMs).max().orElseThrow();
        }
    }

    SaveSection(Rig rig) {
        this.rig = rig;
        options = rig.options();
    }

    @Override
    public List<Table> measure() {
        String method = """
                %s keys with 200-byte values are overwritten by redis-benchmark with %d connections at pipeline 16. In the \
                second case one hash has %s fields, which as many connections overwrite too. A server and all its threads \
                or children share one core. Of %d saves, the first included, these are the highest resident size, the median \
                time, and the longest wait of a separate connection that writes every millisecond. The load \
                gives way to that probe on their core, and no save replaces an earlier file. As Russet / Redis.\
                """.formatted(
                        decimal(options.keys, 0), LoadGenerator.CONNECTIONS, decimal(options.hashFields, 0), SAVES);
        Table table = new Table(
                "BGSAVE under overwrites",
                method,
                "Data",
                "Resident growth",
                "At most 10%",
                "Seconds",
                "No later",
                "Longest wait, ms",
                "At most 20");
        for (boolean withHash : new boolean[] {false, true}) {
            rig.report("saving " + (withHash ? "with" : "without") + " a huge hash");
            Saves node = run(rig.startNode(), withHash);
            Saves redis = run(rig.startRedis(), withHash);
            table.add(
                    withHash ? "Strings and a hash" : "Strings",
                    decimal(100 * node.growth(), 1) + "% / " + decimal(100 * redis.growth(), 1) + "%",
                    met(node.growth() <= MAX_GROWTH),
                    decimal(node.seconds(), 1) + " / " + decimal(redis.seconds(), 1),
                    met(node.seconds() <= redis.seconds()),
                    decimal(node.longestMs(), 1) + " / " + decimal(redis.longestMs(), 1),
                    met(node.longestMs() <= MAX_STALL_MS));
        }
        return List.of(table);
    }

    private Saves run(ServerProcess server, boolean withHash) {
        List<ChildProcess> loads = new ArrayList<>();
        try (server;
                RespClient probe = server.connect()) {
            LargeValues.loadKeys(server, options.keys);
            if (withHash) {
                LargeValues.loadHash(server, options.hashFields);
                loads.add(rig.load()
                        .startBehindProbe(server, LargeValues.fieldOverwrites(), ENDLESS, options.hashFields));
            }
            loads.add(rig.load().startBehindProbe(server, LargeValues.overwrites(16), ENDLESS, options.keys));
            long warmNanos = System.nanoTime() + WARM_UP.toNanos();
            // The sampler warms up too, or its own start would delay the probe.
            AtomicBoolean warm = new AtomicBoolean();
            CompletableFuture<Long> sampler = CompletableFuture.supplyAsync(() -> peakBytes(server.handle(), warm));
            try {
                watch(probe, withHash, () -> isSaving(probe) || System.nanoTime() < warmNanos);
            } finally {
                warm.set(true);
            }
            sampler.join();
            long bytesBefore = Proc.residentBytes(server.handle());
            List<Save> saves = new ArrayList<>();
            for (int i = 0; i < SAVES; i++) {
                saves.add(save(server, probe, withHash));
                keepFile(probe, i);
            }
            loads.forEach(LoadGenerator::requireRunning);
            return new Saves(bytesBefore, saves);
        } finally {
            loads.forEach(ChildProcess::close);
        }
    }

    private static Save save(ServerProcess server, RespClient probe, boolean withHash) {
        AtomicBoolean over = new AtomicBoolean();
        CompletableFuture<Long> peak = CompletableFuture.supplyAsync(() -> peakBytes(server.handle(), over));
        try {
            long startNanos = System.nanoTime();
            LargeValues.require(probe.call("BGSAVE"));
            double startMs = (System.nanoTime() - startNanos) / 1e6;
            double longestMs = Math.max(startMs, watch(probe, withHash, () -> isSaving(probe)));
            double seconds = (System.nanoTime() - startNanos) / 1e9;
            if (!Info.read(probe, "persistence").text("rdb_last_bgsave_status").equals("ok")) {
                throw new IllegalStateException("the save failed:\n" + server.log());
            }
            over.set(true);
            return new Save(seconds, peak.join(), longestMs);
        } finally {
            over.set(true);
        }
    }

    /** A hypervisor may pause the whole machine to take back a large file's memory, whichever process deletes it. */
    private static void keepFile(RespClient probe, int number) {
        Path directory =
                Path.of(probe.call("CONFIG", "GET", "dir").items().get(1).text());
        try {
            Files.move(directory.resolve("dump.rdb"), directory.resolve("save-" + number + ".rdb"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the longest wait for any answer while the condition holds. */
    private static double watch(RespClient probe, boolean withHash, BooleanSupplier goOn) {
        long longestNanos = 0;
        boolean more = true;
        for (int i = 1; more; i++) {
            Rig.sleep(PROBE_INTERVAL);
            long askedNanos = System.nanoTime();
            if (i % PROBES_PER_CHECK == 0) {
                more = goOn.getAsBoolean();
            } else if (withHash && i % 2 == 0) {
                LargeValues.require(
                        probe.call("HSET", LargeValues.HASH, LargeValues.numbered("field:", i), KeyShape.VALUE));
            } else {
                LargeValues.require(probe.call("SET", LargeValues.numbered("key:", i), LargeValues.VALUE));
            }
            longestNanos = Math.max(longestNanos, System.nanoTime() - askedNanos);
        }
        return longestNanos / 1e6;
    }

    private static boolean isSaving(RespClient probe) {
        return Info.read(probe, "persistence").number("rdb_bgsave_in_progress") != 0;
    }

    /** A forked child counts with the pages that it no longer shares. */
    private static long peakBytes(ProcessHandle server, AtomicBoolean over) {
        long peak = 0;
        do {
            long bytes = Proc.residentBytes(server);
            for (ProcessHandle child : server.children().toList()) {
                try {
                    bytes += Proc.bytes(Proc.of(child).resolve("smaps_rollup"), "Private_Dirty");
                } catch (UncheckedIOException | IllegalStateException ended) {
                    // Its peak is in the sample before.
                }
            }
            peak = Math.max(peak, bytes);
            Rig.sleep(SAMPLE_INTERVAL);
        } while (!over.get());
        return peak;
    }
}
