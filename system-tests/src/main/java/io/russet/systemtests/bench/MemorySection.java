package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;

import io.russet.systemtests.process.ServerProcess;
import java.util.List;
import java.util.function.Supplier;

/** Growth in resident size per added key. The keys that warm a server stay, so no freed memory is there to reuse. */
final class MemorySection implements Section {
    private static final int KEYS_PER_WARM_UP_KEY = 10;

    private final Rig rig;
    private final int keys;
    private final int warmUpKeys;

    MemorySection(Rig rig) {
        this.rig = rig;
        this.keys = rig.options().keys;
        this.warmUpKeys = keys / KEYS_PER_WARM_UP_KEY;
    }

    @Override
    public List<Table> measure() {
        Table table = new Table(
                "Resident bytes per added key",
                "Growth of the whole process as %s keys are added to a fresh server warmed with %s. Keys have 16 bytes"
                                .formatted(decimal(keys, 0), decimal(warmUpKeys, 0))
                        + " and values 32; a hash has three such values under 6-byte names.",
                "Key",
                "Russet",
                "Redis",
                "Ratio",
                "Target",
                "Met");
        for (KeyShape shape : rig.options().shapes) {
            rig.report("memory of " + shape);
            double node = bytesPerKey(rig::startNode, shape);
            double redis = bytesPerKey(rig::startRedis, shape);
            table.add(
                    shape.label(),
                    decimal(node, 1),
                    decimal(redis, 1),
                    Figures.ratio(node / redis),
                    "at most " + Figures.ratio(shape.target()),
                    Figures.met(node / redis <= shape.target()));
        }
        return List.of(table);
    }

    double bytesPerKey(Supplier<ServerProcess> starter, KeyShape shape) {
        try (ServerProcess server = starter.get()) {
            for (int i = 0; i < rig.options().warmUpRounds; i++) {
                shape.load(server, keys, keys + warmUpKeys);
            }
            long before = settledResidentBytes(server);
            shape.load(server, 0, keys);
            return (double) (settledResidentBytes(server) - before) / keys;
        }
    }

    private long settledResidentBytes(ServerProcess server) {
        rig.awaitIdle(server);
        return Proc.residentBytes(server.handle());
    }
}
