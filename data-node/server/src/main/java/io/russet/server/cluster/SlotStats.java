package io.russet.server.cluster;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import java.util.Arrays;
import java.util.List;

/** What clients' commands have cost in each slot, while {@code cluster-slot-stats-enabled} is on. */
public final class SlotStats {
    private static final long[] NONE = {};
    private static final int FIGURES = 4;

    /** For each slot: nanoseconds, bytes in, bytes out. */
    private long[] figures = NONE;

    SlotStats(Config config) {
        config.watch(
                ClusterDirectives.CLUSTER_SLOT_STATS_ENABLED,
                on -> figures = on ? new long[FIGURES * HashSlot.COUNT] : NONE);
    }

    public boolean isOn() {
        return figures.length > 0;
    }

    /** Due only while it is on, like the next three. */
    public void served(int slot, long nanos, long replyBytes) {
        figures[FIGURES * slot] += nanos;
        figures[FIGURES * slot + 2] += replyBytes;
    }

    public long micros(int slot) {
        return figures[FIGURES * slot] / 1000;
    }

    public long bytesIn(int slot) {
        return figures[FIGURES * slot + 1];
    }

    public long bytesOut(int slot) {
        return figures[FIGURES * slot + 2];
    }

    public long requests(int slot) {
        return figures[FIGURES * slot + 3];
    }

    public void reset() {
        Arrays.fill(figures, 0);
    }

    /** The request counts with the size that it has in RESP. */
    void received(int slot, List<Bytes> request) {
        long bytes = headerBytes(request.size());
        for (Bytes word : request) {
            bytes += headerBytes(word.length()) + word.length() + 2L;
        }
        figures[FIGURES * slot + 1] += bytes;
        figures[FIGURES * slot + 3]++;
    }

    void forget(int slot) {
        if (isOn()) {
            Arrays.fill(figures, FIGURES * slot, FIGURES * (slot + 1), 0);
        }
    }

    private static int headerBytes(int number) {
        int bytes = "$0\r\n".length();
        for (int rest = number / 10; rest > 0; rest /= 10) {
            bytes++;
        }
        return bytes;
    }
}
