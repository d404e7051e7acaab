package io.russet.server.bus;

import java.util.HashMap;
import java.util.Map;

/** Anyone can connect to the bus. So the links over which no member has spoken yet share one allowance for their buffers. */
final class Strangers {
    static final long MAX_BYTES = 8 << 20;

    /** A ping and its pong, which a link may always hold. */
    private static final long FREE_BYTES = 8 << 10;

    private final Map<BusConnection, Long> held = new HashMap<>();
    private long totalBytes;

    void add(BusConnection connection) {
        held.put(connection, 0L);
    }

    boolean has(BusConnection connection) {
        return held.containsKey(connection);
    }

    void remove(BusConnection connection) {
        Long bytes = held.remove(connection);
        totalBytes -= bytes == null ? 0 : bytes;
    }

    /** Always true of a member's link. */
    boolean mayHold(BusConnection connection, long bytes) {
        Long before = held.replace(connection, bytes);
        if (before == null) {
            return true;
        }
        totalBytes += bytes - before;
        return totalBytes <= MAX_BYTES || bytes <= FREE_BYTES;
    }
}
