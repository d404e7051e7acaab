package io.russet.systemtests.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The user and system time that all threads of a process have used.
 *
 * <p>The scheduler counts each thread in nanoseconds, but forgets it when it ends. The process's own total keeps ended
 * threads, but only in ticks. An interval takes the first, unless the second proves that more was used.
 */
record CpuTime(Map<Path, Long> threadNanos, long totalNanos) {
    private static final long NANOS_PER_TICK = 10_000_000;

    /** User and system time are each rounded down to a tick. */
    private static final long MAX_ROUNDING_NANOS = 2 * NANOS_PER_TICK;

    /** Counted from the field after the parenthesised name in /proc/PID/stat. */
    private static final int USER_TICKS_FIELD = 11;

    static CpuTime of(ProcessHandle process) {
        Map<Path, Long> threadNanos = new HashMap<>();
        try (Stream<Path> threads = Files.list(Proc.of(process).resolve("task"))) {
            for (Path thread : threads.toList()) {
                try {
                    threadNanos.put(
                            thread,
                            Long.parseLong(
                                    Proc.read(thread.resolve("schedstat")).split(" ", -1)[0]));
                } catch (UncheckedIOException ended) {
                    // The total still has it.
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("process " + process.pid() + " has ended", e);
        }
        String stat = Proc.read(Proc.of(process).resolve("stat"));
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        long ticks = Long.parseLong(fields[USER_TICKS_FIELD]) + Long.parseLong(fields[USER_TICKS_FIELD + 1]);
        return new CpuTime(threadNanos, ticks * NANOS_PER_TICK);
    }

    double secondsSince(CpuTime earlier) {
        long ofLiveThreads = threadNanos.entrySet().stream()
                .mapToLong(thread -> thread.getValue() - earlier.threadNanos.getOrDefault(thread.getKey(), 0L))
                .sum();
        return Math.max(ofLiveThreads, totalNanos - earlier.totalNanos - MAX_ROUNDING_NANOS) / 1e9;
    }
}
