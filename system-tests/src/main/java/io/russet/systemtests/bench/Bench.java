package io.russet.systemtests.bench;

import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ./russet bench}: Markdown on standard output, progress on standard error. */
@Command(
        name = "russet bench",
        sortOptions = false,
        showDefaultValues = true,
        usageHelpWidth = 110,
        description = "Measures a node beside Redis. Needs Linux, two idle cores, redis-server and redis-benchmark.",
        footer = "%nOne row: russet bench --sections speed --workloads zadd")
public final class Bench implements Callable<Integer> {
    @Option(names = "--sections", split = ",", paramLabel = "NAME", description = "What to measure.")
    private List<Part> parts = List.of(Part.values());

    @Mixin
    private Options options = new Options();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** The sections, in the order of the report. */
    enum Part {
        SPEED,
        ALLOCATION,
        MEMORY,
        GROWTH,
        START,
        SAVE,
        LOAD,
        APPEND,
        FAILOVER,
        CLUSTER,
        RESHARD;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() {
        PrintStream out = System.out;
        try {
            options.check();
            Rig rig = new Rig(options, System.err);
            out.println(Environment.describe(rig));
            for (Part part : parts) {
                for (Table table : section(part, rig).measure()) {
                    out.println();
                    out.print(table.markdown());
                }
            }
            return 0;
        } catch (IllegalArgumentException | IllegalStateException | UncheckedIOException e) {
            System.err.println("russet bench: " + e.getMessage());
            return e instanceof IllegalArgumentException ? CommandLine.ExitCode.USAGE : CommandLine.ExitCode.SOFTWARE;
        }
    }

    private static Section section(Part part, Rig rig) {
        return switch (part) {
            case SPEED -> new SpeedSection(rig);
            case ALLOCATION -> new AllocationSection(rig);
            case MEMORY -> new MemorySection(rig);
            case GROWTH -> new GrowthSection(rig);
            case START -> new StartSection(rig);
            case SAVE -> new SaveSection(rig);
            case LOAD -> new LoadSection(rig);
            case APPEND -> new AppendSection(rig);
            case FAILOVER -> new FailoverSection(rig);
            case RESHARD -> new ReshardSection(rig);
            case CLUSTER -> new ClusterSection(rig);
        };
    }
}
