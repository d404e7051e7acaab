package io.russet.systemtests.bench;

import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerProcess;
import java.nio.file.Files;
import java.nio.file.Path;

/** The line that says what the figures were measured on. */
final class Environment {
    private Environment() {}

    static String describe(Rig rig) {
        Path cpuInfo = Path.of("/proc/cpuinfo");
        long cores = Proc.read(cpuInfo)
                .lines()
                .filter(line -> line.startsWith("processor"))
                .count();
        try (ServerProcess redis = rig.startRedis();
                ServerProcess node = rig.pinnedNode().with("http-port", 0).start()) {
            Info nodeInfo = node.info("server");
            return "Measured on %s (%d cores, %s GB), Linux %s. Russet %s on Java %s, beside Redis %s."
                    .formatted(
                            Proc.field(cpuInfo, "model name").orElse(System.getProperty("os.arch")),
                            cores,
                            Figures.decimal(Proc.bytes(Path.of("/proc/meminfo"), "MemTotal") / 1e9, 0),
                            System.getProperty("os.version"),
                            nodeInfo.fields().getOrDefault("russet_version", "(unknown version)"),
                            javaVersion(node),
                            redis.info("server").text("redis_version"));
        }
    }

    /** The launcher chooses the node's JDK, which need not be the one that runs this. */
    private static String javaVersion(ServerProcess node) {
        return node.handle()
                .info()
                .command()
                .map(java -> Path.of(java).resolveSibling("../release"))
                .filter(Files::isReadable)
                .flatMap(release -> Proc.read(release)
                        .lines()
                        .filter(line -> line.startsWith("JAVA_VERSION="))
                        .findFirst())
                .map(line -> line.substring(line.indexOf('=') + 1).replace("\"", ""))
                .orElse("(unknown version)");
    }
}
