package io.russet.admin.watch;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one interval.
 *
 * @param latencyMicros the mean time that a command has run; null without any
 * @param hitRate from 0 to 1; null without reads
 * @param partial whether a total lacks a primary that has not answered
 */
public record Sample(
        Instant time,
        double requestsPerSecond,
        @Nullable Double latencyMicros,
        @Nullable Double hitRate,
        long usedBytes,
        long clients,
        boolean partial) {}
