package io.russet.server.stats;

import io.russet.protocol.acl.Denial;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;

/** Counts since the start or the last reset. Only the adders may be touched by I/O threads. */
public final class ServerStats {
    private static final int MAX_ERROR_CODES = 128;
    private static final Pattern ERROR_CODE = Pattern.compile("[\\w-]{1,32}");

    public final LongAdder inputBytes = new LongAdder();
    public final LongAdder reads = new LongAdder();
    public final LongAdder queryBufferDisconnections = new LongAdder();
    public final Rate commandRate = new Rate();
    public final Rate inputRate = new Rate();
    public final Rate outputRate = new Rate();
    public final Rate replicationInputRate = new Rate();
    public final Rate replicationOutputRate = new Rate();
    public final Rate turnRate = new Rate();

    /** By the code that begins the error. Scripts can make up codes, so odd ones, and new ones past a limit, count as ERR. */
    public final Map<String, Long> errors = new TreeMap<>();

    public final Map<Denial.Reason, Long> denials = new EnumMap<>(Denial.Reason.class);

    private final List<Runnable> otherResets = new ArrayList<>();

    public long outputBytes;
    public long writes;
    public long turns;
    public long expiryNanos;
    public long compactionNanos;
    public long connectionsReceived;
    public long connectionsRejected;
    public long commandsProcessed;
    public long errorReplies;
    public long evictedClients;
    public long outputBufferDisconnections;

    public long fullSyncs;
    public long partialSyncs;
    public long refusedPartialSyncs;
    public long replicationInputBytes;
    public long replicationOutputBytes;
    public long unexpectedErrors;
    public long peakMemoryBytes;

    /** Keys and elements changed since the start. A reset leaves it alone. */
    public long changes;

    public void countError(String text) {
        errorReplies++;
        String code = text.substring(0, Math.max(0, text.indexOf(' ')));
        boolean listed = errors.containsKey(code)
                || (errors.size() < MAX_ERROR_CODES && ERROR_CODE.matcher(code).matches());
        errors.merge(listed ? code : "ERR", 1L, Long::sum);
    }

    public void notePeakMemory(long usedBytes) {
        peakMemoryBytes = Math.max(peakMemoryBytes, usedBytes);
    }

    public void sampleRates(long nowNanos) {
        commandRate.sample(commandsProcessed, nowNanos);
        inputRate.sample(inputBytes.sum(), nowNanos);
        outputRate.sample(outputBytes, nowNanos);
        replicationInputRate.sample(replicationInputBytes, nowNanos);
        replicationOutputRate.sample(replicationOutputBytes, nowNanos);
        turnRate.sample(turns, nowNanos);
    }

    /** Adds a counter that is kept elsewhere. */
    public void whenReset(Runnable reset) {
        otherResets.add(reset);
    }

    public void reset() {
        otherResets.forEach(Runnable::run);
        inputBytes.reset();
        queryBufferDisconnections.reset();
        reads.reset();
        List.of(commandRate, inputRate, outputRate, replicationInputRate, replicationOutputRate, turnRate)
                .forEach(Rate::reset);
        writes = 0;
        turns = 0;
        expiryNanos = 0;
        compactionNanos = 0;
        errors.clear();
        outputBytes = 0;
        connectionsReceived = 0;
        connectionsRejected = 0;
        commandsProcessed = 0;
        errorReplies = 0;
        evictedClients = 0;
        outputBufferDisconnections = 0;
        denials.clear();
        fullSyncs = 0;
        partialSyncs = 0;
        refusedPartialSyncs = 0;
        replicationInputBytes = 0;
        replicationOutputBytes = 0;
        unexpectedErrors = 0;
        peakMemoryBytes = 0;
    }
}
