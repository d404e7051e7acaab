package io.russet.server.check;

import io.russet.server.disk.Reasons;
import io.russet.server.rdb.RdbInput;
import io.russet.server.rdb.RdbReader;
import io.russet.server.system.Clock;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code russet analyze}: what an RDB file holds, by type, prefix and time to live. */
@picocli.CommandLine.Command(
        name = "russet analyze",
        description = "Reports what an RDB file holds, by type, prefix and time to live.",
        sortOptions = false)
public final class Analyze {
    private static final int MAX_TOP = 5000;
    private static final int BAR_WIDTH = 40;

    @Parameters(paramLabel = "FILE", description = "The RDB file.")
    private Path file = Path.of("");

    @Option(names = "--csv", description = "Print CSV instead of tables.")
    private boolean csv;

    @Option(names = "--separators", paramLabel = "CHARS", description = "The characters that end a prefix (:).")
    private String separators = ":";

    @Option(names = "--depth", paramLabel = "N", description = "How many parts a prefix has (1).")
    private int depth = 1;

    @Option(names = "--top", paramLabel = "N", description = "How many prefixes and keys to list (20).")
    private int top = 20;

    @Option(
            names = "--progress",
            negatable = true,
            description = "Draw a progress bar on standard error (only on a terminal).")
    private boolean progress;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    private boolean help;

    private long shownPercent = -1;

    private Analyze() {}

    /** Returns the exit status. */
    public static int run(List<String> arguments, Clock clock, PrintStream out, PrintStream errors) {
        Analyze analyze = new Analyze();
        picocli.CommandLine line =
                new picocli.CommandLine(analyze).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
        try {
            line.parseArgs(arguments.toArray(String[]::new));
        } catch (picocli.CommandLine.ParameterException e) {
            errors.println("russet: " + e.getMessage() + "; see 'russet analyze --help'");
            return 1;
        }
        if (analyze.help) {
            line.usage(out);
            return 0;
        }
        if (analyze.depth < 1 || analyze.top < 1 || analyze.top > MAX_TOP) {
            errors.println("russet: --depth must be at least 1, and --top from 1 to " + MAX_TOP);
            return 1;
        }
        if (!analyze.separators.matches("\\p{ASCII}+")) {
            errors.println("russet: --separators must be one or more ASCII characters");
            return 1;
        }
        return analyze.report(clock, out, errors);
    }

    private int report(Clock clock, PrintStream out, PrintStream errors) {
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            RdbInput input = new RdbInput(Channels.newInputStream(channel), size);
            Analysis analysis = new Analysis(
                    input, separators, depth, top, clock.unixMs(), () -> draw(100 * input.offset() / size, errors));
            try {
                RdbReader.read(input, analysis, true);
                draw(100, errors);
            } finally {
                errors.print(shownPercent < 0 ? "" : "\n");
            }
            if (csv) {
                AnalysisReport.csv(analysis.sections(), out);
            } else {
                AnalysisReport.table(analysis.sections(), out);
            }
            if (out.checkError()) {
                errors.println("russet: the report could not be written in full");
                return 1;
            }
            return 0;
        } catch (IOException e) {
            errors.println("russet: " + Reasons.inFile(file, e));
            return 1;
        }
    }

    private void draw(long percent, PrintStream errors) {
        if (progress && percent != shownPercent) {
            shownPercent = percent;
            int filled = (int) (percent * BAR_WIDTH / 100);
            errors.print("\r[" + "#".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " + percent + "%");
            errors.flush();
        }
    }
}
