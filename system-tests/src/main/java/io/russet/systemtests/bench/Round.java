package io.russet.systemtests.bench;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One run of redis-benchmark against one server. */
record Round(long requests, double cpuSeconds, double perSecond, double p50Ms, double p99Ms, double p999Ms) {
    private static final Pattern COMPLETED = Pattern.compile("(\\d+) requests completed");
    private static final Pattern THROUGHPUT = Pattern.compile("throughput summary: ([\\d.]+)");
    private static final Pattern SUMMARY =
            Pattern.compile("p99 +max\\s+[\\d.]+ +[\\d.]+ +([\\d.]+) +[\\d.]+ +([\\d.]+)");
    private static final Pattern PERCENTILE = Pattern.compile("([\\d.]+)% <= ([\\d.]+) milliseconds");

    /** The summary has no p99.9, so that is the first step of the distribution at or above it: the 99.902nd. */
    static Round parse(String output, double cpuSeconds) {
        MatchResult summary = find(SUMMARY, output);
        double p999Ms = PERCENTILE
                .matcher(output)
                .results()
                .filter(step -> Double.parseDouble(step.group(1)) >= 99.9)
                .mapToDouble(step -> Double.parseDouble(step.group(2)))
                .findFirst()
                .orElseThrow(() -> unreadable(output));
        return new Round(
                Long.parseLong(find(COMPLETED, output).group(1)),
                cpuSeconds,
                Double.parseDouble(find(THROUGHPUT, output).group(1)),
                Double.parseDouble(summary.group(1)),
                Double.parseDouble(summary.group(2)),
                p999Ms);
    }

    double perCpuSecond() {
        return requests / cpuSeconds;
    }

    private static MatchResult find(Pattern pattern, String output) {
        return pattern.matcher(output).results().findFirst().orElseThrow(() -> unreadable(output));
    }

    private static IllegalStateException unreadable(String output) {
        return new IllegalStateException("cannot read the report of redis-benchmark:\n" + output);
    }
}
