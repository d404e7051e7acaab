package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;
import static io.russet.systemtests.bench.Figures.median;
import static io.russet.systemtests.bench.Figures.met;

import io.russet.systemtests.process.ServerProcess;
import java.util.ArrayList;
import java.util.List;

/** How soon a node answers, and how large it is with nothing to do. */
final class StartSection implements Section {
    private static final int TARGET_SECONDS = 3;
    private static final int TARGET_SECONDS_WITHOUT_HTTP = 1;
    private static final int TARGET_IDLE_MB = 200;

    private final Rig rig;

    private record Start(double seconds, double idleMb) {
        static Start of(ServerProcess node) {
            return new Start(node.timeToFirstPing().toNanos() / 1e9, Proc.residentBytes(node.handle()) / 1e6);
        }
    }

    StartSection(Rig rig) {
        this.rig = rig;
    }

    @Override
    public List<Table> measure() {
        rig.report("start-up");
        List<Start> withHttp = new ArrayList<>();
        List<Start> withoutHttp = new ArrayList<>();
        for (int i = 0; i < rig.options().rounds; i++) {
            try (ServerProcess node = rig.startNode(rig.unpinnedNode())) {
                withHttp.add(Start.of(node));
            }
            try (ServerProcess node = rig.unpinnedNode().with("http-port", 0).start()) {
                rig.awaitIdle(node);
                withoutHttp.add(Start.of(node));
            }
        }
        Table table = new Table(
                "Start-up",
                "From running the launcher, already built, on all cores. Medians of %d starts."
                        .formatted(rig.options().rounds),
                "Figure",
                "Russet",
                "Target",
                "Met");
        addTime(table, "First PING", withHttp, TARGET_SECONDS);
        addTime(table, "First PING with `http-port 0`", withoutHttp, TARGET_SECONDS_WITHOUT_HTTP);
        double idleMb = median(withHttp, Start::idleMb);
        table.add(
                "Idle resident size",
                decimal(idleMb, 0) + " MB",
                "under " + TARGET_IDLE_MB + " MB",
                met(idleMb < TARGET_IDLE_MB));
        table.add("Idle resident size with `http-port 0`", decimal(median(withoutHttp, Start::idleMb), 0) + " MB");
        return List.of(table);
    }

    private static void addTime(Table table, String figure, List<Start> starts, int targetSeconds) {
        double seconds = median(starts, Start::seconds);
        table.add(figure, decimal(seconds, 2) + " s", "within " + targetSeconds + " s", met(seconds <= targetSeconds));
    }
}
